package dev.prone.recording.file;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A pipe that tells its reader when it is kept waiting, so that nothing is held back for long. */
public final class LivePipe extends FilterInputStream {
  /** Runs on the reader's thread, each time that its waits add up to a pause. */
  public interface OnPause {
    void run() throws IOException;
  }

  private static final long PAUSE_NANOS = Duration.ofMillis(750).toNanos();

  private final OnPause onPause;
  private final ExecutorService waiter = Executors.newSingleThreadExecutor(LivePipe::daemon);
  private long waited;

  LivePipe(InputStream pipe, OnPause onPause) {
    super(pipe);
    this.onPause = onPause;
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "prone-pipe");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (in.available() > 0) {
      return in.read(bytes, offset, length);
    }
    try {
      return await(waiter.submit(() -> in.read(bytes, offset, length)));
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException failure ? failure : new IOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("reading was stopped");
    }
  }

  private int await(Future<Integer> read)
      throws IOException, ExecutionException, InterruptedException {
    while (true) {
      long start = System.nanoTime();
      try {
        int count = read.get(PAUSE_NANOS - waited, TimeUnit.NANOSECONDS);
        waited += System.nanoTime() - start;
        return count;
      } catch (TimeoutException e) {
        waited = 0;
        onPause.run();
      }
    }
  }

  /** The pipe itself is left to its owner. */
  @Override
  public void close() {
    waiter.shutdown();
  }
}
