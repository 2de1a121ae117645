package dev.prone.web;

import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Server-sent events. Each connection has a thread of its own and writes with no lock held, so a
 * slow browser delays only itself.
 */
final class Events implements AutoCloseable {
  static final int MAX_CONNECTIONS = 64;

  private static final Duration PACE = Duration.ofMillis(150);
  private static final Duration HEALTH_EVERY = Duration.ofSeconds(1);
  private static final long NANOS_PER_BYTE = 1000;

  /** What a connection has to tell. */
  interface Feed extends AutoCloseable {
    /** Sends what is new. */
    void advance(Sink sink) throws IOException;

    /** Lets go of what it follows; a later {@link #advance} begins afresh. */
    @Override
    default void close() {}
  }

  interface Sink {
    void send(String event, Object data) throws IOException;
  }

  private final Failures failures;
  private final Supplier<Health> health;
  private final Semaphore places = new Semaphore(MAX_CONNECTIONS);
  private final CountDownLatch closing = new CountDownLatch(1);

  Events(Failures failures, Supplier<Health> health) {
    this.failures = failures;
    this.health = health;
  }

  /** Returns when the browser has left. */
  void serve(Context request, Feed feed) {
    if (!places.tryAcquire()) {
      throw new Problem(
          503,
          "This instance already has " + MAX_CONNECTIONS + " live connections.",
          "Close some, or use another instance.");
    }
    try (feed) {
      request.contentType("text/event-stream").header("X-Accel-Buffering", "no");
      new Connection(request.res().getOutputStream()).run(feed);
    } catch (IOException browserLeft) {
      request.skipRemainingHandlers();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      places.release();
    }
  }

  @Override
  public void close() {
    closing.countDown();
  }

  private final class Connection implements Sink {
    private final OutputStream out;
    private long written;

    Connection(OutputStream out) {
      this.out = out;
    }

    void run(Feed feed) throws IOException, InterruptedException {
      write("retry: 2000\n\n");
      out.flush();
      long healthDue = System.nanoTime();
      long pause;
      do {
        written = 0;
        Problem.Body problem = advance(feed);
        if (problem != null || System.nanoTime() - healthDue >= 0) {
          // It also tells a browser that the line is alive.
          send("health", health.get().with(problem));
          healthDue = System.nanoTime() + HEALTH_EVERY.toNanos();
        }
        out.flush();
        // Large events come more rarely: a browser gets about a megabyte a second at most.
        pause =
            Math.max((problem == null ? PACE : HEALTH_EVERY).toNanos(), written * NANOS_PER_BYTE);
      } while (!closing.await(pause, TimeUnit.NANOSECONDS));
    }

    private Problem.@Nullable Body advance(Feed feed) throws IOException {
      try {
        feed.advance(this);
        return null;
      } catch (RuntimeException e) {
        feed.close();
        return failures.explain(e);
      }
    }

    @Override
    public void send(String event, Object data) throws IOException {
      byte[] json = Replies.bytes(data);
      write("event: " + event + "\ndata: ");
      out.write(json);
      write("\n\n");
      written += json.length;
    }

    private void write(String text) throws IOException {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }
}
