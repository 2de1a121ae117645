package dev.prone.benchmark;

import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.Configuration;
import dev.prone.format.StateFormat;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** How the automatic forecaster's time and memory grow. */
final class Scaling {
  private static final int ROWS = 3000;
  private static final int LEARNERS = 20;
  private static final int MATURE = 40_000;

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

  /** After 40,000 steps of five minutes, by when the histories are nearly full. */
  private static void heap(String what, Settings settings) {
    List<Reading> readings = new ArrayList<>();
    for (Reading undated : waves(3, MATURE)) {
      Time time = new Time.Dated(Instant.ofEpochSecond(300L * readings.size()));
      readings.add(new Reading(time, undated.channels(), undated.values()));
    }

    learned(settings, readings);
    List<Learner> learners = new ArrayList<>();
    long before = usedHeap();
    for (int i = 0; i < LEARNERS; i++) {
      learners.add(learned(settings, readings));
    }
    double each = (usedHeap() - before) / 1e3 / LEARNERS;

    Benchmarks.compare(
        "Heap for each stream, " + what,
        each,
        "as --memory counts it",
        learners.get(0).bytes() / 1e3,
        "KB");
    Benchmarks.report(
        "  stored", StateFormat.write(learned(settings, readings)).length / 1e3, "KB");
  }

  private static long usedHeap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
