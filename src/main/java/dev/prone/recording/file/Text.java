package dev.prone.recording.file;

import dev.prone.recording.Remarks;
import dev.prone.support.Limits;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/** A source as characters. */
public record Text(Source source, Charset charset, Remarks remarks) {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Tells the encoding from the first bytes, since a live pipe has no more to go by. */
  public static Text byItsHead(Source source, @Nullable Charset given, Remarks remarks)
      throws IOException {
    return new Text(
        source, given != null ? given : detected(new ByteArrayInputStream(source.head())), remarks);
  }

  /** Tells the encoding from all bytes, since the first letter beyond ASCII may come late. */
  public static Text whole(Source source, @Nullable Charset given, Remarks remarks)
      throws IOException {
    try (InputStream in = source.open("Scanning")) {
      return new Text(source, given != null ? given : detected(in), remarks);
    } catch (EOFException cutShort) {
      return byItsHead(source, given, remarks);
    }
  }

  /** A table has too few letters to tell one single-byte code page from another. */
  private static Charset detected(InputStream in) throws IOException {
    String name = UniversalDetector.detectCharset(in);
    return switch (String.valueOf(name)) {
      case "US-ASCII" -> StandardCharsets.UTF_8;
      case "UTF-8",
          "UTF-16BE",
          "UTF-16LE",
          "UTF-32BE",
          "UTF-32LE",
          "GB18030",
          "SHIFT_JIS",
          "EUC-JP",
          "EUC-KR",
          "BIG5" ->
          Charset.forName(name);
      default -> WESTERN;
    };
  }

  public String head() {
    return Lines.cleaned(new String(source.head(), charset));
  }

  public Lines lines(String task) throws IOException {
    return new Lines(new InputStreamReader(source.open(task), charset), Limits.ROW_LENGTH, remarks);
  }

  /** For a file that is gone through just once. */
  public Reader once(LivePipe.OnPause onPause) throws IOException {
    return new InputStreamReader(source.openLast(onPause), charset);
  }
}
