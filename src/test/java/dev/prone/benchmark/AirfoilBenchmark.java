package dev.prone.benchmark;

import dev.prone.dictionary.Part;
import dev.prone.examples.VortexStreet;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/**
 * Learns a field of the size of the paper's airfoil data, which is 11 GB if it is held. Run it with
 * -Xmx6g; docs/method.md has the command.
 */
public final class AirfoilBenchmark {
  private static final int COLUMNS = 1200;
  private static final int ROWS = 600;
  private static final int SNAPSHOTS = 950;
  private static final int CENTRES = 90;
  private static final int AHEAD = 5;

  private final VortexStreet street = new VortexStreet(COLUMNS, ROWS);
  private final long began = System.nanoTime();

  private AirfoilBenchmark() {}

  public static void main(String[] args) {
    AirfoilBenchmark benchmark = new AirfoilBenchmark();
    benchmark.score(benchmark.learn());
  }

  /** A warm-up would hold every snapshot, so those that become centres are made beforehand. */
  private Part centres() {
    List<double[]> chosen =
        IntStream.range(0, CENTRES)
            .mapToObj(i -> street.snapshot(i * SNAPSHOTS / CENTRES))
            .toList();
    return new Part.SampledRbf(CENTRES, CENTRES, 0).from(chosen);
  }

  private Model learn() {
    Learner learner = new Learner(Settings.DEFAULTS.withTrial(List.of(centres())).withHorizon(1));
    List<String> channels = Snapshot.numbered(2 * COLUMNS * ROWS);
    for (int i = 1; i <= SNAPSHOTS; i++) {
      learner.accept(new Reading(null, channels, street.snapshot(i - 1)));
      if (i % 190 == 0) {
        report(i + " snapshots of " + channels.size() + " values");
      }
    }
    return learner.model().orElseThrow();
  }

  private void score(Model model) {
    report("Solved: rank " + model.rank() + ", suggested " + model.solution().suggestedRank());
    double[] state = street.snapshot(SNAPSHOTS - 1);
    for (int step = 0; step < AHEAD; step++) {
      state = model.next(state);
    }
    double[] truth = street.snapshot(SNAPSHOTS - 1 + AHEAD);
    double error = Math.pow(MathArrays.distance(state, truth) / MathArrays.safeNorm(truth), 2);
    report(String.format(Locale.ROOT, "Relative squared error %d steps ahead: %.2e", AHEAD, error));
  }

  private void report(String stage) {
    System.out.printf(
        Locale.ROOT,
        "%5.0f s, %5.0f s of CPU, heap limit %d MB: %s%n",
        (System.nanoTime() - began) / 1e9,
        ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9,
        Runtime.getRuntime().maxMemory() >> 20,
        stage);
  }
}
