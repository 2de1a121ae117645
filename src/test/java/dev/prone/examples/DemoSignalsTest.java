package dev.prone.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.Alert;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Patterns;
import dev.prone.forecast.Reading;
import dev.prone.format.Configuration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class DemoSignalsTest {
  /** The first minute of one signal, as the learner takes it. */
  private static final class Minute {
    final Learner learner;
    final List<Forecast> forecasts = new ArrayList<>();
    final List<Alert> alerts = new ArrayList<>();
    final List<Integer> publishedOrders = new ArrayList<>();
    final List<Reading> readings;

    Minute(String stream) {
      learner = new Learner(DemoSignals.configure(Configuration.DEFAULTS).settingsFor(stream));
      readings =
          DemoSignals.all(Instant.parse("2026-03-01T12:00:00Z")).stream()
              .filter(signal -> signal.stream().equals(stream))
              .findFirst()
              .orElseThrow()
              .readings()
              .limit(at(60))
              .toList();
      int order = 0;
      for (Reading reading : readings) {
        Outcome outcome = learner.accept(reading);
        forecasts.add(outcome.forecast());
        alerts.addAll(outcome.alerts());
        if (outcome.refresh() != null) {
          order = outcome.refresh().model().patterns().map(Patterns::order).orElse(0);
        }
        publishedOrders.add(order);
      }
    }

    /** Of the forecasts made between two seconds: squared error over that of the last value. */
    double errorRatio(int from, int to) {
      ChannelKind kind = learner.kinds().get(0);
      double error = 0;
      double lastValueError = 0;
      for (int origin = at(from); origin < at(to); origin++) {
        double[] path = forecasts.get(origin).values()[0];
        for (int step = 0; step < path.length; step++) {
          double truth = readings.get(origin + step + 1).values()[0];
          error += Math.pow(kind.difference(path[step], truth), 2);
          lastValueError += Math.pow(kind.difference(readings.get(origin).values()[0], truth), 2);
        }
      }
      return error / lastValueError;
    }
  }

  private static int at(int second) {
    return (int) (second * DemoSignals.READINGS_PER_SECOND);
  }

  @Test
  void theLorenzForecastLocksOn() {
    Minute lorenz = new Minute("lorenz");

    assertThat(lorenz.errorRatio(0, 10)).isGreaterThan(0.05);
    assertThat(lorenz.errorRatio(40, 58)).isLessThan(0.005);
    assertThat(lorenz.alerts).hasSizeLessThanOrEqualTo(2);
  }

  @Test
  void thePlantsDailyCycleIsLearned() {
    Minute plant = new Minute("plant");

    assertThat(plant.learner.diagnose().orElseThrow().periods())
        .anySatisfy(steps -> assertThat(steps).isCloseTo(48, within(0.5)));
    assertThat(plant.errorRatio(30, 58)).isLessThan(0.01);
    assertThat(plant.alerts).hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void thePumpsChangeRaisesAnAlertAndIsRelearned() {
    Minute pump = new Minute("pump");
    int change = (int) (DemoSignals.PUMP_CHANGE / DemoSignals.READINGS_PER_SECOND);

    assertThat(pump.errorRatio(change - 12, change - 2)).isLessThan(0.01);
    assertThat(pump.errorRatio(change, change + 3)).isGreaterThan(0.2);
    assertThat(pump.errorRatio(50, 58)).isLessThan(0.03);
    assertThat(pump.alerts)
        .hasSizeLessThanOrEqualTo(3)
        .anyMatch(alert -> alert.kind() == Alert.Kind.CHANGE)
        .allMatch(alert -> alert.sequence() >= at(change) && alert.sequence() < at(change + 10));
    assertThat(pump.learner.openAlerts()).isEmpty();
    assertThat(pump.publishedOrders.subList(at(10), at(change))).containsOnly(2);
    assertThat(pump.publishedOrders.subList(at(change + 15), at(60))).containsOnly(4);
  }

  @Test
  void theMeterIsFoundToBeACounterAndIsNotForecastToFall() {
    Minute meter = new Minute("meter");

    assertThat(meter.learner.kinds())
        .extracting(ChannelKind::type)
        .containsExactly(ChannelKind.Type.COUNTER);
    assertThat(meter.errorRatio(30, 58)).isLessThan(0.02);
    for (Forecast forecast : meter.forecasts.subList(at(20), at(60))) {
      assertThat(forecast.values()[0]).isSorted();
      assertThat(forecast.lower()[0][0]).isGreaterThanOrEqualTo(forecast.observed()[0]);
    }
    assertThat(meter.alerts).hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void theVaneIsFoundToBeAnAngleAndIsForecastThroughNorth() {
    Minute vane = new Minute("vane");

    assertThat(vane.learner.kinds()).containsExactly(ChannelKind.ANGLE);
    assertThat(vane.errorRatio(30, 58)).isLessThan(0.03);
    assertThat(
            vane.forecasts.subList(at(20), at(60)).stream()
                .flatMapToDouble(each -> Arrays.stream(each.values()[0])))
        .allMatch(degrees -> degrees >= 0 && degrees <= 360)
        .noneMatch(degrees -> degrees > 90 && degrees < 250);
    assertThat(vane.alerts).hasSizeLessThanOrEqualTo(1);
  }

  @Test
  void theTankIsWarnedOfOnceBeforeEachTimeThatItOverfills() {
    Minute tank = new Minute("tank");
    List<Alert> warnings =
        tank.alerts.stream().filter(alert -> alert.kind() == Alert.Kind.LIMIT).toList();

    assertThat(warnings).hasSize(4).isEqualTo(tank.alerts);
    assertThat(tank.publishedOrders.subList(at(12), at(60))).containsOnly(4);
    assertThat(tank.learner.model().orElseThrow().patterns().orElseThrow().summary())
        .isEqualTo("two cycles, of 7 days and 24 h");
    // The last one is of a time after this minute.
    for (Alert warning : warnings.subList(0, 3)) {
      long lead =
          tank.readings.stream()
              .skip(warning.sequence())
              .takeWhile(reading -> reading.values()[0] <= 95)
              .count();
      assertThat(lead).isBetween(12L, (long) at(3));
    }
  }
}
