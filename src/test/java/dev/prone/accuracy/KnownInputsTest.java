package dev.prone.accuracy;

import static dev.prone.Documented.assertAtMost;
import static dev.prone.Documented.assertCovers;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.prone.Needs;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Settings;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real loads and prices, forecast with what was known of their future. */
class KnownInputsTest {
  @Test
  void victoriasDemandIsForecastAsDocumented() {
    Victoria score = Victoria.score(Victoria.SETTINGS.withTotals(ChronoUnit.DAYS), true);
    assertThat(List.of(score.sumsHeld(), score.peaksHeld()))
        .allSatisfy(share -> assertThat(share).isBetween(0.85, 0.95));

    assertAtMost("Victoria, MAPE", score.mape(), 2.47);
    assertAtMost("Victoria, MAPE on holidays", score.holidayMape(), 3.78);
    assertCovers("Victoria, coverage", score.held());
    assertThat(score.holidaysHeld()).isGreaterThan(0.8);
  }

  @Test
  void fevBenchScoresAsDocumented() {
    FevTask.Score overall =
        FevTask.overall(
            FevTask.all().stream()
                .collect(toMap(task -> task, task -> task.score(Settings.DEFAULTS))));

    assertAtMost("fev-bench, MASE", overall.mase(), 0.478);
    assertAtMost("fev-bench, SQL", overall.sql(), 0.410);
  }

  @Test
  void theScorerGivesThePublishedErrorOfTheSeasonalNaiveForecast() {
    for (FevTask task : FevTask.all()) {
      Series series = task.series();
      int season = task.season();

      FevTask.Score naive =
          task.score(
              series, (origin, level, h) -> series.rows()[origin + 1 - season + h % season][0]);

      assertThat(naive.mase()).isCloseTo(task.naive().mase(), withinPercentage(0.1));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"victoria/demand.csv.gz", "ett/ETTh2.csv", "fev/epf_de.csv.gz"})
  void aControlThatIsPureNoiseDoesNoHarm(String file) {
    Series alone = Series.dated(Needs.recording(file)).only(0).slice(0, 4000);
    Random random = new Random(1);
    Series beside =
        new Series(
            List.of(alone.channels().get(0), "noise"),
            alone.times(),
            Arrays.stream(alone.rows())
                .map(row -> new double[] {row[0], random.nextGaussian()})
                .toArray(double[][]::new));

    double without = squaredError(alone, Settings.DEFAULTS);
    double with = squaredError(beside, Settings.DEFAULTS.withControls(List.of("noise")));

    assertThat(with / without).isLessThan(1.02);
  }

  private static double squaredError(Series series, Settings settings) {
    double sum = 0;
    for (Map.Entry<Integer, Forecast> each :
        PlannedRun.of(series, settings, row -> row > 400 && row % 5 == 0, true).entrySet()) {
      for (int h = 0; h < settings.horizon(); h++) {
        sum +=
            Math.pow(each.getValue().values()[0][h] - series.rows()[each.getKey() + 1 + h][0], 2);
      }
    }
    return sum;
  }
}
