package dev.prone.forecast;

import static dev.prone.forecast.TravellingWaves.error;
import static dev.prone.forecast.TravellingWaves.reading;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.dictionary.Part;
import dev.prone.format.StateFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams that begin with the field model, with no dictionary named. */
class AutomaticFieldTest {
  private final Learner learner = new Learner(Settings.DEFAULTS.withHorizon(4));

  @Test
  void theNoiseOfTheLastSnapshotIsLeftBehind() {
    TravellingWaves waves = new TravellingWaves(1200, 0.3);
    Forecast forecast = waves.teach(learner, 0, 200);

    assertThat(error(forecast, 1, waves.clean(200))).isLessThan(0.08);
    assertThat(error(forecast, 4, waves.clean(203))).isLessThan(0.08);
    assertThat(learner.model().orElseThrow().rank()).as("two for each wave").isEqualTo(4);
  }

  @Test
  void aStandingWaveOnALargeOffsetIsForecast() {
    IntFunction<double[]> membrane =
        t ->
            IntStream.range(0, 1100)
                .mapToDouble(c -> 1e5 + Math.sin(c / 100.0) * Math.sin(0.4 * t))
                .toArray();
    Forecast forecast = null;
    for (int t = 0; t < 40; t++) {
      forecast = learner.accept(reading(membrane.apply(t))).forecast();
    }
    assertThat(error(forecast, 4, membrane.apply(43))).isLessThan(1e-3);
  }

  @Test
  void separateSensorsThatWanderAreForecastAsWellAsByTheirLastValue() {
    Random random = new Random(1);
    double[] values = new double[1100];
    for (int t = 0; t < 150; t++) {
      values = Arrays.stream(values).map(value -> value + random.nextGaussian()).toArray();
      learner.accept(reading(values));
    }
    assertThat(learner.accuracy().ratio()).isBetween(0.9, 1.1);
  }

  @Test
  void intervalsHoldTheirShareWhereNoiseIsLowAndWhereItIsHigh() {
    TravellingWaves waves = new TravellingWaves(2400, 0);
    Random random = new Random(2);
    int[] hits = new int[2];
    Forecast before = null;
    List<Alert> alerts = new ArrayList<>();
    for (int t = 0; t < 250; t++) {
      double[] values = waves.clean(t);
      for (int c = 0; c < values.length; c++) {
        values[c] += (c < 1200 ? 0.05 : 0.5) * random.nextGaussian();
        boolean hit =
            t >= 150 && before.lower()[c][0] <= values[c] && values[c] <= before.upper()[c][0];
        hits[c / 1200] += hit ? 1 : 0;
      }
      Outcome outcome = learner.accept(reading(values));
      before = outcome.forecast();
      alerts.addAll(outcome.alerts());
    }
    assertThat(hits[0] / 120_000.0).isBetween(0.85, 0.95);
    assertThat(hits[1] / 120_000.0).isBetween(0.85, 0.95);
    assertThat(alerts).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {50_000, 1_000_001})
  void aFieldIsScoredOnASampleAndPastAMillionValuesHasNoIntervals(int width) {
    Learner wide =
        new Learner(Settings.DEFAULTS.withHorizon(1).withTrial(List.of(new Part.Pod(1))));
    Forecast last = null;
    for (int t = 1; t <= 4; t++) {
      double[] values = new double[width];
      Arrays.fill(values, t);
      last = wide.accept(reading(values)).forecast();
    }
    assertThat(wide.accuracy().channels()).hasSize(64);
    assertThat(last.lower() == null).isEqualTo(width > 1_000_000);
  }

  @Test
  void quantilesThatWouldFillTheHeapAreLeftOutAndTheIntervalStays() {
    List<Double> levels = IntStream.range(1, 50).mapToObj(i -> i / 50.0).toList();
    Settings settings = Settings.DEFAULTS.withQuantiles(levels);
    Forecast near =
        new TravellingWaves(2100, 0.1).teach(new Learner(settings.withHorizon(2)), 0, 2);
    Forecast far =
        new TravellingWaves(2100, 0.1).teach(new Learner(settings.withHorizon(99)), 0, 2);

    assertThat(near.levels()).isEqualTo(levels);
    assertThat(far.levels()).isEmpty();
    assertThat(far.upper()).hasDimensions(2100, 99);
  }

  @Test
  void aHotSpotOfThreePointsRaisesOneAlertThatSurvivesARestore() {
    TravellingWaves waves = new TravellingWaves(2400, 0.05);
    waves.teach(learner, 0, 90);
    double[] hot = waves.noisy(90);
    hot[1000] += 1.5;
    hot[1001] += 3;
    hot[1002] += 1.5;

    List<Alert> alerts = learner.accept(reading(hot)).alerts();
    assertThat(learner.accuracy().channels()).doesNotContain("x1000", "x1001", "x1002");
    assertThat(alerts).extracting(Alert::channel).containsExactly("x1001");
    Learner restored = StateFormat.read(StateFormat.write(learner));
    assertThat(restored.openAlerts()).isEqualTo(alerts);
    for (int t = 91; t < 130; t++) {
      Outcome outcome = learner.accept(waves.reading(t));
      assertThat(outcome.alerts()).isEmpty();
      assertThat(
              Arrays.deepEquals(
                  restored.accept(waves.reading(t)).forecast().upper(), outcome.forecast().upper()))
          .isTrue();
    }
    assertThat(restored.openAlerts()).isEmpty();
  }

  @Test
  void aFieldThatIsNeverCompleteIsLearned() {
    TravellingWaves waves = new TravellingWaves(1200, 0.02);
    Random random = new Random(3);
    Forecast forecast = null;
    double[] values = {};
    for (int t = 0; t < 200; t++) {
      values = waves.noisy(t);
      for (int c = 0; c < values.length; c++) {
        values[c] = c >= 1100 || random.nextInt(20) == 0 ? Double.NaN : values[c];
      }
      forecast = learner.accept(reading(values)).forecast();
    }
    assertThat(error(forecast, 2, Arrays.copyOf(waves.clean(201), 1100))).isLessThan(0.03);
    assertThat(forecast.values()[1150][0]).isNaN();
    assertThat(Arrays.equals(forecast.observed(), values)).isTrue();
  }

  @Test
  void aBrokenFrameIsNotLearnedButALastingLeapIs() {
    TravellingWaves waves = new TravellingWaves(1100, 0.02);
    waves.teach(learner, 0, 60);
    double[] broken = new double[1100];
    Arrays.fill(broken, -9999);

    assertThat(learner.accept(reading(broken)).alerts()).isNotEmpty();
    assertThat(error(waves.teach(learner, 61, 100), 4, waves.clean(103))).isLessThan(0.03);
    Forecast forecast = null;
    for (int t = 100; t < 170; t++) {
      forecast =
          learner
              .accept(reading(Arrays.stream(waves.noisy(t)).map(v -> v + 500).toArray()))
              .forecast();
    }
    double[] raised = Arrays.stream(waves.clean(170)).map(v -> v + 500).toArray();
    assertThat(error(forecast, 1, raised)).isLessThan(0.3);
  }

  @Test
  void aFieldThatBeganWithAReadingStillTakesPairs() {
    Random random = new Random(1);
    Learner mixed = new Learner(Settings.DEFAULTS.withHorizon(1));
    double[] last = random.doubles(1100).toArray();
    mixed.accept(new Reading(null, Snapshot.numbered(1100), last));
    for (int t = 0; t < 10; t++) {
      double[] next = random.doubles(1100).toArray();
      mixed.accept(new Pair(last, next, 1));
      last = next;
    }

    // The first has no reading before its start.
    assertThat(mixed.model().orElseThrow().pairs()).isEqualTo(9);
  }

  @Test
  void aStreamOfWidePairsIsLearned() {
    TravellingWaves waves = new TravellingWaves(1100, 0.01);
    Forecast forecast = null;
    for (int t = 0; t <= 400; t += 10) {
      Pair pair = new Pair(Snapshot.numbered(1100), waves.noisy(t), waves.noisy(t + 1), 1);
      forecast = learner.accept(pair).forecast();
    }
    assertThat(error(forecast, 1, waves.clean(402))).isLessThan(0.02);
  }
}
