package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bounds, angles and states. */
class KindsTest {
  private final Random random = new Random(8);

  private static DoubleStream published(List<Forecast> forecasts) {
    return forecasts.stream()
        .flatMap(each -> Stream.of(each.values()[0], each.lower()[0], each.upper()[0]))
        .flatMapToDouble(Arrays::stream);
  }

  private double day(int k) {
    return Math.sin(2 * Math.PI * k / 48);
  }

  @Test
  void forecastsAndIntervalsRespectALimitAtWhichTheChannelRests() {
    Sensor light = Sensor.even(1800, 700, k -> Math.max(0, 800 * day(k)) * random.nextDouble());
    Sensor visitors =
        Sensor.even(
            1800, 700, k -> (double) random.doubles(30).filter(chance -> chance < 0.08).count());
    Sensor valve =
        Sensor.even(1800, 900, k -> Math.min(73.5, 60 + 25 * day(k) + 3 * random.nextGaussian()));

    assertThat(published(light.forecasts.subList(200, 700)).min()).hasValue(0);
    assertThat(published(visitors.forecasts.subList(200, 700)).min()).hasValue(0);
    assertThat(published(valve.forecasts.subList(600, 900)).max()).hasValue(73.5);
    assertThat(valve.learner.diagnose().orElseThrow().kinds())
        .containsExactly(Map.entry("a", ChannelKind.bounded(Double.NEGATIVE_INFINITY, 73.5)));
  }

  @Test
  void aTemperatureThatWasPositiveAllSummerGoesBelowZero() {
    Sensor sensor = Sensor.even(1800, 1500, k -> Math.rint(20 - k / 60.0 + 4 * day(k)));

    assertThat(sensor.kinds.subList(0, 900)).containsOnly(ChannelKind.PLAIN);
    assertThat(sensor.kinds.subList(1200, 1500)).containsOnly(ChannelKind.PLAIN);
    assertThat(Arrays.stream(sensor.last().values()[0]).min().orElseThrow()).isLessThan(-3);
  }

  @Test
  void anErrorCodeDoesNotUndoALimitForLong() {
    Sensor rain =
        Sensor.even(
            1800, 500, k -> k == 300 ? -9999 : random.nextInt(6) == 0 ? random.nextDouble() : 0);

    assertThat(rain.kinds.subList(340, 500))
        .containsOnly(ChannelKind.bounded(0, Double.POSITIVE_INFINITY));
  }

  @Test
  void declaredLimitsHoldBeforeTheyAreReachedAlsoForAnExplicitRegression() {
    for (Settings settings : List.of(Settings.DEFAULTS, Explicit.LINEAR)) {
      Sensor charge =
          Sensor.even(
              settings.withKinds(Map.of("[ab]", ChannelKind.bounded(0, 100))), 60, 95, k -> k);

      assertThat(published(charge.forecasts.subList(60, 95)).max()).hasValue(100);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0.1", "-180, 180, 1", "0, 355, 22.5"})
  void aWindAcrossTheSeamIsForecastOnTheCircle(double start, double mean, double notch) {
    double[] gust = {0};
    Sensor wind =
        Sensor.even(
            600,
            900,
            k -> {
              gust[0] = 0.8 * gust[0] + 18 * random.nextGaussian();
              return start + (notch * Math.rint((mean + gust[0] - start) / notch) + 720) % 360;
            });
    ChannelKind kind = new ChannelKind(ChannelKind.Type.ANGLE, start, start + 360);
    double[] sums = new double[3];
    for (int origin = 300; origin < 876; origin++) {
      Forecast forecast = wind.forecasts.get(origin);
      for (int h = 0; h < 24; h++) {
        double actual = wind.observed(origin + 1 + h);
        sums[0] += Math.acos(Math.cos(Math.toRadians(forecast.values()[0][h] - actual)));
        sums[1] += Math.acos(Math.cos(Math.toRadians(wind.observed(origin) - actual)));
        sums[2] += kind.holds(forecast.lower()[0][h], forecast.upper()[0][h], actual) ? 1 : 0;
      }
    }

    assertThat(wind.kinds.subList(300, 900)).containsOnly(kind);
    assertThat(sums[0] / sums[1]).isLessThan(0.9);
    assertThat(sums[2] / (576 * 24)).isBetween(0.85, 0.95);
    assertThat(published(wind.forecasts.subList(300, 900)))
        .allMatch(value -> value >= start && value <= start + 360);
    assertThat(wind.alerts).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"6.283185307179586, 0, 0.01", "6.283185307179586, -0.5, 0.05", "360, 0, 0.002"})
  void aHeadingThatOftenPassesTheSeamIsFoundEarlyInEitherUnit(
      double turn, double start, double spread) {
    ChannelKind kind = ChannelKind.angle(start * turn, (start + 1) * turn);
    double[] sway = {0};
    Sensor heading =
        Sensor.even(
            10,
            500,
            k -> {
              sway[0] = 0.6 * sway[0] + spread * random.nextGaussian();
              return turn * (start + (1 + sway[0]) % 1);
            });
    double[] sums = new double[3];
    for (int origin = 150; origin < 476; origin++) {
      Forecast forecast = heading.forecasts.get(origin);
      for (int h = 0; h < 24; h++) {
        double actual = heading.observed(origin + 1 + h);
        sums[0] += Math.abs(Math.IEEEremainder(forecast.values()[0][h] - actual, turn));
        sums[1] += Math.abs(Math.IEEEremainder(heading.observed(origin) - actual, turn));
        sums[2] += kind.holds(forecast.lower()[0][h], forecast.upper()[0][h], actual) ? 1 : 0;
      }
    }

    assertThat(heading.kinds.subList(60, 500)).containsOnly(kind);
    assertThat(sums[0] / sums[1]).isLessThan(1);
    assertThat(sums[2] / (326 * 24)).isBetween(0.85, 0.97);
    assertThat(published(heading.forecasts.subList(60, 500)))
        .allMatch(value -> value >= kind.min() && value <= kind.max());
  }

  @ParameterizedTest
  @CsvSource({"24", "6400"})
  void aDeclaredAngleMayHaveAnyTurn(double turn) {
    Settings settings = Settings.DEFAULTS.withKinds(Map.of("a", ChannelKind.angle(0, turn)));
    Sensor shaft =
        Sensor.even(settings, 1, 400, k -> turn * ((0.037 * k + (k < 350 ? 0 : 0.25)) % 1));

    assertThat(shaft.path(300)[23]).isCloseTo(shaft.observed(324), within(turn / 500));
    assertThat(shaft.alerts).first().matches(alert -> alert.sequence() == 350);
  }

  @Test
  void numbersThatHappenToSpanTwoPiAreNoAngles() {
    for (IntToDoubleFunction value :
        List.<IntToDoubleFunction>of(
            k -> k % 7,
            k -> k % 13 / 2.0,
            k -> Math.max(-3.14, Math.min(3.14, 1.5 * random.nextGaussian())))) {
      assertThat(Sensor.even(60, 800, value).kinds)
          .noneMatch(kind -> kind.type() == ChannelKind.Type.ANGLE);
    }
  }

  @Test
  void aShaftThatTurnsSteadilyIsFollowedRoundAndASuddenTurnAlerts() {
    Sensor shaft = Sensor.even(1, 600, k -> (k * 13.7 + (k < 550 ? 0 : 90)) % 360);

    assertThat(shaft.path(500)[23]).isCloseTo(shaft.observed(524), within(0.5));
    assertThat(shaft.alerts)
        .filteredOn(alert -> alert.sequence() > 400)
        .first()
        .matches(alert -> alert.sequence() == 550);
  }

  @Test
  void anErrorCodeDoesNotUndoAnAngleButOtherValuesDo() {
    Sensor vane =
        Sensor.even(
            600,
            700,
            k ->
                k % 100 == 99
                    ? -1
                    : k < 650 ? (360 + 20 * random.nextGaussian()) % 360 : 300 + 10 * (k - 650));

    assertThat(vane.kinds.subList(90, 650)).containsOnly(ChannelKind.ANGLE);
    assertThat(vane.kinds.subList(662, 700)).doesNotContain(ChannelKind.ANGLE);
  }

  @Test
  void aLoadThatIsOffOrNear360IsNoAngle() {
    Sensor load = Sensor.even(60, 600, k -> k % 30 < 15 ? 0 : 352 + 7 * random.nextDouble());

    assertThat(load.kinds).noneMatch(kind -> kind.type() == ChannelKind.Type.ANGLE);
  }

  @Test
  void theForecastOfAStateIsItsProbability() {
    IntToDoubleFunction chance = k -> k % 24 < 12 ? 0.8 : 0.1;
    Sensor pump =
        Sensor.even(3600, 3000, k -> random.nextDouble() < chance.applyAsDouble(k) ? 1 : 0);

    assertThat(pump.kinds.subList(30, 3000)).containsOnly(ChannelKind.STATE);
    assertThat(published(pump.forecasts.subList(30, 3000)))
        .allMatch(value -> value >= 0 && value <= 1);
    assertThat(pump.rms(0, 2000, seconds -> chance.applyAsDouble((int) (seconds / 3600))))
        .isLessThan(0.13);
  }

  @Test
  void aStateThatTakesAThirdValueIsNone() {
    Sensor gear = Sensor.even(60, 200, k -> k / 10 % (k < 100 ? 2 : 3));

    assertThat(gear.kinds.get(99)).isEqualTo(ChannelKind.STATE);
    assertThat(gear.kinds.subList(110, 200)).doesNotContain(ChannelKind.STATE);
  }
}
