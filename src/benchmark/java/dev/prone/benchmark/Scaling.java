package dev.prone.benchmark;

import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Configuration;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** How the automatic forecaster's time and memory grow. */
final class Scaling {
  private static final int ROWS = 3000;
  private static final int LEARNERS = 100;

  private Scaling() {}

  static void measure() {
    seconds(20, 5 * ROWS);
    double base = seconds(20, ROWS);
    Benchmarks.compare(
        "10 times the rows", seconds(20, 10 * ROWS), ROWS + " rows of 20 channels", base, "s");
    Benchmarks.compare(
        "10 times the channels", seconds(200, ROWS), ROWS + " rows of 20 channels", base, "s");
  }

  private static double seconds(int channels, int rows) {
    List<Reading> readings = waves(channels, rows);
    long start = System.nanoTime();
    learned(Settings.DEFAULTS, readings);
    return (System.nanoTime() - start) / 1e9;
  }

  /** Noisy cycles of 24 steps, each channel with a phase and a drift of its own. */
  private static List<Reading> waves(int channels, int rows) {
    Random random = new Random(1);
    double[] drift = new double[channels];
    return IntStream.range(0, rows)
        .mapToObj(
            t -> {
              Arrays.setAll(drift, c -> 0.98 * drift[c] + 0.1 * random.nextGaussian());
              double[] values = new double[channels];
              Arrays.setAll(values, c -> Math.sin(2 * Math.PI * t / 24 + c) + drift[c]);
              return new Reading(null, Snapshot.numbered(channels), values);
            })
        .toList();
  }

  private static Learner learned(Settings settings, List<Reading> readings) {
    Learner learner = new Learner(settings);
    readings.forEach(learner::accept);
    return learner;
  }

  static void heap() {
    heap("automatic, 3 channels, H = 24", Settings.DEFAULTS);
    heap("64 monomials, H = 1", Configuration.parse(Load.MONOMIALS).settingsFor(""));
  }

  private static void heap(String what, Settings settings) {
    learned(settings, waves(3, ROWS));
    long before = usedHeap();
    List<Learner> learners =
        IntStream.range(0, LEARNERS).mapToObj(i -> learned(settings, waves(3, ROWS))).toList();
    double each = (usedHeap() - before) / 1024.0 / LEARNERS;
    Benchmarks.compare(
        "Heap for each stream, " + what,
        each,
        "as --memory counts it",
        learners.get(0).bytes() / 1024.0,
        "KB");
  }

  private static long usedHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
