package dev.prone.forecast.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.prone.forecast.Accuracy;
import dev.prone.forecast.Alert;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.Prediction;
import dev.prone.format.state.StateCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Intervals and accuracy, on forecasts whose errors are known in closed form. */
class MonitorTest {
  private static final double NORMAL_90 = 1.645;

  private final Random random = new Random(1);
  private Monitor monitor = new Monitor(Settings.DEFAULTS);
  private long sequence;

  private List<Alert> observe(int steps, double[] observed, double[][] paths) {
    Prediction prediction =
        new Prediction(
            Snapshot.numbered(observed.length), false, observed, paths, Forecast.Status.READY);
    return monitor.observe(
        new Monitor.Step(
            sequence,
            sequence,
            new Time.Plain((double) sequence++),
            1,
            steps,
            List.of(),
            false,
            false,
            false),
        prediction);
  }

  /** One channel, forecast to stay at {@code level}. */
  private List<Alert> observe(double value, double level, int horizon) {
    return observe(1, new double[] {value}, new double[][] {flat(level, horizon)});
  }

  private static double[] flat(double level, int horizon) {
    double[] path = new double[horizon];
    Arrays.fill(path, level);
    return path;
  }

  private double halfWidth(int index) {
    return (monitor.bands().paths()[Bands.UPPER][0][index]
            - monitor.bands().paths()[Bands.LOWER][0][index])
        / 2;
  }

  private void noise(int readings) {
    for (int t = 0; t < readings; t++) {
      observe(random.nextGaussian(), 0, 24);
    }
  }

  /** The share of values within the one-step interval, of those that {@code counts} picks. */
  private double coverage(IntToDoubleFunction signal, IntPredicate counts) {
    int hits = 0;
    int values = 0;
    for (int t = 0; t < 12_000; t++) {
      double value = signal.applyAsDouble(t);
      if (t > 1000 && counts.test(t)) {
        values++;
        hits += Math.abs(value) <= halfWidth(0) ? 1 : 0;
      }
      observe(value, 0, 1);
    }
    return (double) hits / values;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.9, 0.99})
  void intervalsHoldTheShareAskedForOfHeavyTailedErrors(double share) {
    monitor.adjust(Settings.DEFAULTS.withCoverage(share));
    assertThat(coverage(t -> random.nextGaussian() * Math.exp(random.nextGaussian()), t -> true))
        .isCloseTo(share, within(0.01));
  }

  @Test
  void intervalsCatchUpSoonAfterTheNoiseGrowsTenfold() {
    IntToDoubleFunction signal = t -> random.nextGaussian() * (t % 600 < 300 ? 1 : 10);
    assertThat(coverage(signal, t -> t % 600 >= 310 && t % 600 < 350)).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @CsvSource({"24, 6000, 20", "100, 30000, 20"})
  void bandsOfARandomWalkGrowAsTheRootOfTheStep(int horizon, int readings, int percent) {
    double walk = 0;
    double near = 0;
    double far = 0;
    for (int t = 0; t < readings; t++) {
      walk += random.nextGaussian();
      observe(walk, walk, horizon);
      near += t < readings / 2 ? 0 : halfWidth(0) * 2 / readings;
      far += t < readings / 2 ? 0 : halfWidth(horizon - 1) * 2 / readings;
    }
    assertThat(near).isCloseTo(NORMAL_90, withinPercentage(10));
    assertThat(far).isCloseTo(NORMAL_90 * Math.sqrt(horizon), withinPercentage(percent));
    assertThat(monitor.accuracy().ratioByStep()).hasSize(horizon);
    assertThat(monitor.accuracy().ratio()).isEqualTo(1);
  }

  @Test
  void bandsAreUnknownAtFirstAndReachEveryStepAfterAHandfulOfErrors() {
    noise(1);
    assertThat(halfWidth(0)).isNaN();
    assertThat(monitor.accuracy().ratio()).isNaN();
    assertThat(StateCodec.encode(monitor.save()).length).isLessThan(100);
    noise(6);
    assertThat(halfWidth(0)).isPositive();
    assertThat(halfWidth(23)).isPositive();
  }

  @Test
  void theMeanOfWhiteNoiseHasHalfTheSquaredErrorOfItsLastValue() {
    noise(1999);
    Accuracy accuracy = monitor.accuracy();
    assertThat(accuracy.error()[0]).isCloseTo(1, within(0.07));
    assertThat(accuracy.lastValueError()[0]).isCloseTo(Math.sqrt(2), within(0.1));
    assertThat(accuracy.ratio()).isCloseTo(0.5, within(0.02));
    assertThat(accuracy.ratioByStep()[23]).isCloseTo(0.5, within(0.05));
    assertThat(accuracy.coverage()[0]).isCloseTo(0.9, within(0.02));
  }

  @Test
  void skippedStepsMoveTheTargetsAndABreakDropsThem() {
    double ramp = 0;
    for (int t = 0; t < 300; t++) {
      int steps = random.nextInt(5);
      ramp += steps == 0 ? 50 : steps;
      observe(steps, new double[] {ramp}, new double[][] {{ramp + 1, ramp + 2, ramp + 3}});
    }
    assertThat(monitor.accuracy().error()[0]).isCloseTo(0, within(1e-5));
    assertThat(monitor.accuracy().lastValueError()[0]).isBetween(1.0, 3.0);
  }

  @Test
  void sparseDeadConstantAndAddedChannelsAreEachScoredOnWhatTheyHave() {
    for (int t = 0; t < 2999; t++) {
      double sparse = t % 6 == 0 ? random.nextGaussian() : Double.NaN;
      double dead = t < 100 ? random.nextGaussian() : Double.NaN;
      double[] observed =
          Arrays.copyOf(new double[] {sparse, dead, 7, random.nextGaussian()}, t < 500 ? 3 : 4);
      double[][] paths = {flat(0, 8), flat(0, 8), flat(7, 8), flat(0, 8)};
      observe(1, observed, Arrays.copyOf(paths, observed.length));
    }
    Accuracy accuracy = monitor.accuracy();
    assertThat(accuracy.channels()).containsExactly("x0", "x1", "x2", "x3");
    assertThat(accuracy.coverage()[0]).isCloseTo(0.9, within(0.04));
    assertThat(accuracy.error()[1]).isNaN();
    assertThat(monitor.bands().paths()[Bands.UPPER][2]).containsOnly(7);
    assertThat(accuracy.coverage()[3]).isCloseTo(0.9, within(0.03));
    assertThat(accuracy.ratio()).isCloseTo(0.5, within(0.07));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 10, 600})
  void oneHugeSpikeSpoilsNeitherBandsNorAccuracy(int at) {
    noise(at);
    observe(1e12, 1e12, 24);
    noise(150);
    assertThat(halfWidth(0)).isBetween(0.8, 4.0);
    assertThat(halfWidth(23)).isBetween(0.8, 4.0);
    assertThat(monitor.accuracy().error()[0]).isBetween(0.8, 1.2);
  }

  @ParameterizedTest
  @CsvSource({"1e9, 1e-3", "0, 1e-100", "-1e120, 1e115"})
  void bandsDoNotDependOnUnitsOrOffsets(double offset, double unit) {
    noise(100);
    double plain = halfWidth(5);
    monitor = new Monitor(Settings.DEFAULTS);
    sequence = 0;
    random.setSeed(1);
    for (int t = 0; t < 100; t++) {
      observe(offset + unit * random.nextGaussian(), offset, 24);
    }
    assertThat(halfWidth(5) / unit).isCloseTo(plain, withinPercentage(1));
  }

  @Test
  void aNewHorizonOrCoverageKeepsWhatWasLearned() {
    noise(1000);
    double before = halfWidth(3);
    monitor.adjust(Settings.DEFAULTS.withCoverage(0.5));
    observe(0.8, 0, 4);
    assertThat(halfWidth(3) / before).isBetween(0.3, 0.5);
    observe(-0.8, 0, 100);
    assertThat(halfWidth(99)).isPositive();
    assertThat(monitor.accuracy().ratio()).isCloseTo(0.5, within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"24, 23000", "10000, 400000"})
  void savedStateStaysSmall(int horizon, int bytes) {
    double[] path = flat(0, horizon);
    for (int t = 0; t < 1000; t++) {
      observe(1, random.doubles(3).toArray(), new double[][] {path, path, path});
    }
    assertThat(StateCodec.encode(monitor.save()).length).isLessThan(bytes);
  }

  @Test
  void aMonitorRestoredAfterEveryReadingGoesOnBitForBit() {
    List<Object> undisturbed = eventfulRun(false);
    assertThat(undisturbed.toString()).contains("SURPRISE", "CHANGE", "STUCK");
    assertThat(eventfulRun(true)).isEqualTo(undisturbed);
  }

  private List<Object> eventfulRun(boolean restoring) {
    monitor = new Monitor(Settings.DEFAULTS);
    sequence = 0;
    random.setSeed(2);
    List<Object> seen = new ArrayList<>();
    for (int t = 0; t < 900; t++) {
      double first = t == 300 ? 1e12 : random.nextGaussian() + (t > 500 ? 5 : 0);
      double second = t % 7 == 0 ? Double.NaN : t > 700 && t < 800 ? 1 : random.nextGaussian();
      int steps = t % 97 == 0 ? 0 : t % 13 == 0 ? 2 : 1;
      seen.add(
          observe(
              steps, new double[] {first, second}, new double[][] {flat(0, 60), flat(0.1, 60)}));
      Bands bands = monitor.bands();
      seen.add(
          Arrays.deepHashCode(
              new double[][][] {bands.paths()[Bands.LOWER], bands.paths()[Bands.UPPER]}));
      if (restoring) {
        monitor =
            Monitor.restore(
                Settings.DEFAULTS, StateCodec.decode(StateCodec.encode(monitor.save())));
      }
      seen.add(List.of(monitor.openAlerts(), monitor.accuracy().ratio()));
    }
    return seen;
  }

  @Test
  void theErrorsOfWarmingUpAreSoonForgotten() {
    for (int t = 0; t < 60; t++) {
      observe(random.nextGaussian(), 10, 24);
    }
    noise(240);
    assertThat(monitor.accuracy().error()[0]).isBetween(0.8, 1.2);
  }
}
