package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A jump that nothing foresaw is expected to last as long as the channel's earlier ones did. */
class JumpsTest {
  private static final Set<Integer> STARTS = Set.of(130, 207, 331, 389, 502, 643);
  private static final int LAST = 643;

  private final Random random = new Random(5);

  private static long startsWithin(int row, int rows) {
    return STARTS.stream().filter(start -> row >= start && row < start + rows).count();
  }

  private double noise() {
    return 0.1 * random.nextGaussian();
  }

  @Test
  void burstsOfThreeReadingsAreExpectedToLastThreeReadings() {
    Sensor sensor = Sensor.even(60, 660, k -> 20 + 8 * startsWithin(k, 3) + noise());

    double[] path = sensor.path(LAST);

    assertThat(path[0]).isCloseTo(28, within(1.0));
    assertThat(path[1]).isCloseTo(28, within(1.0));
    assertThat(path[2]).isCloseTo(20, within(1.0));
    assertThat(path[23]).isCloseTo(20, within(1.0));
  }
}
