package dev.prone.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SeriesCasesTest {
  @ParameterizedTest
  @EnumSource
  void holdsInEachOfThreeDraws(SeriesCase series) {
    for (long seed = 1; seed <= 3; seed++) {
      assertThat(series.measure(seed))
          .as("%s, seed %d", series, seed)
          .isBetween(0.0, series.most());
    }
  }
}
