package dev.prone.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;

/** Standard output, which tells of the failed write that a {@link PrintWriter} would swallow. */
final class StandardOutput extends FilterOutputStream {
  private final PrintWriter err;
  private boolean broken;
  private boolean failed;

  StandardOutput(OutputStream out, PrintWriter err) {
    super(out);
    this.err = err;
  }

  /** A pipe that is closed, as by head, has had all it wants, and is no failure. */
  synchronized boolean hasFailed() {
    return failed;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      if (!broken && !isClosedPipe(e)) {
        failed = true;
        err.println("prone: Cannot write to standard output: " + e.getMessage() + ".");
      }
      broken = true;
      throw e;
    }
  }

  /** Java gives only the system's words, in the user's language, so a pipe is broken to compare. */
  private static boolean isClosedPipe(IOException problem) {
    String message = Objects.toString(problem.getMessage(), "");
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
    } catch (IOException closed) {
      if (message.equals(closed.getMessage())) {
        return true;
      }
    }
    return message.contains("pipe");
  }
}
