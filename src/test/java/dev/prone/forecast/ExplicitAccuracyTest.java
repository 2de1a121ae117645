package dev.prone.forecast;

import static dev.prone.Documented.assertAtMost;
import static dev.prone.forecast.Explicit.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.Needs;
import dev.prone.dictionary.Part;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExplicitAccuracyTest {
  @Test
  void lorenzIsLearnedFromSixtyFourRawMonomials() {
    Random random = new Random(1);
    List<Reading> readings = new ArrayList<>();
    for (int trajectory = 0; trajectory < 25; trajectory++) {
      double[] state = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
      for (int k = 0; k <= 400; k++, state = lorenzStep(state)) {
        readings.add(
            new Reading(null, List.of("x", "y", "z"), state).inTrajectory("" + trajectory));
      }
    }
    Model model = fit(LINEAR.withTrial(List.of(new Part.Polynomial(3, true))), readings);
    double squares = 0;
    for (int i = 0; i < readings.size(); i++) {
      double[] next = model.next(readings.get(i).values());
      for (int c = 0; c < 3 && i % 401 < 400; c++) {
        squares += Math.pow(next[c] - readings.get(i + 1).values()[c], 2);
      }
    }
    assertThat(model.pairs()).isEqualTo(10_000);
    assertThat(model.trialNames()).hasSize(64);
    assertAtMost("Lorenz, one-step RMS", Math.sqrt(squares / 30_000), 0.0074);
  }

  /** A time of 0.1, by the classical Leade–Kutta method. */
  private static double[] lorenzStep(double[] start) {
    double h = 0.002;
    double[] state = start;
    for (int i = 0; i < 50; i++) {
      double[] a = lorenz(state);
      double[] b = lorenz(plus(state, h / 2, a));
      double[] c = lorenz(plus(state, h / 2, b));
      double[] d = lorenz(plus(state, h, c));
      state = plus(plus(plus(plus(state, h / 6, a), h / 3, b), h / 3, c), h / 6, d);
    }
    return state;
  }

  private static double[] lorenz(double[] s) {
    return new double[] {10 * (s[1] - s[0]), s[0] * (28 - s[2]) - s[1], s[0] * s[1] - 8 * s[2] / 3};
  }

  private static double[] plus(double[] s, double factor, double[] v) {
    return new double[] {s[0] + factor * v[0], s[1] + factor * v[1], s[2] + factor * v[2]};
  }

  @Test
  void theSilverboxIsPredictedFromItsDrivingVoltage() throws IOException {
    List<String> channels = List.of("V1", "V2");
    List<Reading> rows =
        Files.readAllLines(Needs.recording("silverbox/SNLS80mV.csv")).stream()
            .skip(1)
            .filter(line -> !line.isBlank())
            .map(
                line -> Arrays.stream(line.split(",", 3)).limit(2).mapToDouble(Double::parseDouble))
            .map(values -> new Reading(null, channels, values.toArray()))
            .toList();
    Settings cubic = polynomial(3).withDelays(2).withControls(List.of("V1")).withHorizon(1);
    Predictor predictor = new Predictor(fit(cubic, rows.subList(40_650, 127_400)));
    rows.subList(0, 99).forEach(predictor::accept);
    double squares = 0;
    for (int row = 100; row < 40_000; row++) {
      double[] truth = rows.get(row).values();
      predictor.accept(rows.get(row - 1).withPlan(Map.of("V1", new double[] {truth[0]})));
      squares += Math.pow(predictor.forecast(1).values()[0][0] - truth[1], 2);
    }
    double millivolts = 1000 * Math.sqrt(squares / 39_900);
    assertAtMost("Silverbox, one-step RMS in mV", millivolts, 0.125);
  }
}
