package dev.prone.examples;

import dev.prone.forecast.ChannelLimit;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.format.Configuration;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The demo's endless signals. At its pace they tell their stories within a minute. */
public final class DemoSignals {
  public static final double READINGS_PER_SECOND = 20;

  /**
   * The pump changes its ways after this many readings, and changes back after three times more.
   */
  static final int PUMP_CHANGE = 600;

  private static final Duration HALF_HOUR = Duration.ofMinutes(30);

  private static final int TANK_HORIZON = 48;
  private static final double LORENZ_STEP = 0.03;
  private static final int LORENZ_SUBSTEPS = 15;

  /** A stream, and its readings in order. */
  public record Signal(String stream, Stream<Reading> readings) {}

  private DemoSignals() {}

  public static List<Signal> all(Instant now) {
    return List.of(
        signal("lorenz", lorenz()),
        signal("meter", meter(now.truncatedTo(ChronoUnit.DAYS))),
        signal("plant", plant(now.truncatedTo(ChronoUnit.DAYS))),
        signal("pump", pump(now)),
        signal("tank", tank(now.truncatedTo(ChronoUnit.DAYS))),
        signal("vane", vane(now.truncatedTo(ChronoUnit.DAYS))));
  }

  /** Gives the tank its limit and time to see it coming, unless the user has configured limits. */
  public static Configuration configure(Configuration given) {
    Settings tank = given.settingsFor("tank");
    if (!tank.limits().isEmpty()) {
      return given;
    }
    Settings limited = tank.withLimits(Map.of("level", ChannelLimit.above(95)));
    boolean chosen =
        tank.horizonTime().isPresent() || tank.horizon() != Settings.DEFAULTS.horizon();
    return given.withStream("tank", chosen ? limited : limited.withHorizon(TANK_HORIZON));
  }

  private static Signal signal(String stream, LongFunction<Reading> reading) {
    return new Signal(stream, LongStream.iterate(0, step -> step + 1).mapToObj(reading));
  }

  /** Chaos, which the forecast locks on to. */
  private static LongFunction<Reading> lorenz() {
    List<String> channels = List.of("x", "y", "z");
    double[][] state = {{-6, -9, 20}};
    return step -> {
      state[0] = Trajectories.advance(LorenzFlow::velocity, state[0], LORENZ_STEP, LORENZ_SUBSTEPS);
      return new Reading(new Time.Plain(rounded(step * LORENZ_STEP)), channels, state[0]);
    };
  }

  /**
   * A working day's load, and a temperature that trails it. A day passes in under three seconds.
   */
  private static LongFunction<Reading> plant(Instant midnight) {
    List<String> channels = List.of("load", "temperature");
    Random noise = new Random(1);
    double[] slow = {0, 45};

    return step -> {
      double day = timeOfDay(step);
      slow[0] = 0.95 * slow[0] + 2 * noise.nextGaussian();
      double load =
          420
              - 130 * Math.cos(day)
              - 45 * Math.cos(2 * day + 1)
              + slow[0]
              + 4 * noise.nextGaussian();
      slow[1] += 0.12 * (20 + 0.07 * load - slow[1]);
      Time time = halfHourly(midnight, step);
      return new Reading(
          time, channels, rounded(load), rounded(slow[1] + 0.08 * noise.nextGaussian()));
    };
  }

  /** A slow surge that a quick one joins, which raises an alert and takes the order from 2 to 4. */
  private static LongFunction<Reading> pump(Instant start) {
    List<String> channels = List.of("flow", "pressure");
    Random noise = new Random(2);
    return step -> {
      boolean worn = (step + 2 * PUMP_CHANGE) / (3 * PUMP_CHANGE) % 2 == 1;
      double slow = 2 * Math.PI * step / 40;
      double quick = worn ? Math.sin(2 * Math.PI * step / 11) : 0;
      double flow = 32 + 3 * Math.sin(slow) + 2.8 * quick + 0.06 * noise.nextGaussian();
      double pressure =
          4.2 + 0.5 * Math.cos(slow - 0.4) - 0.42 * quick + 0.012 * noise.nextGaussian();
      Instant time =
          start
              .truncatedTo(ChronoUnit.SECONDS)
              .plusMillis(Math.round(step * 1000 / READINGS_PER_SECOND));
      return new Reading(new Time.Dated(time), channels, rounded(flow), rounded(pressure));
    };
  }

  /** A house's energy meter, which is found to be a counter and then never forecast to fall. */
  private static LongFunction<Reading> meter(Instant midnight) {
    List<String> channels = List.of("energy");
    Random noise = new Random(3);
    double[] total = {250};
    return step -> {
      double day = timeOfDay(step);
      double use =
          0.05
              + 0.9 * Math.exp(4 * (Math.cos(day - 5) - 1))
              + 0.4 * Math.exp(8 * (Math.cos(day - 2) - 1));
      total[0] += use * Math.exp(0.2 * noise.nextGaussian());
      return new Reading(halfHourly(midnight, step), channels, rounded(total[0]));
    };
  }

  /** A tank that swings each day, and gains and loses over each week so that it overfills. */
  private static LongFunction<Reading> tank(Instant midnight) {
    List<String> channels = List.of("level");
    Random noise = new Random(5);
    return step -> {
      double day = timeOfDay(step);
      double level = 75 - 22 * Math.sin(day / 7) + 3 * Math.sin(day) + 0.15 * noise.nextGaussian();
      return new Reading(halfHourly(midnight, step), channels, rounded(level));
    };
  }

  /** A wind that swings through north twice a day, which is found to be an angle. */
  private static LongFunction<Reading> vane(Instant midnight) {
    List<String> channels = List.of("direction");
    Random noise = new Random(4);
    double[] gust = {0};
    return step -> {
      gust[0] = 0.7 * gust[0] + 4 * noise.nextGaussian();
      long tenths = Math.round(10 * (350 + 55 * Math.sin(timeOfDay(step)) + gust[0]));
      return new Reading(halfHourly(midnight, step), channels, Math.floorMod(tenths, 3600) / 10.0);
    };
  }

  private static Time halfHourly(Instant midnight, long step) {
    return new Time.Dated(midnight.plus(HALF_HOUR.multipliedBy(step)));
  }

  /** In radians, after so many half hours. */
  private static double timeOfDay(long step) {
    return 2 * Math.PI * step / Duration.ofDays(1).dividedBy(HALF_HOUR);
  }

  private static double rounded(double value) {
    return Math.rint(value * 1000) / 1000;
  }
}
