package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CounterTest {
  private static final int ROWS = 1500;
  private static final int EVENT = 1000;

  private final Random random = new Random(4);

  /** Water drawn every quarter of an hour, more by day. */
  private final double[] total =
      totals(ROWS, k -> 40 + 25 * Math.sin(2 * Math.PI * k / 96) + 30 * random.nextDouble());

  private static double[] totals(int count, IntToDoubleFunction increment) {
    double[] totals = IntStream.range(0, count).mapToDouble(increment).toArray();
    Arrays.parallelPrefix(totals, Double::sum);
    return totals;
  }

  private static void assertUnharmed(Sensor sensor) {
    assertThat(sensor.kinds.subList(30, ROWS)).containsOnly(ChannelKind.COUNTER);
    // A leap upwards is believed only once the next reading bears it out.
    assertThat(IntStream.range(30, ROWS).filter(k -> Sensor.falls(sensor.forecasts.get(k))))
        .isSubsetOf(
            sensor.observed(EVENT) > 2 * sensor.observed(EVENT - 1) ? List.of(EVENT) : List.of());
    assertThat(sensor.rmsRatio(IntStream.range(EVENT + 5, EVENT + 300))).isLessThan(0.1);
  }

  @Test
  void aResetDoesNoHarmAndIsToldOnce() {
    Sensor sensor = Sensor.even(900, ROWS, k -> total[k] - (k < EVENT ? 0 : total[EVENT]));

    assertUnharmed(sensor);
    assertThat(sensor.path(EVENT)[5]).isCloseTo(sensor.observed(EVENT + 6), within(100.0));
    assertThat(sensor.alerts)
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.sequence()).isEqualTo(EVENT + 1);
              assertThat(alert.message()).contains("fell back");
            });
  }

  @Test
  void aNewMeterWithAnotherTotalDoesNoHarm() {
    assertUnharmed(Sensor.even(900, ROWS, k -> total[k] + (k < EVENT ? 0 : 7e6)));
    assertUnharmed(Sensor.even(900, ROWS, k -> total[k] + (k < EVENT ? 7e6 : 5e6)));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0, 4", "9e9, 1", "-1, 2"})
  void falseReadingsArePassedOver(double value, int count) {
    Sensor sensor =
        Sensor.even(900, ROWS, k -> k % (EVENT / 2) < count && k >= EVENT / 2 ? value : total[k]);

    // By its second time, a false zero is known for what it is.
    assertThat(sensor.path(EVENT)[5]).isCloseTo(total[EVENT + 6], within(100.0));
    assertThat(sensor.rmsRatio(IntStream.range(EVENT + count, EVENT + 300))).isLessThan(0.1);
    assertThat(sensor.alerts).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0x1p32, 1e7})
  void aWrapIsNoReset(double modulus) {
    Sensor sensor = Sensor.even(900, ROWS, k -> (modulus - total[EVENT] + 9 + total[k]) % modulus);

    assertUnharmed(sensor);
    assertThat(sensor.alerts).isEmpty();
  }

  @Test
  void smallStepsBackDoNoHarm() {
    assertUnharmed(Sensor.even(900, ROWS, k -> k % 150 == 149 ? total[k - 1] - 3 : total[k]));
  }

  @ParameterizedTest
  @CsvSource({"UTC, 0", "Australia/Sydney, 0", "America/New_York, 6"})
  void aDailyResetIsForecastAndStopsAlerting(ZoneId zone, int hour) {
    // Sydney's clocks go forward within these 40 days.
    IntFunction<ZonedDateTime> local = k -> Sensor.MONDAY.plusSeconds(1800L * k).atZone(zone);
    IntPredicate resets = k -> local.apply(k).toLocalTime().equals(LocalTime.of(hour, 0));
    double[] today = {0};
    Sensor sensor =
        Sensor.even(
            Settings.DEFAULTS.withZone(zone),
            1800,
            40 * 48,
            k -> today[0] = resets.test(k) ? 0 : today[0] + 1 + random.nextDouble());

    assertThat(sensor.alerts).allMatch(alert -> alert.sequence() < 3 * 48);
    IntStream.range(4 * 48, 39 * 48)
        .filter(resets)
        .forEach(
            k -> {
              assertThat(sensor.path(k - 10)[8])
                  .isCloseTo(sensor.observed(k - 1), withinPercentage(10));
              assertThat(sensor.path(k - 10)[9]).isBetween(0.0, 2.0);
              assertThat(sensor.forecasts.get(k - 10).lower()[0][10])
                  .isBetween(0.0, sensor.path(k - 10)[10]);
            });
  }

  @Test
  void aDaysFirstReadingMayAlreadyHoldAnIncrement() {
    Sensor sensor = Sensor.even(900, ROWS, k -> total[k] - (k < 96 ? 0 : total[k / 96 * 96 - 1]));

    assertThat(
            IntStream.range(8, 15)
                .mapToDouble(day -> sensor.path(96 * day - 3)[2])
                .average()
                .orElseThrow())
        .isCloseTo(55, within(15.0));
  }

  @Test
  void aMeterThatIdlesAndThenRacesStaysACounter() {
    double[] charger = totals(ROWS, k -> k % 500 < 400 ? 0.0005 : 0.18);
    Sensor sensor = Sensor.even(60, ROWS, k -> charger[k]);

    assertThat(sensor.kinds.subList(30, ROWS)).containsOnly(ChannelKind.COUNTER);
    assertThat(sensor.path(950)[9]).isCloseTo(charger[960], within(0.2));
  }

  @Test
  void oneTickOfAGaugeThatSeldomMovesIsNoTrend() {
    double[] tips = totals(ROWS, k -> random.nextInt(40) == 0 ? 1 : 0);
    Sensor sensor = Sensor.even(600, ROWS, k -> tips[k]);

    assertThat(sensor.kinds).endsWith(ChannelKind.COUNTER);
    assertThat(
            sensor.rmsRatio(IntStream.range(sensor.kinds.indexOf(ChannelKind.COUNTER), ROWS - 24)))
        .isLessThan(1);
  }

  @Test
  void frequentRebootsAndQuickWrapsAreRoutine() {
    double[] since = {0};
    Sensor rebooting =
        Sensor.even(
            60,
            ROWS,
            k -> since[0] = (random.nextInt(120) == 0 ? 0 : since[0]) + 5 + random.nextDouble());
    Sensor wrapping = Sensor.even(60, ROWS, k -> 80 * total[k] % 65_536);

    assertThat(rebooting.kinds.subList(60, ROWS)).containsOnly(ChannelKind.COUNTER);
    assertThat(rebooting.alerts).hasSizeLessThan(4);
    assertThat(wrapping.kinds.subList(60, ROWS)).containsOnly(ChannelKind.COUNTER);
    assertThat(wrapping.alerts).isEmpty();
  }

  @Test
  void aScheduleThatEndsIsForgotten() {
    Sensor sensor = Sensor.even(900, ROWS, k -> total[k] - total[Math.min(k / 96, 8) * 96]);

    assertThat(sensor.forecasts.subList(5 * 96, 8 * 96)).anyMatch(Sensor::falls);
    assertThat(sensor.forecasts.subList(10 * 96 + 1, ROWS)).noneMatch(Sensor::falls);
  }

  @Test
  void aTemperatureThatRoseAllMorningIsNoCounterAndLosesNothing() {
    IntToDoubleFunction temperature = k -> 15 - 5 * Math.cos(2 * Math.PI * k / 288);
    Sensor found = Sensor.even(300, 900, temperature);
    Sensor plain =
        Sensor.even(
            Settings.DEFAULTS.withKinds(Map.of("*", ChannelKind.PLAIN)), 300, 900, temperature);

    assertThat(plain.kinds).containsOnly(ChannelKind.PLAIN);
    assertThat(found.kinds.subList(148, 900)).containsOnly(ChannelKind.PLAIN);
    // It has learned its history again, which gives nearly what it would have had.
    assertThat(found.path(148)).containsExactly(plain.path(148), within(0.02));
  }

  @Test
  void aLevelThatRoseForLongAndThenRestsIsSoonNoCounter() {
    Random noise = new Random(2);
    Sensor sensor = Sensor.even(60, 700, k -> Math.min(k, 600) + 0.1 * noise.nextGaussian());

    assertThat(sensor.kinds.get(599).type()).isEqualTo(ChannelKind.Type.COUNTER);
    assertThat(sensor.kinds.get(630).type()).isNotEqualTo(ChannelKind.Type.COUNTER);
  }

  @Test
  void aSwitchedLoadAndADrainedTankAreNoCounters() {
    double[] level = {50};

    assertThat(Sensor.even(3600, ROWS, k -> k % 24 >= 8 && k % 24 < 17 ? 5 : 0).kinds)
        .doesNotContain(ChannelKind.COUNTER);
    assertThat(
            Sensor.even(
                    60,
                    ROWS,
                    k -> level[0] = level[0] > 90 ? 20 : level[0] + 2 * random.nextDouble())
                .kinds
                .subList(400, ROWS))
        .doesNotContain(ChannelKind.COUNTER);
  }

  @ParameterizedTest
  @CsvSource({"3600, 24, 50", "1800, 36, 60", "600, 120, 170"})
  void aWindRunThatIsResetOftenAndAtNoFixedTimeIsLeftPlain(int step, int shortest, int longest) {
    double[] run = new double[12 * longest];
    for (int k = 1, reset = shortest; k < run.length; k++) {
      run[k] = (k == reset ? 0 : run[k - 1]) + 3 + 2 * Math.sin(k / 37.0) + random.nextDouble();
      reset += k == reset ? random.nextInt(shortest, longest) : 0;
    }
    Sensor sensor = Sensor.even(step, run.length, k -> run[k]);

    assertThat(sensor.kinds.subList(8 * longest, run.length)).doesNotContain(ChannelKind.COUNTER);
  }

  @ParameterizedTest
  @CsvSource({"300, 40, 1.5, 2", "900, 7e11, 2e10, 6", "1800, 0.6, 0.2, 3"})
  void aDiskThatIsClearedALittleEachNightIsNoCounter(
      int step, double used, double cleared, double pace) {
    int day = 86_400 / step;
    double[] filled = totals(7 * day, k -> pace * cleared / day * random.nextDouble());
    Sensor disk =
        Sensor.even(step, 7 * day, k -> used + filled[k] - cleared * Math.floorDiv(k, day));

    assertThat(disk.kinds.subList(3 * day, 7 * day)).doesNotContain(ChannelKind.COUNTER);
    assertThat(disk.alerts)
        .noneMatch(alert -> alert.sequence() >= 3L * day && alert.message().contains("counter"));
  }

  @Test
  void anExplicitRegressionIsGivenTheTotalWithoutItsResets() {
    Settings settings = Explicit.polynomial(1).withKinds(Map.of("a", ChannelKind.COUNTER));
    Sensor sensor = Sensor.even(settings, 60, 200, k -> 3.0 * (k < 100 ? k + 1 : k - 99));

    assertThat(sensor.last().values()[0]).startsWith(new double[] {303, 306, 309}, within(1e-6));
    assertThat(Sensor.even(Explicit.LINEAR, 60, 200, k -> k).learner.kinds()).isEmpty();
  }
}
