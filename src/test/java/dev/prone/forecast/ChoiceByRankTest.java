package dev.prone.forecast;

import static dev.prone.forecast.TravellingWaves.error;
import static dev.prone.forecast.TravellingWaves.reading;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.automatic.AutomaticForecaster;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.time.TimedRow;
import dev.prone.format.StateFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The choice between the field model and a forecaster for each channel. */
class ChoiceByRankTest {
  private static final Settings ONE_STEP = Settings.DEFAULTS.withHorizon(1);

  /** Of a sine of amplitude 1 with noise of 0.1. */
  private static final double VARIANCE = 0.51;

  private final Random random = new Random(1);
  private final Learner learner = new Learner(ONE_STEP);
  private final List<Alert> alerts = new ArrayList<>();

  private double[] noisy(int width, IntToDoubleFunction value) {
    return IntStream.range(0, width)
        .mapToDouble(c -> value.applyAsDouble(c) + 0.1 * random.nextGaussian())
        .toArray();
  }

  private IntFunction<double[]> sines(int width) {
    double[] periods = random.doubles(width, 10, 60).toArray();
    double[] phases = random.doubles(width).toArray();
    return t -> noisy(width, c -> Math.sin(2 * Math.PI * (t / periods[c] + phases[c])));
  }

  /** On rows of 16 points. */
  private static double phase(int channel, int width) {
    return 2 * Math.PI * (channel % 16 / 16.0 + Math.floor(channel / 16.0) * 16 / width);
  }

  private IntFunction<double[]> wave(int width) {
    return t -> noisy(width, c -> 20 + Math.sin(phase(c, width) - 0.37 * t));
  }

  private IntFunction<double[]> meters(int width) {
    return t -> noisy(width, c -> (1 + c % 7 / 7.0) * (t % 24 >= 17 || t % 24 == 7 ? 5 : 2));
  }

  /** The mean squared one-step error over the last 24 of these steps. */
  private double teach(IntFunction<double[]> rows, int from, int to) {
    Forecast last = null;
    double sum = 0;
    for (int t = from; t < to; t++) {
      double[] values = rows.apply(t);
      sum += t >= to - 24 ? Math.pow(error(last, 1, values), 2) : 0;
      Outcome outcome = learner.accept(reading(values));
      last = outcome.forecast();
      alerts.addAll(outcome.alerts());
    }
    return sum / 24;
  }

  private List<String> caveats() {
    return alerts.stream()
        .filter(alert -> alert.kind() == Alert.Kind.UNSUPPORTED)
        .map(Alert::message)
        .toList();
  }

  private Diagnostics diagnostics() {
    return learner.diagnose().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(ints = {1001, 2100})
  void unrelatedSinesAreForecastOneByOne(int width) {
    assertThat(teach(sines(width), 0, 150) / VARIANCE).isLessThan(0.05);
    assertThat(learner.kinds()).hasSize(width);
  }

  @Test
  void theModelOfAWideStreamOfUnrelatedChannelsStaysSmall() {
    teach(sines(1100), 0, 60);

    assertThat(diagnostics().weights()).isNotEmpty();
    assertThat(diagnostics().model().trialNames()).hasSizeLessThanOrEqualTo(25);
    assertThat(caveats()).singleElement().asString().contains("1,100", "published model");
  }

  @ParameterizedTest
  @ValueSource(ints = {1030, 2100})
  void aWideStreamOfUnrelatedChannelsTakesAFurtherOne(int width) {
    IntFunction<double[]> rows = sines(width);
    teach(rows, 0, 50);
    List<String> names = new ArrayList<>(Snapshot.numbered(width));
    names.add("ramp");
    Learner going = learner;
    Forecast last = null;
    for (int t = 50; t < 70; t++) {
      double[] values = Arrays.copyOf(rows.apply(t), width + 1);
      values[width] = t;
      going = t == 60 ? Replay.copy(going) : going;
      last = going.accept(new Reading(null, names, values)).forecast();
    }
    assertThat(last.values()[last.channels().indexOf("ramp")][0]).isBetween(69.5, 70.5);
    assertThat(error(last, 1, rows.apply(70))).isLessThan(0.3);
  }

  @Test
  void widePairsOfUnrelatedChannelsAreForecastOneByOne() {
    double[] factors = random.doubles(1100, -1, 1).toArray();
    Forecast forecast = null;
    double[] y = {};
    for (int i = 0; i < 250; i++) {
      double[] x = random.doubles(factors.length, -3, 3).toArray();
      y = noisy(x.length, c -> factors[c] * x[c]);
      forecast = learner.accept(new Pair(x, y, 1)).forecast();
    }
    double[] last = y;
    double[] next = IntStream.range(0, y.length).mapToDouble(c -> factors[c] * last[c]).toArray();
    assertThat(error(forecast, 1, next)).isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSmallFieldReportsItsWave(boolean pairs) {
    IntFunction<double[]> wave = wave(192);
    for (int t = 0; t < 150; t++) {
      learner.accept(
          pairs ? new Pair(wave.apply(3 * t), wave.apply(3 * t + 1), 1) : reading(wave.apply(t)));
    }
    Model model = diagnostics().model();

    assertThat(model.rank()).isEqualTo(2);
    assertThat(model.solution().modes().right())
        .hasDimensions(2, 192)
        .satisfies(modes -> assertThat(shareOfWave(modes[0])).isGreaterThan(0.99))
        .satisfies(modes -> assertThat(shareOfWave(modes[1])).isGreaterThan(0.99));
  }

  /** The part of a unit vector's square that lies along the wave's sine and cosine. */
  private static double shareOfWave(double[] mode) {
    double sine = 0;
    double cosine = 0;
    for (int c = 0; c < mode.length; c++) {
      sine += mode[c] * Math.sin(phase(c, mode.length));
      cosine += mode[c] * Math.cos(phase(c, mode.length));
    }
    return (sine * sine + cosine * cosine) / (mode.length / 2.0);
  }

  @Test
  void aSmallFieldIsForecastNearlyToItsNoise() {
    assertThat(teach(wave(192), 0, 150)).isLessThan(0.0108);
  }

  @Test
  void aWideFieldGetsNoForecasterForEachChannel() {
    teach(wave(1600), 0, 200);

    assertThat(diagnostics().weights()).isEmpty();
    assertThat(learner.bytes()).isLessThan(1600 * 10_000L);
    assertThat(caveats()).isEmpty();
  }

  @Test
  void pastTheLimitOfMemoryUnrelatedChannelsAreAFieldAndTheUserIsToldOnce() {
    teach(sines(6401), 0, 80);
    assertThat(diagnostics().weights()).isEmpty();
    assertThat(caveats()).singleElement().asString().contains("6,401", "no seasons", "1,024");
  }

  @Test
  void metersThatShareADailyCycleKeepTheirSeasonsKindsAndAccuracy() {
    double[][] rows = IntStream.range(0, 400).mapToObj(meters(50)).toArray(double[][]::new);
    Forecaster alone = AutomaticForecaster.create(ONE_STEP, Snapshot.numbered(50), false);
    double ownError = 0;
    for (int t = 0; t + 1 < rows.length; t++) {
      alone.learn(new TimedRow(rows[t], Math.min(t, 1), Double.NaN, false, 1));
      double[][] paths = alone.predict(Map.of()).values();
      for (int c = 0; c < 50 && t + 1 >= rows.length - 24; c++) {
        ownError += Math.pow(paths[c][0] - rows[t + 1][c], 2) / (24 * 50);
      }
    }

    assertThat(teach(t -> rows[t], 0, rows.length)).isLessThan(1.01 * ownError);
    assertThat(diagnostics().model().member()).as("the field model is reported").isNull();
    assertThat(diagnostics().periods()).anyMatch(period -> Math.abs(period - 24) < 0.5);
    assertThat(learner.kinds()).hasSize(50);
  }

  @Test
  void aSharedCycleThatTheFieldModelMissesIsLeftToTheChannels() {
    teach(meters(1100), 0, 80);

    assertThat(diagnostics().weights()).isNotEmpty();
  }

  @Test
  void theChoiceFollowsAStreamThatChanges() {
    teach(wave(48), 0, 100);
    assertThat(diagnostics().model().member()).isNull();

    teach(sines(48), 100, 600);
    assertThat(diagnostics().model().member()).isNotNull();
  }

  @Test
  void aFieldModelThatStartsLateHasLearnedTheReadingsBefore() {
    teach(wave(48), 0, 100);

    // The first pair has no reading before its start.
    assertThat(diagnostics().model().pairs()).isEqualTo(98);
    assertThat(diagnostics().weights()).containsKey("field");
  }

  @ParameterizedTest
  @ValueSource(ints = {48, 1030})
  void aRestoredStreamChangesFormToTheBit(int width) {
    IntFunction<double[]> rows = width == 48 ? wave(width) : sines(width);
    Learner restored = new Learner(ONE_STEP);
    for (int t = 0; t < 56; t++) {
      // The second verdict comes with the 49th reading.
      if (t == 40 || t == 52) {
        restored = StateFormat.read(StateFormat.write(restored));
      }
      Reading reading = reading(rows.apply(t));
      double[][] expected = learner.accept(reading).forecast().values();
      assertThat(Arrays.deepEquals(restored.accept(reading).forecast().values(), expected))
          .isTrue();
    }
    assertThat(diagnostics().weights()).containsKey("field");
    assertThat(StateFormat.write(restored)).isEqualTo(StateFormat.write(learner));
  }
}
