package dev.prone.forecast.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BlendTest {
  private final Random random = new Random(3);
  private final Blend blend = new Blend(List.of("last value", "one", "other"));

  /** A random walk whose next step each member knows but for its own noise. */
  private void teach(int steps, Regime regime, double oneNoise, double otherNoise) {
    for (int k = 0; k < steps; k++) {
      double change = random.nextGaussian();
      blend.record(
          regime,
          0,
          new double[][] {
            {0},
            {change + oneNoise * random.nextGaussian()},
            {change + otherNoise * random.nextGaussian()}
          });
      blend.score(change, 1);
    }
  }

  @Test
  void independentErrorsAreWeightedByTheirInverseVariances() {
    teach(4000, Regime.USUAL, 0.1, 0.2);

    assertThat(blend.weights(1)).containsExactly(new double[] {0, 0.8, 0.2}, within(0.04));
  }

  @Test
  void untilItHasScoredSomeItForecastsNoChange() {
    teach(2, Regime.USUAL, 0, 0);

    assertThat(blend.mix(Regime.USUAL, new double[][] {{0}, {1}, {1}})).containsExactly(0);
  }

  @Test
  void eachRegimeHasItsOwnWeights() {
    teach(500, Regime.USUAL, 0.01, 1);
    teach(500, Regime.STILL, 1, 0.01);
    double[][] paths = {{0}, {1}, {-1}};

    assertThat(blend.mix(Regime.USUAL, paths)[0]).isCloseTo(1, within(0.02));
    assertThat(blend.mix(Regime.STILL, paths)[0]).isCloseTo(-1, within(0.02));
  }

  @Test
  void stepsBeyondThoseScoredTakeTheFurthestWeights() {
    teach(500, Regime.USUAL, 0.01, 1);

    assertThat(blend.mix(Regime.USUAL, new double[][] {{0, 0, 0}, {1, 2, 3}, {0, 0, 0}}))
        .containsExactly(new double[] {1, 2, 3}, within(0.05));
  }

  @Test
  void itStandsAsideWhenItsMembersKeepFailing() {
    teach(500, Regime.USUAL, 0.01, 0.01);
    double[][] wrong = {{0}, {5}, {5}};
    for (int k = 0; k < 12; k++) {
      blend.record(Regime.USUAL, 0, wrong);
      blend.score(0, 1);
    }

    assertThat(blend.mix(Regime.USUAL, wrong)).containsExactly(0);
  }

  @Test
  void aMissingTargetTeachesNothing() {
    teach(500, Regime.USUAL, 0.1, 0.2);
    double[] before = blend.weights(1);
    for (int k = 0; k < 50; k++) {
      blend.record(Regime.USUAL, 0, new double[][] {{0}, {9}, {0}});
      blend.score(Double.NaN, 1);
    }

    assertThat(blend.weights(1)).isEqualTo(before);
  }
}
