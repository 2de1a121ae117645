package dev.prone.benchmark;

import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.TravellingWaves;
import dev.prone.format.Configuration;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** DMD of rank 5 on a stream of wide snapshots, beside NumPy's SVD of all of them at once. */
final class FieldSpeed {
  private static final int SNAPSHOTS = 300;
  private static final int WIDTH = 5000;
  private static final int RUNS = 5;

  private FieldSpeed() {}

  static void measure(Path scratch) throws IOException {
    TravellingWaves waves = new TravellingWaves(WIDTH, 0.3);
    List<Reading> readings = IntStream.range(0, SNAPSHOTS).mapToObj(waves::reading).toList();
    // As 'prone fit' learns.
    Settings settings =
        Configuration.parse("defaults: {preset: dmd, rank: 5, horizon: 1}").settingsFor("field");
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    double[] seconds = new double[RUNS];
    double miss = 0;
    for (int run = 0; run < RUNS; run++) {
      long start = clock.getCurrentThreadCpuTime();
      Learner learner = new Learner(settings);
      readings.forEach(learner::fit);
      Model model = learner.model().orElseThrow();
      seconds[run] = (clock.getCurrentThreadCpuTime() - start) / 1e9;
      miss = Math.max(miss(model, TravellingWaves.SLOW), miss(model, TravellingWaves.FAST));
    }
    double numpy = numpy(scratch, readings);
    String work = "DMD of rank 5, 300 snapshots of 5,000 values";
    Benchmarks.compare(
        work, Arrays.stream(seconds).min().orElseThrow(), "NumPy's SVD", numpy, "s of CPU");
    Benchmarks.compare("  its first run", seconds[0], "NumPy's SVD", numpy, "s of CPU");
    Benchmarks.report("  larger error of the two frequencies", miss, "radians a step");
  }

  private static double miss(Model model, double radians) {
    return model.eigenmodes().stream()
        .mapToDouble(mode -> Math.abs(2 * Math.PI * mode.frequency(model.step()) - radians))
        .min()
        .orElseThrow();
  }

  private static double numpy(Path scratch, List<Reading> readings) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * SNAPSHOTS * WIDTH);
    DoubleBuffer values = bytes.asDoubleBuffer();
    readings.forEach(reading -> values.put(reading.values()));
    Path file = Files.write(scratch.resolve("snapshots"), bytes.array());
    return Programs.python(scratch, "svd.py", file, SNAPSHOTS, WIDTH);
  }
}
