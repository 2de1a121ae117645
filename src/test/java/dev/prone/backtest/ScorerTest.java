package dev.prone.backtest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.prone.backtest.Backtest.Protocol;
import dev.prone.backtest.ChannelScore.Errors;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import dev.prone.forecast.shared.Extras;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Made-up forecasts, against errors that are worked out from the whole list of readings. */
class ScorerTest {
  private static final Protocol ALL = new Protocol(false, new RowRange(0, RowRange.OPEN), null, 0);
  private static final double START = 1.7e9;

  /** A reading, and the forecast from it: the same value and interval for every step. */
  private record Origin(
      double time,
      double value,
      int steps,
      Sampling sampling,
      double step,
      int horizon,
      double guess) {
    Outcome outcome(ChannelKind kind) {
      double turn = kind.equals(ChannelKind.ANGLE) ? 360 : 0;
      double lower = guess - 20 < 0 ? guess - 20 + turn : guess - 20;
      Forecast forecast =
          new Forecast(
              0,
              new Time.Plain(START + time),
              step,
              0,
              Forecast.Status.READY,
              List.of("v"),
              false,
              new double[] {value},
              path(guess),
              path(lower),
              path(guess + 20),
              List.of(),
              List.of(),
              new double[0][][],
              Double.NaN,
              true,
              Extras.NONE);
      return new Outcome(steps, forecast, null, List.of(), sampling, Timing.NEW);
    }

    private double[][] path(double each) {
      double[] path = new double[horizon];
      Arrays.fill(path, each);
      return new double[][] {path};
    }
  }

  private static Score score(List<Origin> origins, ChannelKind kind, Protocol protocol) {
    Scorer scorer = new Scorer(protocol, origins.size(), new Trace(origins.size(), 1, 100));
    for (int row = 0; row < origins.size(); row++) {
      scorer.add(row, origins.get(row).outcome(kind), List.of(kind), true, false);
    }
    return scorer.finish();
  }

  /** Even readings, each forecast to be followed by 0. */
  private static List<Origin> even(int horizon, double... values) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> new Origin(i, values[i], i == 0 ? 0 : 1, Sampling.EVEN, 1, horizon, 0))
        .toList();
  }

  @Test
  void anglesAreScoredOnTheCircleButNotWhenStandardised() {
    Protocol standardised = new Protocol(false, ALL.targetRows(), new RowRange(0, 2), 0);
    Score score = score(even(1, 10, 350, 5, 330), ChannelKind.ANGLE, standardised);

    assertThat(score.total()).isEqualTo(new Errors(3, 100 + 25 + 900, 400 + 225 + 1225, 3, 2));
    assertThat(score.standardised(Errors::mse))
        .isCloseTo((350 * 350 + 25 + 330 * 330) / 3.0 / (170 * 170), within(1e-12));
  }

  @Test
  void anAngleIsScoredOnTheCircleOfItsOwnTurn() {
    Score hours = score(even(1, 1, 23, 2), ChannelKind.angle(0, 24), ALL);
    Score radians = score(even(1, 3, -3), ChannelKind.angle(-Math.PI, Math.PI), ALL);

    assertThat(hours.total().lastValueSquared()).isEqualTo(4 + 9);
    assertThat(Math.sqrt(radians.total().lastValueSquared()))
        .isCloseTo(2 * Math.PI - 6, within(1e-12));
  }

  @Test
  void aCounterIsAlsoScoredOverTheForecastsThatSpanNoReset() {
    // A small step back, a false zero that lasts two readings, and a reset.
    List<Origin> origins = even(2, 100, 99, 102, 0, 0, 105, 106, 107, 1, 2, 3);
    ChannelScore counter = score(origins, ChannelKind.COUNTER, ALL).channels().get(0);

    // From 100, 105, 1 and 2.
    assertThat(counter.totalWithoutResets().targets()).isEqualTo(2 + 2 + 2 + 1);
    assertThat(counter.totalWithoutResets().lastValueSquared()).isEqualTo(5 + 5 + 5 + 1);
    assertThat(counter.total().targets()).isEqualTo(19);
  }

  @ParameterizedTest
  @CsvSource({"HELD, 600", "AVERAGED, 600", "HELD, 450", "AVERAGED, 450"})
  void unevenReadingsAreScoredByTimeAndNeverAcrossABreak(Sampling sampling, int end) {
    Random random = new Random(end);
    List<Origin> origins = new ArrayList<>();
    double time = 0;
    for (int row = 0; row < 600; row++) {
      time += 1 + random.nextInt(row % 50 == 0 ? 40 : 6);
      double value = row % 7 == 3 ? Double.NaN : 100 * random.nextDouble();
      boolean later = row >= 300 && sampling == Sampling.HELD;
      origins.add(
          new Origin(
              time,
              value,
              row % 200 == 0 ? 0 : 1,
              sampling,
              later ? 7 : 10,
              row < 350 ? 5 : 3,
              100 * random.nextDouble()));
    }
    Errors expected = Errors.NONE;
    for (int row = 0; row < end; row++) {
      List<Origin> trajectory = origins.subList(row / 200 * 200, row / 200 * 200 + 200);
      Origin from = origins.get(row);
      if (end < 600 && from.time + from.horizon * from.step > origins.get(end - 1).time) {
        continue;
      }
      // With no reading a whole step back, the last value leaves out the trajectory's first.
      double mean = truth(trajectory.subList(1, 200), from.time, from);
      double last =
          sampling == Sampling.HELD || Double.isNaN(mean) ? held(origins, from.time) : mean;
      for (int h = 1;
          h <= from.horizon && from.time + h * from.step <= trajectory.get(199).time;
          h++) {
        double actual = truth(trajectory, from.time + h * from.step, from);
        if (!Double.isNaN(actual)) {
          double error = actual - from.guess;
          expected =
              expected.plus(
                  new Errors(
                      1,
                      error * error,
                      Math.pow(actual - last, 2),
                      1,
                      Math.abs(error) <= 20 ? 1 : 0));
        }
      }
    }

    Score score =
        score(
            origins,
            ChannelKind.PLAIN,
            end < 600 ? new Protocol(false, new RowRange(0, end), null, 0) : ALL);

    assertThat(score.sampled()).isFalse();
    assertThat(score.horizon()).isEqualTo(5);
    assertThat(score.total().targets()).isGreaterThan(1000).isEqualTo(expected.targets());
    assertThat(score.total().hits()).isEqualTo(expected.hits());
    assertThat(score.total().squared()).isCloseTo(expected.squared(), withinPercentage(1e-9));
    assertThat(score.total().lastValueSquared())
        .isCloseTo(expected.lastValueSquared(), withinPercentage(1e-9));
  }

  private static DoubleStream between(List<Origin> readings, double after, double until) {
    return readings.stream()
        .filter(each -> each.time > after && each.time <= until)
        .mapToDouble(Origin::value)
        .filter(Double::isFinite);
  }

  private static double held(List<Origin> readings, double time) {
    return between(readings, -1, time).reduce(Double.NaN, (earlier, later) -> later);
  }

  private static double truth(List<Origin> readings, double time, Origin from) {
    return from.sampling == Sampling.HELD
        ? held(readings, time)
        : between(readings, time - from.step, time).average().orElse(Double.NaN);
  }

  @Test
  void theMeanOfAnglesIsTakenOnTheCircle() {
    List<Origin> origins =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    new Origin(
                        i, i % 2 == 0 ? 350 : 20, Math.min(i, 1), Sampling.AVERAGED, 4, 1, 0))
            .toList();

    assertThat(score(origins, ChannelKind.ANGLE, ALL).total().mse()).isCloseTo(25, within(1e-9));
  }

  @Test
  void oneHugeValueSpoilsNoLaterMean() {
    List<Origin> origins =
        IntStream.range(0, 40)
            .mapToObj(
                i ->
                    new Origin(
                        i, i == 1 ? 3e38 : i % 2, Math.min(i, 1), Sampling.AVERAGED, 4, 1, 0))
            .toList();
    Protocol later = new Protocol(false, new RowRange(10, RowRange.OPEN), null, 0);

    assertThat(score(origins, ChannelKind.PLAIN, later).total().mse()).isEqualTo(0.25);
  }

  @Test
  void ofAFastSenderAnEvenSampleIsScored() {
    List<Origin> origins =
        IntStream.range(0, 108_000)
            .mapToObj(i -> new Origin(i, i, Math.min(i, 1), Sampling.AVERAGED, 900, 96, 0))
            .toList();
    Score score =
        score(
            origins,
            ChannelKind.PLAIN,
            new Protocol(false, new RowRange(901, RowRange.OPEN), null, 0));

    assertThat(score.sampled()).isTrue();
    assertThat(score.forecasts()).isCloseTo(119 * 64, within(64L));
    assertThat(Math.sqrt(score.channels().get(0).at(95).lastValueMse()))
        .isCloseTo(86_400, within(15.0));
  }

  @ParameterizedTest
  @CsvSource({"2, 1500", "3, 1500", "2, 13336"})
  void theSampleOfAFieldHoldsEachOfAPointsValuesAlike(int perPoint, int points) {
    int width = perPoint * points;
    List<String> names = IntStream.range(0, width).mapToObj(c -> "x" + c).toList();
    double[] onlyTheSecondIsOne =
        IntStream.range(0, width).mapToDouble(c -> c % perPoint == 1 ? 1 : 0).toArray();
    double[][] zeros = new double[width][1];
    Scorer scorer = new Scorer(ALL, 3, new Trace(3, 1, 100));

    for (int row = 0; row < 3; row++) {
      Forecast forecast =
          new Forecast(
              row,
              new Time.Plain(row),
              1,
              0,
              Forecast.Status.READY,
              names,
              false,
              onlyTheSecondIsOne,
              zeros,
              zeros,
              zeros,
              List.of(),
              List.of(),
              new double[0][][],
              Double.NaN,
              true,
              Extras.NONE);
      Outcome outcome =
          new Outcome(Math.min(row, 1), forecast, null, List.of(), Sampling.EVEN, Timing.NEW);
      scorer.add(row, outcome, List.of(), true, false);
    }

    Score score = scorer.finish();
    assertThat(score.sampled()).isTrue();
    assertThat(score.total().mse()).isCloseTo(1.0 / perPoint, within(0.01));
  }

  @Test
  void anExactChannelDoesNotHideOneThatIsFarWorse() {
    List<Origin> exact =
        IntStream.range(0, 9)
            .mapToObj(i -> new Origin(i, i, Math.min(i, 1), Sampling.EVEN, 1, 1, i + 1))
            .toList();
    Score good = score(exact, ChannelKind.PLAIN, ALL);
    Score bad = score(even(1, 4, 5, 4, 5, 4), ChannelKind.PLAIN, ALL);
    ChannelScore right = good.channels().get(0);
    ChannelScore wrong = bad.channels().get(0);
    Score both = new Score(List.of(right, wrong), 1, 1, 8, false, good.clock());
    Score three = new Score(List.of(right, right, wrong), 1, 1, 8, false, good.clock());

    assertThat(BacktestText.verdict(good)).contains("better");
    // The root of 20.5 times a hundredth of their average.
    assertThat(BacktestText.verdict(both)).contains("Ratio 1.45", "worse");
    assertThat(BacktestText.verdict(three))
        .contains("worse than repeating the last value in 1 of 3", "ratio is 20.5")
        .doesNotContain("better");
  }

  @Test
  void aForecastIsNotHeldAgainstReadingsAtAnotherRate() {
    List<Origin> origins =
        List.of(
            new Origin(0, 1, 0, Sampling.EVEN, 15, 2, 0),
            new Origin(15, 2, 1, Sampling.EVEN, 15, 2, 0),
            new Origin(20, 100, 1, Sampling.EVEN, 5, 3, 0),
            new Origin(25, 3, 1, Sampling.EVEN, 5, 3, 0),
            new Origin(26, 4, 1, Sampling.HELD, 5, 1, 0),
            new Origin(33, 200, 1, Sampling.HELD, 5, 1, 0));

    assertThat(score(origins, ChannelKind.PLAIN, ALL).total().squared()).isEqualTo(4 + 9 + 16);
  }
}
