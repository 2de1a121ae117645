package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.prone.dictionary.Part;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnevenClocksTest {
  private static final double DAY = 86_400;

  private final Random random = new Random(12);
  private final Sensor sensor = new Sensor(Settings.DEFAULTS);

  private static double daily(double seconds) {
    return 20 + 3 * Math.sin(2 * Math.PI * seconds / DAY);
  }

  private static Set<Double> steps(Sensor played, int from) {
    return played.forecasts.stream().skip(from).map(Forecast::step).collect(Collectors.toSet());
  }

  @ParameterizedTest
  @CsvSource({"300, 2, 0.4", "900, 5, 3", "1210, 3, 1", "1800, 12, 0.1"})
  void aReportThatComesInBurstsIsOneStep(double period, int repeats, double apart) {
    for (double time = 0; time < 6 * DAY; time += period) {
      double value = daily(time) + 0.05 * random.nextGaussian();
      for (int r = 0; r < repeats; r++) {
        sensor.send(time + r * apart, value);
      }
    }

    assertThat(steps(sensor, 6 * repeats))
        .singleElement()
        .satisfies(step -> assertThat(step).isCloseTo(period, withinPercentage(2)));
    assertThat(sensor.rms(0, sensor.forecasts.size() * 3 / 4, UnevenClocksTest::daily))
        .isLessThan(0.15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 170, 550})
  void channelsThatSpeakAtTheirOwnMomentsShareAStep(double apart) {
    for (double time = 0; time < 6 * DAY; time += 600) {
      sensor.send(time, daily(time) + 0.05 * random.nextGaussian(), Double.NaN);
      sensor.send(time + apart, Double.NaN, -daily(time + apart) + 0.05 * random.nextGaussian());
    }

    assertThat(steps(sensor, 40)).containsExactly(600.0);
    assertThat(sensor.rms(0, 1300, UnevenClocksTest::daily)).isLessThan(0.15);
    assertThat(sensor.rms(1, 1300, seconds -> -daily(seconds))).isLessThan(0.15);
  }

  @ParameterizedTest
  @CsvSource({"30, 0.1", "600, 0.1", "60, 0.5"})
  void aSenderThatSpeaksOnChangeIsForecastAsItsHeldSignalWouldBe(int poll, double notch) {
    NavigableMap<Double, Double> sent = new TreeMap<>();
    double drift = 0;
    for (double time = 0; time < 14 * DAY; time += poll) {
      drift += 0.002 * Math.sqrt(poll) * random.nextGaussian();
      double value = notch * Math.rint((daily(time) + drift) / notch);
      if (sent.isEmpty() || value != sent.lastEntry().getValue()) {
        sent.put(time, value);
        sensor.send(time, value);
      }
    }
    DoubleUnaryOperator held = time -> sent.floorEntry(time).getValue();
    int half = sent.headMap(7 * DAY).size();
    int step = (int) sensor.last().step();
    Sensor onGrid =
        Sensor.even(step, (int) (14 * DAY / step), k -> held.applyAsDouble((double) k * step));

    int gridHalf = onGrid.forecasts.size() / 2;

    assertThat(steps(sensor, half)).hasSize(1);
    assertThat(sensor.outcomes.subList(half, sent.size()))
        .allMatch(outcome -> outcome.sampling() == Sampling.HELD);
    assertThat(sensor.rms(0, half, held) / sensor.lastValueRms(half, held))
        .isLessThan(1.25 * onGrid.rms(0, gridHalf, held) / onGrid.lastValueRms(gridHalf, held));
    assertThat(sensor.alerts).noneMatch(alert -> alert.kind() == Alert.Kind.STUCK);
  }

  @Test
  void aThermostatThatSpeaksOnChangeGetsAStepFinerThanItsSwitching() {
    double time = 0;
    for (int k = 0; k < 200; k++) {
      sensor.send(time, k % 2);
      time += (k % 2 == 0 ? 600 : 1200) + 60 * random.nextDouble();
    }

    assertThat(steps(sensor, 30)).singleElement().matches(step -> step <= 300);
  }

  @Test
  void aChannelThatIsSlowToReturnAfterAGapKeepsItsLastValue() {
    Sensor stepped = new Sensor(Settings.DEFAULTS.withStep(60));
    IntStream.range(0, 40).forEach(k -> stepped.send(60.0 * k, k % 3, 7));
    stepped.send(DAY, 1, Double.NaN);
    stepped.send(DAY + 1, 1, Double.NaN);

    assertThat(stepped.last().values()[1]).containsOnly(7);
  }

  @Test
  void aTrueOutageIsStillAGap() {
    double time = 0;
    for (int k = 0; k < 400; k++) {
      time += k == 300 ? DAY : 1 + 120 * random.nextDouble() * random.nextDouble();
      sensor.send(time, daily(time));
    }

    assertThat(IntStream.range(60, 400).filter(k -> sensor.outcomes.get(k).steps() == 0))
        .containsExactly(300);
    assertThat(sensor.learner.model().orElseThrow().pairs())
        .isLessThan((long) ((time - DAY) / sensor.last().step()) + 30);
  }

  @Test
  void jitterDroppedReadingsAndAChangeOfRateNeedNoGrid() {
    double time = 0;
    for (int k = 0; k < 3000; k++) {
      time += k <= 1500 ? 60 : 10;
      if (random.nextInt(4) > 0) {
        sensor.send(
            time + random.nextDouble() * (k < 1500 ? 12 : 2), daily(time) + random.nextGaussian());
      }
    }

    assertThat(sensor.outcomes).allMatch(outcome -> outcome.sampling() == Sampling.EVEN);
  }

  @ParameterizedTest
  @CsvSource({"64, 0.02", "40, 0.1"})
  void aBurstMayBeLongerThanTheWindowOfTheEstimate(int repeats, double apart) {
    for (int k = 0; k < 12 * repeats; k++) {
      sensor.send(900.0 * Math.floorDiv(k, repeats) + apart * (k % repeats), random.nextGaussian());
    }

    assertThat(steps(sensor, 5 * repeats)).containsExactly(900.0);
  }

  @Test
  void aSenderWithNoSteadyBeatGetsOneRoundStep() {
    double time = 0;
    for (int k = 0; k < 600; k++) {
      time += 10 + 170 * random.nextDouble();
      sensor.send(time, daily(time) + 0.05 * random.nextGaussian());
    }

    assertThat(steps(sensor, 150)).singleElement().isIn(60.0, 120.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aFewOddTimesMoveNeitherTheStepNorTheGrid(int repeats) {
    for (int k = 0; k < 500; k++) {
      double time = 300.0 * k + Math.floorDiv(k, 170) * DAY;
      for (int r = 0; r < repeats; r++) {
        sensor.send(time + r, random.nextGaussian());
      }
      if (k % 45 == 44) {
        sensor.send(time + 5 + 290 * random.nextDouble(), random.nextGaussian());
      }
    }

    assertThat(steps(sensor, 30)).allMatch(step -> Math.abs(step - 300) < 6);
    assertThat(sensor.outcomes.subList(30, 500))
        .extracting(Outcome::sampling)
        .containsOnly(repeats == 1 ? Sampling.EVEN : Sampling.HELD);
  }

  @Test
  void aCoarseStepAveragesTheReadingsAndForecastsTomorrow() {
    Sensor coarse =
        new Sensor(
            Settings.DEFAULTS.withStep(Duration.ofMinutes(15)).withHorizon(Duration.ofDays(1)));
    for (double time = 7; time < 6 * DAY; time += 30) {
      coarse.send(time, daily(time) + random.nextGaussian());
    }

    assertThat(coarse.last().values()[0]).hasSize(96);
    assertThat(coarse.outcomes.get(1).sampling()).isEqualTo(Sampling.AVERAGED);
    // A step is dated at its end, and its mean is of 30 readings.
    DoubleUnaryOperator mean = seconds -> daily(seconds - 450);
    Sensor ofMeans =
        Sensor.even(
            Settings.DEFAULTS.withHorizon(96),
            900,
            6 * 96,
            k -> mean.applyAsDouble(900.0 * k) + random.nextGaussian() / Math.sqrt(30));
    assertThat(coarse.rms(0, 5 * 2880, mean)).isLessThan(1.25 * ofMeans.rms(0, 5 * 96, mean));
  }

  @Test
  void anExplicitRegressionOnACoarseStepLearnsTheMeans() {
    Sensor coarse = new Sensor(Explicit.LINEAR.withStep(10));
    for (int k = 1; k <= 400; k++) {
      coarse.send(k, Math.pow(0.9, Math.floorDiv(k - 1, 10)) + (k % 2 == 0 ? 1 : -1));
    }

    assertThat(coarse.learner.model().orElseThrow().next(1))
        .containsExactly(new double[] {0.9}, within(1e-9));
  }

  @Test
  void aHorizonInTimeFollowsTheStepThatIsFound() {
    Sensor played = new Sensor(Settings.DEFAULTS.withHorizon(Duration.ofHours(2)));
    for (int k = 0; k < 200; k++) {
      played.send(k < 100 ? 900 * k : 60_000 + 300 * k, random.nextGaussian());
    }

    assertThat(played.path(99)).hasSize(8);
    assertThat(played.path(199)).hasSize(24);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "1 2", "1 3"})
  void missingRowsAtTheStartMakeNoFalsePair(String missing) {
    Sensor oscillator = new Sensor(Settings.DEFAULTS.withTrial(List.of(new Part.Identity())));
    for (int k = 0; k < 60; k++) {
      if (!List.of(missing.split(" ", -1)).contains("" + k)) {
        oscillator.send(0.1 * k, Math.cos(0.2 * k), Math.sin(0.2 * k));
      }
    }

    Model model = oscillator.learner.model().orElseThrow();
    assertThat(model.eigenmodes().get(0).frequency(model.step()))
        .isCloseTo(1 / Math.PI, within(1e-9));
  }

  private static List<String> timesAfter(Settings settings, Stream<ZonedDateTime> times) {
    Sensor played = new Sensor(settings.withHorizon(3));
    times.forEach(
        time ->
            played.send(
                Replay.reading(
                    new Time.Dated(time.toInstant()), Math.sin((double) time.toEpochSecond()))));
    return played.last().times().stream().map(Time::toString).toList();
  }

  @Test
  void monthsAndQuartersGetTheirDates() {
    ZonedDateTime first = ZonedDateTime.parse("2021-01-01T00:00:00Z");

    assertThat(timesAfter(Settings.DEFAULTS, IntStream.range(0, 37).mapToObj(first::plusMonths)))
        .containsExactly("2024-02-01T00:00:00Z", "2024-03-01T00:00:00Z", "2024-04-01T00:00:00Z");
    assertThat(
            timesAfter(
                Explicit.LINEAR,
                IntStream.range(0, 35).mapToObj(k -> first.plusMonths(k + 1L).minusDays(1))))
        .containsExactly("2023-12-31T00:00:00Z", "2024-01-31T00:00:00Z", "2024-02-29T00:00:00Z");
    assertThat(
            timesAfter(
                Settings.DEFAULTS,
                IntStream.range(0, 9).mapToObj(k -> first.plusMonths(3L * k).plusDays(14))))
        .containsExactly("2023-04-15T00:00:00Z", "2023-07-15T00:00:00Z", "2023-10-15T00:00:00Z");
    assertThat(
            timesAfter(
                Settings.DEFAULTS, IntStream.range(0, 14).mapToObj(first.plusDays(29)::plusMonths)))
        .containsExactly("2022-03-30T00:00:00Z", "2022-04-30T00:00:00Z", "2022-05-30T00:00:00Z");
  }

  @Test
  void localDaysGetTheirDatesOnlyWhereTheClockChanges() {
    ZoneId zone = ZoneId.of("Europe/Lisbon");
    ZonedDateTime first = LocalDate.of(2025, 3, 1).atStartOfDay(zone);
    Settings settings = Settings.DEFAULTS.withZone(zone);

    assertThat(timesAfter(settings, IntStream.range(0, 20).mapToObj(first::plusDays))).isEmpty();
    assertThat(timesAfter(settings, IntStream.range(0, 29).mapToObj(first::plusDays)))
        .containsExactly("2025-03-30T00:00:00Z", "2025-03-30T23:00:00Z", "2025-03-31T23:00:00Z");
  }

  @Test
  void workingDaysFollowOneAnotherAndKeepTheirWeek() {
    double[] week = {5, 9, 4, 8, 1};
    for (int day = 0; day < 7 * 40 + 4; day++) {
      if (day % 7 < 5) {
        sensor.send(day * DAY, week[day % 7] + 0.1 * random.nextGaussian());
      }
    }

    assertThat(sensor.outcomes.subList(20, 204)).allMatch(outcome -> outcome.steps() == 1);
    assertThat(sensor.last().times())
        .extracting(Time::toString)
        .startsWith("2026-06-12T00:00:00Z", "2026-06-15T00:00:00Z");
    assertThat(sensor.last().values()[0]).startsWith(new double[] {1, 5, 9, 4}, within(0.5));
  }
}
