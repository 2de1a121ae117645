package dev.prone.bridge.http;

import dev.prone.bridge.RefusedException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A request's whole body. A large one waits on disk, so that slow senders hold no heap. */
final class Upload implements AutoCloseable {
  private static final int IN_MEMORY_BYTES = 64 << 10;

  private final byte[] head;
  private @Nullable Path file;
  private long size;

  private Upload(byte[] head) {
    this.head = head;
    this.size = head.length;
  }

  static Upload of(InputStream body, long maxBytes) {
    Upload upload = new Upload(next(body));
    try {
      upload.takeRest(body, maxBytes);
      upload.requireUnpacksWithin(maxBytes);
      return upload;
    } catch (RuntimeException e) {
      upload.close();
      throw e;
    }
  }

  private void takeRest(InputStream body, long maxBytes) {
    requireWithin(size, maxBytes);
    if (head.length < IN_MEMORY_BYTES) {
      return;
    }
    try (OutputStream out = Files.newOutputStream(file(), StandardOpenOption.APPEND)) {
      for (byte[] more = next(body); more.length > 0; more = next(body)) {
        size += more.length;
        requireWithin(size, maxBytes);
        out.write(more);
      }
    } catch (IOException e) {
      throw noRoom();
    }
  }

  /** A file in gzip, as against a body that was sent with it, may be a thousand times its size. */
  private void requireUnpacksWithin(long maxBytes) {
    if (!startsWith(0x1F, 0x8B)) {
      return;
    }
    try (InputStream packed = Files.newInputStream(file());
        InputStream in = new GZIPInputStream(packed)) {
      long unpacked = 0;
      for (byte[] more = next(in); more.length > 0; more = next(in)) {
        unpacked += more.length;
        requireWithin(unpacked, maxBytes);
      }
    } catch (IOException e) {
      throw damaged();
    }
  }

  private boolean startsWith(int first, int second) {
    return head.length > 1 && head[0] == (byte) first && head[1] == (byte) second;
  }

  private static byte[] next(InputStream body) {
    try {
      return body.readNBytes(IN_MEMORY_BYTES);
    } catch (IOException e) {
      throw damaged();
    }
  }

  private static RefusedException damaged() {
    return RefusedException.badInput(
        "The body ends early, or its compression is damaged.", "Send it again, whole.");
  }

  private static RefusedException noRoom() {
    return RefusedException.unavailable(
        "There is no room for the body in the service's temporary folder, or no right to write there.",
        "Free some space, or name another with JAVA_OPTS=-Djava.io.tmpdir=FOLDER, and send it again.");
  }

  private static void requireWithin(long size, long maxBytes) {
    if (size > maxBytes) {
      throw RefusedException.tooLarge(
          "The body has more than " + maxBytes + " bytes.",
          "Send it in parts. --max-upload sets the limit for files, and a batch has at most 16 MiB, or a 64th of the heap.");
    }
  }

  long size() {
    return size;
  }

  /** Its first bytes. */
  byte[] head() {
    return head;
  }

  boolean isBinaryRecord() {
    return startsWith(0xB5, 1);
  }

  byte[] bytes() {
    try {
      return file == null ? head : Files.readAllBytes(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path file() {
    try {
      if (file == null) {
        file = Files.createTempFile("prone-upload", null);
        Files.write(file, head);
      }
      return file;
    } catch (IOException e) {
      throw noRoom();
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
