package dev.prone.recording.file;

import dev.prone.recording.Listener;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/** A file's bytes, unzipped, as often as they are needed. A pipe is copied to disk for that. */
public final class Source implements Closeable {
  private static final int BUFFER = 1 << 16;
  private static final int HEAD = 1 << 14;

  private final Listener listener;
  private final Scratch scratch = new Scratch();
  private @Nullable Path file;
  private @Nullable InputStream pipe;
  private final boolean zipped;
  private final byte[] head;

  public Source(Path file, Listener listener) throws IOException {
    this.file = file;
    this.listener = listener;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      zipped = isZipped(in);
      head = head(zipped ? new GZIPInputStream(in) : in, false);
    }
  }

  /** Leaves the stream open. */
  public Source(InputStream in, Listener listener) throws IOException {
    InputStream buffered = new BufferedInputStream(CloseShieldInputStream.wrap(in), BUFFER);
    this.listener = listener;
    pipe = buffered;
    zipped = isZipped(buffered);
    buffered.mark(HEAD);
    if (zipped) {
      // From a pipe, GZIPInputStream may stop at the end of the first of several members.
      try (InputStream whole = open("Unzipping")) {
        head = head(whole, false);
      }
    } else {
      head = head(buffered, true);
      buffered.reset();
    }
  }

  private static boolean isZipped(InputStream in) throws IOException {
    in.mark(2);
    boolean zipped = in.read() == 0x1F && in.read() == 0x8B;
    in.reset();
    return zipped;
  }

  /** From a live pipe, takes no more than the lines that have come. */
  private static byte[] head(InputStream in, boolean live) throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    try {
      for (int b = in.read(); b >= 0; b = in.read()) {
        head.write(b);
        if (head.size() == HEAD || (live && b == '\n' && head.size() > 8 && in.available() == 0)) {
          break;
        }
      }
    } catch (EOFException e) {
      if (head.size() == 0) {
        throw e;
      }
    }
    return head.toByteArray();
  }

  /** The first bytes, enough to tell what the file is. */
  public byte[] head() {
    return head;
  }

  InputStream open(String task) throws IOException {
    Path path = onDisk();
    long total = Files.size(path);
    InputStream in =
        new ProxyInputStream(Files.newInputStream(path)) {
          private long done;

          @Override
          protected void afterRead(int count) {
            if (count > 0) {
              done += count;
              progress(task, done, total);
            }
          }
        };
    return zipped ? new GZIPInputStream(in, BUFFER) : in;
  }

  /** For the last time, so a pipe need not be copied and is read as it flows. */
  InputStream openLast(LivePipe.OnPause onPause) throws IOException {
    return pipe == null ? open("Reading") : new LivePipe(pipe, onPause);
  }

  /** A plain file of these bytes, to be read in any order. */
  public Path unzipped() throws IOException {
    return zipped ? copy(open("Unzipping")) : onDisk();
  }

  /** If it is in gzip, unpacks it into this stream. */
  public void unzipTo(OutputStream out) throws IOException {
    if (zipped) {
      try (InputStream in = open("Unzipping")) {
        in.transferTo(out);
      }
    }
  }

  /** One that is deleted with this source. */
  public Path newScratchFile() {
    return scratch.newFile();
  }

  public void progress(String task, long done, long total) {
    listener.progress(task, done, total);
  }

  private Path onDisk() throws IOException {
    if (pipe != null) {
      file = copy(pipe);
      pipe = null;
    }
    return Objects.requireNonNull(file);
  }

  private Path copy(InputStream in) throws IOException {
    Path copy = newScratchFile();
    try (in;
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return copy;
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
