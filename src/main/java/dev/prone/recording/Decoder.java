package dev.prone.recording;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/**
 * Decodes text, taking any byte that does not fit its encoding as Windows-1252. That reads both a
 * Western code page and a stray ° deep in a UTF-8 file, with no pass to find out beforehand.
 */
final class Decoder extends Reader {
  private static final Charset FALLBACK = Charset.forName("windows-1252");

  private final InputStream in;
  private final CharsetDecoder decoder;
  private final Remarks remarks;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).limit(0);
  private final CharBuffer chars = CharBuffer.allocate(1 << 16).limit(0);
  private final byte[] chunk = new byte[bytes.capacity()];
  private boolean started;
  private boolean ended;
  private boolean remarked;

  Decoder(InputStream in, Charset charset, Remarks remarks) {
    this.in = in;
    this.decoder = charset.newDecoder();
    this.remarks = remarks;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    bytes.compact();
    int count = ended ? -1 : in.read(chunk, 0, bytes.remaining());
    ended = count < 0;
    bytes.put(chunk, 0, Math.max(count, 0)).flip();
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, ended);
    while (result.isError() && chars.remaining() >= result.length()) {
      fallBack(result.length());
      result = decoder.decode(bytes, chars, ended);
    }
    chars.flip();
    if (!started && chars.hasRemaining()) {
      started = true;
      chars.position(chars.get(0) == '\uFEFF' ? 1 : 0);
    }
  }

  private void fallBack(int length) {
    byte[] stray = new byte[length];
    bytes.get(stray);
    chars.put(new String(stray, FALLBACK));
    if (!remarked) {
      remarked = true;
      remarks.say(
          "Some of its text is not %s, and was read as Windows-1252. If names look wrong, give"
              + " --encoding, such as windows-1251, GBK or Shift_JIS.",
          decoder.charset());
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
