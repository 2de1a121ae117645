package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prone.Needs;
import dev.prone.recording.Listener;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The automatic forecaster on real recordings, with its defaults. Prints what it measures. */
class AutomaticAccuracyTest {
  private static final Listener SILENT =
      new Listener() {
        @Override
        public void remark(String message) {}

        @Override
        public void progress(String task, long done, long total) {}
      };

  private static List<Reading> read(String name, String... missing) {
    ReadOptions options =
        new ReadOptions(
            List.of(),
            List.of(missing),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null);
    List<Reading> readings = new ArrayList<>();
    new Recording(name, options, SILENT)
        .read(Needs.recording(name), input -> readings.add((Reading) input.snapshot()));
    return readings;
  }

  @ParameterizedTest
  @CsvSource({"1, 0.404, 0.340", "24, 1.818, 1.58", "48, 2.852, 2.62"})
  void etth2BeatsThePublishedLearners(int horizon, double naive, double most) {
    List<Reading> readings = read("ett/ETTh2.csv").subList(0, 14_400);
    Replay replay = new Replay(Settings.DEFAULTS.withHorizon(horizon), readings);

    double errors = 0;
    double naiveErrors = 0;
    long count = 0;
    for (int c = 0; c < 7; c++) {
      double variance = variance(replay, c, 2880);
      for (int origin = 3599; origin + horizon < 14_400; origin++) {
        for (int h = 0; h < horizon; h++, count++) {
          double actual = replay.observed(origin + 1 + h, c);
          errors += Math.pow(replay.forecasts.get(origin).values()[c][h] - actual, 2) / variance;
          naiveErrors += Math.pow(replay.observed(origin, c) - actual, 2) / variance;
        }
      }
      assertThat(replay.ratio(c, 2880)).isLessThan(1.05);
    }

    System.out.printf(Locale.ROOT, "ETTh2, H = %d: MSE %.3f%n", horizon, errors / count);
    assertThat(naiveErrors / count).isCloseTo(naive, within(0.0006));
    assertThat(errors / count).isLessThan(most);
  }

  private static double variance(Replay replay, int channel, int rows) {
    double[] values =
        IntStream.range(0, rows).mapToDouble(k -> replay.observed(k, channel)).toArray();
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "skab/anomaly-free.csv, , 24, 0.63",
    "hobo/little_drisko_hobo.csv, , 24, 0.46",
    "nab/machine_temperature_system_failure.csv, , 24, 0.98",
    "laser/santafe_laser.npy, , 1, 0.03",
    "laser/santafe_laser.npy, , 24, 0.26",
    "airquality/AirQualityUCI.csv, -200, 24, 0.45",
    "ndbc/46097h201908qc.txt, 99.0 99.00 999 999.0, 24, 0.85",
    "toa5/campbell_scientific_tao5.dat, 7999 -7999, 24, 0.8"
  })
  void recordingsBeatTheLastValue(String name, String missing, int horizon, double most) {
    List<Reading> readings = read(name, missing == null ? new String[0] : missing.split(" ", -1));
    Replay replay = new Replay(Settings.DEFAULTS.withHorizon(horizon), readings);

    for (boolean byStep : new boolean[] {false, true}) {
      double[] ratios =
          IntStream.range(0, replay.last().channels().size())
              .mapToDouble(c -> replay.ratio(c, readings.size() / 5, byStep))
              .filter(ratio -> !Double.isNaN(ratio))
              .toArray();
      double mean = Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow());
      double worst = Arrays.stream(ratios).max().orElseThrow();

      System.out.printf(
          Locale.ROOT,
          "%s, H = %d, by %s: ratio %.3f, worst channel %.3f%n",
          name,
          horizon,
          byStep ? "step" : "row",
          mean,
          worst);
      assertThat(mean).isLessThan(most);
      assertThat(worst).isLessThan(1.05);
    }
  }

  @Test
  void changingLaterRowsChangesNoEarlierForecast() {
    List<Reading> readings = read("ett/ETTh2.csv").subList(0, 700);
    List<Reading> changed = new ArrayList<>(readings.subList(0, 600));
    for (Reading reading : readings.subList(600, 700)) {
      double[] doubled = Arrays.stream(reading.values()).map(x -> 2 * x).toArray();
      changed.add(new Reading(reading.time(), reading.channels(), doubled));
    }

    List<Forecast> original = new Replay(readings).forecasts;
    List<Forecast> other = new Replay(changed).forecasts;

    for (int k = 0; k < 700; k++) {
      assertThat(Arrays.deepEquals(original.get(k).values(), other.get(k).values()))
          .isEqualTo(k < 600);
    }
  }
}
