package dev.prone.cli;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.recording.Listener;
import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar that shows only on a terminal, once work proves long, and leaves no trace. */
final class Progress implements Listener, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static final int WIDTH = 79;
  private static final int STEPS = 1000;

  private final PrintWriter err;
  private final boolean visible;
  private final long showAt;
  private final Map<Reason, Long> rejections = new EnumMap<>(Reason.class);
  private @Nullable ProgressBar bar;
  private String task = "";
  private boolean drawing;
  private boolean remarks = true;

  Progress(PrintWriter err, boolean visible, Duration patience) {
    this.err = err;
    this.visible = visible;
    showAt = System.nanoTime() + patience.toNanos();
  }

  /** For {@code err}, which must lead to standard error. */
  static Progress on(PrintWriter err) {
    return new Progress(err, isTerminal(2), PATIENCE);
  }

  /** For a command that prints as it goes, which on a terminal is progress enough. */
  static Progress besideOutput(PrintWriter err) {
    return new Progress(err, isTerminal(2) && !isTerminal(1), PATIENCE);
  }

  /** Null unless a person can be asked. */
  static @Nullable Console terminal() {
    return hasTerminalConsole() ? System.console() : null;
  }

  /** Java tells only whether standard input and output both are, so Linux is asked directly. */
  private static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      return hasTerminalConsole();
    }
  }

  /** From Java 22 on, a console need not be a terminal, and has a method that tells. */
  @SuppressWarnings("SystemConsoleNull") // that method is not in Java 17
  private static boolean hasTerminalConsole() {
    Console console = System.console();
    try {
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  /** Cheap enough to call for every row. A new task gets a new bar. */
  @Override
  public void progress(String current, long done, long total) {
    if (!visible || (bar == null && System.nanoTime() - showAt < 0)) {
      return;
    }
    long step = Math.min(STEPS, (long) ((double) STEPS * done / Math.max(total, 1)));
    if (bar == null || !current.equals(task)) {
      close();
      task = current;
      setDrawing(true);
      bar = newBar(step);
    }
    bar.stepTo(step);
  }

  private ProgressBar newBar(long step) {
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setInitialMax(STEPS)
        .startsFrom(step, Duration.ZERO)
        .setUnit("", STEPS / 100)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(200)
        .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
        .build();
  }

  /** Called on the bar's own thread. */
  private synchronized void draw(String line) {
    if (drawing) {
      err.print("\r" + line + "\r");
      err.flush();
    }
  }

  private synchronized void setDrawing(boolean on) {
    draw(" ".repeat(WIDTH));
    drawing = on;
  }

  /** Prints a line that the bar does not run into. */
  @Override
  public synchronized void remark(String message) {
    if (remarks) {
      draw(" ".repeat(WIDTH));
      err.println(message);
    }
  }

  Progress withoutRemarks() {
    remarks = false;
    return this;
  }

  @Override
  public void rejected(Reason reason) {
    rejections.merge(reason, 1L, Long::sum);
  }

  Map<Reason, Long> rejections() {
    return rejections;
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
      setDrawing(false);
    }
  }
}
