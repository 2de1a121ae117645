package dev.prone.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.format.StateFormat;
import dev.prone.release.Release;
import java.io.IOException;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A release learns a long history as a library, and this build goes on from the state it wrote. */
@ParameterizedClass
@EnumSource(Release.class)
class UpgradeAccuracyIT {
  private static final String SETTINGS =
      """
      defaults: {horizon: 12}
      streams:
        - {match: "*valve", controls: [valve], horizon: 3}
      """;

  private static final int SCORED = 500;
  private static final int DRAWS = 10;

  /** A Monday's first second. */
  private static final long START = 1_767_571_200;

  private static URLClassLoader classes;

  UpgradeAccuracyIT(Release unused) {}

  /**
   * @param inputs of which the last {@link #SCORED} come after the upgrade
   * @param turn after which its values repeat; infinite unless it is an angle
   */
  record Signal(String name, List<String> inputs, double turn) {
    static Signal of(String name, Duration step, int history, IntFunction<String> values) {
      return new Signal(
          name,
          IntStream.range(0, history + SCORED)
              .mapToObj(
                  i -> "{\"time\":" + (START + i * step.toSeconds()) + "," + values.apply(i) + "}")
              .toList(),
          Double.POSITIVE_INFINITY);
    }

    Signal inDegrees() {
      return new Signal(name, inputs, 360);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  @BeforeParameterizedClassInvocation
  static void load(Release release) throws IOException {
    classes = release.built().classLoader();
  }

  @AfterParameterizedClassInvocation
  static void unload() throws IOException {
    classes.close();
  }

  @ParameterizedTest
  @MethodSource("signals")
  void theNextReadingsAreForecastAsWellAsByTheRelease(Signal signal)
      throws ReflectiveOperationException {
    Continuation continued = continued(signal);

    continued.assertUnbroken();
    continued.assertIntervalsGoOn();
    continued.assertAsAccurate(signal.turn);
  }

  /** A total's errors add up, so one draw of its noise says little. */
  @Test
  void aMetersTotalIsForecastAsWellOverManyDraws() throws ReflectiveOperationException {
    double mean = 0;
    for (int draw = 1; draw <= DRAWS; draw++) {
      Random random = new Random(draw);
      double[] total = {5000};
      Signal meter =
          Signal.of(
              "a meter",
              Duration.ofHours(1),
              3000,
              i -> value("kwh", total[0] += office(i, 24, random)));
      mean += continued(meter).errorRatio(meter.turn) / DRAWS;
    }
    assertThat(mean).isLessThan(1.05);
  }

  private static Continuation continued(Signal signal) throws ReflectiveOperationException {
    int stored = signal.inputs.size() - SCORED;
    List<String> next = signal.inputs.subList(stored, signal.inputs.size());
    @SuppressWarnings("unchecked")
    var released =
        (Map.Entry<byte[], List<String>>)
            classes
                .loadClass(StoredRun.class.getName())
                .getMethod("of", String.class, String.class, List.class, List.class)
                .invoke(null, SETTINGS, signal.name, signal.inputs.subList(0, stored), next);

    List<String> forecasts =
        Signals.forecasts(signal.name, StateFormat.read(released.getKey()), next);

    return Continuation.of(signal.name, next, released.getValue(), forecasts);
  }

  static Stream<Signal> signals() {
    Random random = new Random(1);
    Duration hour = Duration.ofHours(1);
    Duration quarter = Duration.ofMinutes(15);
    double[] totals = {5000, 0};
    double[] leader = new double[3];
    double[] level = {0};
    double[] valve = new double[2000];
    Random hand = new Random(2);
    Arrays.setAll(
        valve, i -> i == 0 || hand.nextInt(6) == 0 ? hand.nextInt(100) / 100.0 : valve[i - 1]);
    return Stream.of(
        Signal.of("a week of hours", hour, 3000, i -> value("kw", office(i, 24, random))),
        // Its week is longer than the 512 steps that the releases kept one by one.
        Signal.of(
            "a week of quarter hours", quarter, 4400, i -> value("kw", office(i, 96, random))),
        Signal.of("a counter", hour, 3000, i -> value("kwh", totals[0] += office(i, 24, random))),
        Signal.of(
            "a counter that has been reset",
            quarter,
            3000,
            i -> {
              totals[1] = (i % 1300 == 0 ? 0 : totals[1]) + office(i, 96, random);
              return value("kwh", totals[1]);
            }),
        Signal.of(
                "an angle",
                hour,
                1500,
                i ->
                    value(
                        "wind",
                        (360 + 60 * Math.sin(2 * Math.PI * i / 24) + 5 * random.nextGaussian())
                            % 360))
            .inDegrees(),
        Signal.of(
            "a channel that follows another",
            hour,
            1500,
            i -> {
              System.arraycopy(leader, 0, leader, 1, 2);
              leader[0] = 0.8 * leader[1] + random.nextGaussian();
              return value("a", leader[0])
                  + ","
                  + value("b", leader[2] + 0.05 * random.nextGaussian());
            }),
        Signal.of(
            "a level that follows a valve",
            hour,
            1000,
            i -> {
              level[0] += 0.2 * (valve[i] - level[0]) + 0.02 * random.nextGaussian();
              String plan =
                  ",\"plan\":{\"valve\":"
                      + Arrays.toString(Arrays.copyOfRange(valve, i + 1, i + 4))
                      + "}";
              return "\"values\":{"
                  + value("level", level[0])
                  + ","
                  + value("valve", valve[i])
                  + "}"
                  + (i % 4 == 0 ? "" : plan);
            }));
  }

  /** The load of a building that is used on weekdays. */
  private static double office(int step, int perDay, Random random) {
    double hour = 24.0 * (step % perDay) / perDay;
    boolean open = step / perDay % 7 < 5 && hour >= 7.5 && hour < 18;
    return 10 + 2 * Math.sin(2 * Math.PI * hour / 24) + (open ? 20 : 0) + random.nextGaussian();
  }

  private static String value(String channel, double value) {
    return String.format(Locale.ROOT, "\"%s\":%.3f", channel, value);
  }
}
