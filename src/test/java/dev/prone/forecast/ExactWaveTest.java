package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A wave from zero comes back to within rounding of its first value, which is no false start. */
class ExactWaveTest {
  @ParameterizedTest
  @ValueSource(ints = {4, 6, 8, 12})
  void aSineWithNoNoiseIsLearned(int period) {
    Learner learner = new Learner(Settings.DEFAULTS);
    double[] path = {};
    for (int t = 0; t < 200; t++) {
      Reading reading = new Reading(null, List.of("x"), Math.sin(2 * Math.PI * t / period));
      path = learner.accept(reading).forecast().values()[0];
    }

    for (int h = 0; h < path.length; h++) {
      assertThat(path[h]).isCloseTo(Math.sin(2 * Math.PI * (200 + h) / period), within(0.05));
    }
  }
}
