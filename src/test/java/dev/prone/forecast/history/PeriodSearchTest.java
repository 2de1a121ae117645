package dev.prone.forecast.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.shared.Footprint;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodSearchTest {
  private final Random random = new Random(1);

  private double[] periods(double noise, IntToDoubleFunction signal) {
    return new PeriodSearch(
            IntStream.range(0, 512)
                .mapToDouble(k -> signal.applyAsDouble(k) + noise * random.nextGaussian())
                .toArray())
        .periods();
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 7.3, 24, 61.7, 150})
  void aNoisySineOnATrendGivesItsPeriod(double period) {
    assertThat(periods(0.2, k -> Math.sin(2 * Math.PI * k / period) + 0.01 * k))
        .containsExactly(new double[] {period}, within(0.01 * period));
  }

  @Test
  void aWorkingWeekGivesTheDayAndTheWeek() {
    assertThat(periods(0.02, k -> Math.sin(2 * Math.PI * k / 24) + (k % 168 < 120 ? 0.7 : 0)))
        .containsExactly(new double[] {24, 168}, within(0.5));
  }

  @Test
  void noiseTrendsAndConstantsHaveNone() {
    for (int trial = 0; trial < 20; trial++) {
      assertThat(periods(1, k -> 0)).isEmpty();
    }
    assertThat(periods(0, k -> 0.37 * k)).isEmpty();
    assertThat(periods(0, k -> 5)).isEmpty();
  }

  @Test
  void aDayOfSecondsIsFoundInBoundedMemory() {
    Periods periods = new Periods();
    History history = new History();
    for (int k = 0; k < 350_000; k++) {
      history.add(Math.sin(2 * Math.PI * k / 86_400) + 0.3 * random.nextGaussian(), true);
      periods.update(new Series(history, Transform.NONE, k, 0, 0, Calendar.NONE));
    }

    assertThat(periods.shown()).containsExactly(86_400.0);
    assertThat(Footprint.of(history)).isLessThan(16_000);
  }
}
