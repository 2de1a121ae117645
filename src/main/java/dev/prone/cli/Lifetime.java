package dev.prone.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.LoggerFactory;

/** What a long-running command holds. On Ctrl-C or a failure, it is closed in reverse order. */
final class Lifetime implements AutoCloseable {
  private static final long STOP_PATIENCE_SECONDS = 60;

  private final Deque<AutoCloseable> held = new ArrayDeque<>();
  private final CompletableFuture<Boolean> stopping = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final Thread hook = new Thread(this::stopOnSignal, "prone-stop");

  Lifetime() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  <T extends AutoCloseable> T keep(T resource) {
    held.push(resource);
    return resource;
  }

  /** Runs work on a thread of its own until the command ends; its failure is the command's. */
  void inBackground(Runnable work) {
    Thread thread = new Thread(work, "prone-feed");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, failure) -> fail(failure));
    keep(thread::interrupt);
    thread.start();
  }

  /** Ends the command with a failure from another thread. */
  void fail(Throwable failure) {
    stopping.completeExceptionally(failure);
  }

  /** Returns false once it is time to stop, and throws what made the command fail. */
  boolean pause(long millis) {
    try {
      stopping.get(millis, TimeUnit.MILLISECONDS);
      return false;
    } catch (TimeoutException stillRunning) {
      return true;
    } catch (InterruptedException e) {
      return false;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e.getCause());
    }
  }

  void awaitStop() {
    pause(Long.MAX_VALUE);
  }

  /** Being told to stop is how these commands end, so a clean stop exits with 0. */
  private void stopOnSignal() {
    stopping.complete(true);
    boolean clean = closed.completeOnTimeout(false, STOP_PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    Runtime.getRuntime().halt(clean ? 0 : 1);
  }

  @Override
  public void close() {
    stopping.complete(true);
    boolean clean = true;
    while (!held.isEmpty()) {
      try {
        held.pop().close();
      } catch (Exception e) {
        clean = false;
        LoggerFactory.getLogger(Lifetime.class).warn("Could not stop cleanly", e);
      }
    }
    closed.complete(clean);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyStopping) {
      // The hook is what ends the process.
    }
  }
}
