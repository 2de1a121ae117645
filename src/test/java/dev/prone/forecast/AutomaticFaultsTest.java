package dev.prone.forecast;

import static dev.prone.forecast.Replay.at;
import static dev.prone.forecast.Replay.reading;
import static dev.prone.forecast.Replay.rows;
import static dev.prone.forecast.Replay.series;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The automatic forecaster on streams with holes, breaks and spikes. */
class AutomaticFaultsTest {
  private final Random random = new Random(11);

  private static double fast(int k) {
    return Math.sin(0.3 * k);
  }

  private static double slow(int k) {
    return 5 + Math.cos(0.05 * k);
  }

  @ParameterizedTest
  @CsvSource({"0.05, 1e-4", "0.4, 0.05"})
  void valuesMissingAtRandomStopNoChannel(double share, double most) {
    Replay replay =
        new Replay(
            rows(1000, k -> new double[] {fast(k), random.nextDouble() < share ? NaN : slow(k)}));

    assertThat(replay.ratio(0, 500)).isLessThan(1e-6);
    assertThat(replay.ratio(1, 500)).isLessThan(most);
  }

  @Test
  void aChannelThatReportsEverySixthRowIsForecastAtEveryStep() {
    Replay replay = new Replay(rows(1000, k -> new double[] {fast(k), k % 6 == 2 ? slow(k) : NaN}));

    assertThat(replay.ratio(0, 500)).isLessThan(1e-6);
    assertThat(replay.ratio(1, 600)).isLessThan(1e-4);
    for (int h = 0; h < 24; h++) {
      assertThat(replay.last().values()[1][h]).isCloseTo(slow(1000 + h), within(0.02));
    }
  }

  @Test
  void aDeadChannelRepeatsItsLastValueAndLearnsAgainWhenItReturns() {
    Replay replay =
        new Replay(rows(900, k -> new double[] {fast(k), k > 200 && k < 600 ? NaN : slow(k)}));

    assertThat(replay.forecasts.get(599).values()[1]).containsOnly(slow(200));
    assertThat(replay.ratio(0, 150)).isLessThan(1e-4);
    assertThat(replay.ratio(1, 700)).isLessThan(0.01);
  }

  @Test
  void aChannelThatAppearsLaterIsLearnedWithoutUpsettingTheOthers() {
    Replay replay =
        new Replay(
            rows(700, k -> k < 300 ? new double[] {fast(k)} : new double[] {fast(k), slow(k)}));

    assertThat(replay.ratio(0, 200)).isLessThan(0.01);
    assertThat(replay.ratio(1, 500)).isLessThan(1e-4);
    assertThat(replay.model().testNames()).containsExactly("a", "b");
  }

  @Test
  void skippedStepsAreNotMistakenForOneStep() {
    List<Reading> readings =
        IntStream.range(0, 800)
            .filter(k -> k % 20 != 19 && k % 130 < 128)
            .mapToObj(k -> reading(at(k), Math.cos(0.3 * k)))
            .toList();
    Replay replay = new Replay(readings);

    assertThat(replay.ratio(0, 300, true)).isLessThan(1e-6);
    assertThat(replay.model().equations()).containsExactly("a[+1] = 1.91067*a - a[-1]");
  }

  @ParameterizedTest
  @CsvSource({"10, false, false", "10, true, false", "10, true, true", "2, true, false"})
  void noPairSpansABreak(int length, boolean randomStarts, boolean byGaps) {
    List<Reading> readings = new ArrayList<>();
    for (int run = 0; run < 40; run++) {
      double x = randomStarts ? 1 + random.nextDouble() : 1;
      for (int k = 0; k < length; k++, x *= 0.9) {
        readings.add(
            byGaps ? reading(at(100L * run + k), x) : reading(null, x).inTrajectory("run " + run));
      }
    }
    Replay replay = new Replay(readings);

    assertThat(replay.model().equations()).containsExactly("a[+1] = 0.9*a");
    assertThat(replay.model().k()[1][0]).isCloseTo(0.9, within(1e-9));
    for (Forecast forecast : replay.forecasts.subList(38 * length, 40 * length)) {
      double x = forecast.observed()[0];
      assertThat(forecast.values()[0][0]).isCloseTo(0.9 * x, within(1e-3));
      assertThat(forecast.values()[0][3]).isCloseTo(Math.pow(0.9, 4) * x, within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 10, 300})
  void oneSpikeSpoilsNothing(int row) {
    Replay replay = new Replay(rows(500, k -> new double[] {k == row ? 1e12 : fast(k), slow(k)}));

    assertThat(replay.ratio(0, 301)).isLessThan(1e-4);
    assertThat(replay.ratio(1, 250)).isLessThan(1e-4);
    assertThat(replay.model().rank()).isEqualTo(4);
    assertThat(replay.model().solution().residuals()[0]).isLessThan(1e-6);
    for (Forecast forecast : replay.forecasts.subList(row + 1, 500)) {
      assertThat(Arrays.stream(forecast.values()[0]).map(Math::abs).max().orElseThrow())
          .isLessThan(20);
    }
  }

  @Test
  void repeatedSpikesAndAShortBurstSpoilNothing() {
    Replay replay =
        new Replay(series(600, k -> k == 200 || k == 250 || k / 3 == 100 ? 1e12 : fast(k)));

    assertThat(replay.ratio(0, 303)).isLessThan(1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 1000, 1e9})
  void aTrueLevelShiftIsFollowed(double shift) {
    Replay replay = new Replay(series(900, k -> fast(k) + (k < 400 ? 0 : shift)));

    assertThat(replay.forecasts.get(405).values()[0][0]).isCloseTo(shift + fast(406), within(1.5));
    assertThat(replay.ratio(0, 600)).isLessThan(0.05);
  }

  @Test
  void aChannelThatWakesUpIsLearned() {
    Replay replay =
        new Replay(series(900, k -> k < 500 ? 1e-6 * random.nextGaussian() : 50 * fast(k)));

    assertThat(replay.ratio(0, 700)).isLessThan(1e-3);
  }

  @Test
  void pulsesThatKeepComingAreSignal() {
    assertThat(new Replay(series(800, k -> k % 20 == 7 ? 100 : 0)).ratio(0, 400)).isLessThan(0.05);
  }

  @Test
  void wildStreamsStayFiniteAndRestoreBitForBit() {
    for (int trial = 0; trial < 6; trial++) {
      Settings settings = Settings.DEFAULTS.withHorizon(1 + random.nextInt(70));
      Learner learner =
          new Learner(trial % 2 == 0 ? settings : settings.withControls(List.of("a")));
      Learner twin = Replay.copy(learner);
      long time = 0;
      double scale = 1;
      for (int k = 0; k < 400; k++) {
        time += random.nextInt(12) == 0 ? 1 + random.nextInt(8) : 1;
        scale = random.nextInt(60) == 0 ? Math.pow(10, random.nextInt(270) - 135) : scale;
        double[] values = {fast(k), scale * random.nextGaussian(), k % 5 == 0 ? slow(k) : NaN};
        Reading reading = reading(at(3600 * time), Arrays.copyOf(values, k < 50 ? 2 : 3));

        Outcome outcome = learner.accept(reading);
        assertThat(twin.accept(reading).forecast().values())
            .isDeepEqualTo(outcome.forecast().values());
        assertThat(
                Arrays.stream(outcome.forecast().values())
                    .flatMapToDouble(Arrays::stream)
                    .allMatch(Double::isFinite))
            .isTrue();
        if (random.nextInt(10) == 0) {
          twin.diagnose();
          twin = Replay.copy(twin);
        }
      }
      assertThat(twin.model().orElseThrow().k()).isDeepEqualTo(learner.model().orElseThrow().k());
    }
  }

  private double noisy(int k) {
    return 20 + Math.sin(2 * Math.PI * k / 50) + 0.05 * random.nextGaussian();
  }

  @ParameterizedTest
  @CsvSource({"2, -999, 0", "3, 0, 0", "100, 65535, 0", "6, 500, 50"})
  void aRunOfErrorCodesSpoilsNothing(int length, double code, double spread) {
    Replay replay =
        new Replay(
            series(
                900,
                k ->
                    k < 600 && k >= 600 - length
                        ? code + spread * random.nextGaussian()
                        : noisy(k)));

    assertThat(replay.ratio(0, 630)).isLessThan(0.01);
  }

  @Test
  void glitchesThatComeAtRandomAreExpectedToPass() {
    Replay replay =
        new Replay(series(900, k -> List.of(400, 450, 580).contains(k) ? -127 : noisy(k)));

    assertThat(replay.forecasts.get(580).values()[0][0]).isCloseTo(noisy(581), within(0.3));
    assertThat(replay.ratio(0, 581)).isLessThan(0.01);
  }

  @Test
  void aSignalThatSettlesIsSoonForecastWithinAFewPercentOfItsFormerRange() {
    List<IntToDoubleFunction> signals =
        List.of(
            k -> 0.05 * Math.min(k, 600),
            k -> k < 600 ? 50 + 10 * Math.sin(0.2 * k) : 40,
            k -> 80 - 60 * Math.exp(-k / 100.0));
    for (IntToDoubleFunction signal : signals) {
      Replay replay =
          new Replay(series(1000, k -> signal.applyAsDouble(k) + 0.02 * random.nextGaussian()));

      // The last value errs by 0.028, and the former ranges are 20 or more.
      assertThat(0.028 * Math.sqrt(replay.ratio(0, 630))).isLessThan(0.02 * 20);
    }
  }

  @Test
  void theSuggestedRankIsThatOfTheSignalsBehindNoisyChannels() {
    Replay replay =
        new Replay(
            rows(
                800,
                k ->
                    IntStream.range(0, 12)
                        .mapToDouble(
                            c ->
                                Math.sin(0.2 * k + c)
                                    + Math.sin(0.071 * k + c * c)
                                    + 0.02 * random.nextGaussian())
                        .toArray()));

    assertThat(replay.model().solution().suggestedRank()).isEqualTo(4);
  }
}
