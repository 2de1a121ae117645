package dev.prone.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** {@code prone fit} of a NumPy file with 64 monomials, beside LAPACK's fold of as many columns. */
final class FitSpeed {
  private static final int SHORT = 4_000_000;
  private static final int LONG = 24_000_000;
  private static final int COLUMNS = 64 + 3;
  private static final int TURNS = 3;

  private FitSpeed() {}

  /**
   * Start-up drops out of the difference between a long file's time and a short one's. The
   * reference runs between the two, so that a drift in the machine's speed meets both.
   */
  static void measure(Path scratch) throws IOException {
    Path config = Files.writeString(scratch.resolve("monomials.yaml"), Load.MONOMIALS);
    Programs.python(scratch, "rows.py", "short.npy", SHORT);
    Programs.python(scratch, "rows.py", "long.npy", LONG);
    for (int turn = 1; turn <= TURNS; turn++) {
      double shorter = seconds(scratch, config, "short.npy");
      double reference = Programs.python(scratch, "dtpqrt.py", COLUMNS);
      double rate = (LONG - SHORT) / (seconds(scratch, config, "long.npy") - shorter);
      Benchmarks.compare(
          "prone fit, 64 monomials, turn " + turn, rate, "dtpqrt", reference, "rows/s");
    }
  }

  private static double seconds(Path scratch, Path config, String file) {
    long start = System.nanoTime();
    Programs.output(scratch, Bench.LAUNCHER, "fit", file, "--config", config, "--json");
    return (System.nanoTime() - start) / 1e9;
  }
}
