package dev.prone.forecast.automatic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BlendTest {
  private final Random random = new Random(2);
  private final Blend blend = new Blend();

  /** The first members err by these sizes, and the others give no forecast. */
  private double[] weightsAfter(int forecasts, double... sizes) {
    boolean[] present = new boolean[Member.COUNT];
    Arrays.fill(present, 0, sizes.length, true);
    for (int k = 0; k < forecasts; k++) {
      double error = random.nextGaussian();
      double[] errors = new double[Member.COUNT];
      Arrays.setAll(errors, m -> m < sizes.length ? sizes[m] * error : Double.NaN);
      blend.add(errors, errors[0], errors[0], errors[0], Band.Sampling.of(0, 0));
    }
    double[] weights = new double[Member.COUNT];
    blend.weigh(Blend.MEAN, present, new double[0], 1, weights);
    return weights;
  }

  @Test
  void withNoEvidenceThePriorForecastsAlone() {
    assertThat(weightsAfter(0, 1, 1)[0]).isEqualTo(1);
  }

  @Test
  void anExactMemberTakesAllTheWeight() {
    assertThat(weightsAfter(30, 1, 1e-4)[1]).isEqualTo(1);
  }

  @Test
  void equalsShareTheWeightAndAbsentMembersGetNone() {
    double[] weights = weightsAfter(500, 3, 1, 9, 1);
    assertThat(weights[1]).isEqualTo(weights[3]).isCloseTo(0.5, within(1e-3));
    assertThat(Arrays.copyOfRange(weights, 4, weights.length)).containsOnly(0);
  }

  @Test
  void aMemberThatBreaksDownLosesItsWeightWithinAFewForecasts() {
    assertThat(weightsAfter(1000, 1, 0.01)[1]).isEqualTo(1);
    assertThat(weightsAfter(15, 1, 20)[1]).isLessThan(0.01);
  }
}
