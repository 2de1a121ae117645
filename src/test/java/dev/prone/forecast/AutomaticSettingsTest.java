package dev.prone.forecast;

import static dev.prone.forecast.Replay.reading;
import static dev.prone.forecast.Replay.rows;
import static dev.prone.forecast.Replay.series;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.automatic.AutomaticForecaster;
import dev.prone.forecast.shared.Footprint;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.time.TimedRow;
import dev.prone.format.StateFormat;
import dev.prone.regression.Memory;
import dev.prone.regression.Sparse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The automatic forecaster's settings, its reported model and its size. */
class AutomaticSettingsTest {
  private final Random random = new Random(3);

  /** a' = 0.5a + 0.3b + 10 and b' = 0.8b, both with noise. */
  private List<Reading> coupled(int count) {
    double[] s = {20, 0};
    return rows(
        count,
        k -> {
          s[0] = 0.5 * s[0] + 0.3 * s[1] + 10 + 0.01 * random.nextGaussian();
          s[1] = 0.8 * s[1] + random.nextGaussian();
          return s.clone();
        });
  }

  @Test
  void theReportedModelIsAnOrdinaryOneInTheUnitsOfTheData() {
    List<Reading> readings = coupled(1500);
    Model model = new Replay(readings).model();
    double[] last = readings.get(1499).values();

    assertThat(model.member()).isEqualTo("joint linear");
    assertThat(model.trialNames()).containsExactly("1", "a", "b");
    assertThat(Arrays.stream(model.k()).mapToDouble(row -> row[0]).toArray())
        .containsExactly(new double[] {10, 0.5, 0.3}, within(0.05));
    assertThat(model.solution().residuals()[1]).isCloseTo(1, within(0.1));
    assertThat(model.forecast(readings, 1).values()[0][0])
        .isCloseTo(0.5 * last[0] + 0.3 * last[1] + 10, within(0.02));
  }

  @Test
  void modesKeepTheirSigns() {
    Learner learner = new Learner(Settings.DEFAULTS);
    double[] before = null;
    for (Reading reading : coupled(1000)) {
      Diagnostics refreshed = learner.accept(reading).refresh();
      if (refreshed != null && learner.accepted() > 100) {
        double[] mode = refreshed.model().solution().modes().right()[1];
        assertThat(before == null ? 1 : mode[0] * before[0] + mode[1] * before[1])
            .isGreaterThan(0.9);
        before = mode;
      }
    }
  }

  @Test
  void delaysRankRidgeAndSparseShapeTheReportedModel() {
    List<Reading> readings = coupled(600);
    Settings defaults = Settings.DEFAULTS;

    assertThat(new Replay(defaults.withDelays(4), readings).model().trialNames()).hasSize(11);
    assertThat(new Replay(defaults.withRank(1), readings).model().rank()).isEqualTo(1);
    assertThat(new Replay(defaults.withRidge(1e6), readings).model().k()[2][1])
        .isCloseTo(0, within(1e-3));
    double[][] sparse =
        new Replay(defaults.withSparse(new Sparse.Stlsq(0.2)), readings).model().k();
    assertThat(sparse[1][1]).isZero();
    assertThat(sparse[2][1]).isCloseTo(0.8, within(0.1));
  }

  @Test
  void tooManyDelaysAreRefused() {
    Learner learner = new Learner(Settings.DEFAULTS.withDelays(9000));

    assertThatThrownBy(() -> learner.accept(reading(null, 1, 2))).hasMessageContaining("9000");
  }

  @Test
  void aShortMemoryForgetsOldDynamics() {
    List<Reading> readings = series(900, k -> Math.cos((k < 600 ? 0.3 : 0.7) * k));
    Model model =
        new Replay(Settings.DEFAULTS.withMemory(new Memory.Window(100)), readings).model();

    assertThat(model.equations()).containsExactly("a[+1] = 1.52968*a - a[-1]");
  }

  @Test
  void aNewHorizonKeepsWhatWasLearned() {
    Learner learner =
        new Replay(Settings.DEFAULTS.withHorizon(1), series(300, k -> Math.cos(0.3 * k))).learner;
    learner.reconfigure(Settings.DEFAULTS.withHorizon(10_000));

    double[] path = learner.accept(reading(null, Math.cos(90))).forecast().values()[0];

    assertThat(path).hasSize(10_000);
    assertThat(path[99]).isCloseTo(Math.cos(0.3 * 400), within(1e-3));
    assertThat(path[9999]).isCloseTo(Math.cos(0.3 * 10_300), within(0.05));
  }

  @Test
  void controlsFollowThePlanAndThenAreHeld() {
    double[] y = {0};
    List<Reading> readings =
        new ArrayList<>(
            rows(
                300,
                k -> {
                  double u = random.nextDouble();
                  y[0] = 0.8 * y[0] + 2 * u;
                  return new double[] {u, y[0]};
                }));
    y[0] = 0.8 * y[0] + 1;
    readings.add(reading(null, 0.5, y[0]).withPlan(Map.of("a", new double[] {0.1, 3})));
    Replay replay = new Replay(Settings.DEFAULTS.withControls(List.of("a")), readings);

    assertThat(replay.last().channels()).containsExactly("b");
    assertThat(replay.model().equations()).containsExactly("b[+1] = 0.8*b + 2*a[+1]");
    for (int h = 0; h < 24; h++) {
      y[0] = 0.8 * y[0] + 2 * (h == 0 ? 0.1 : 3);
      assertThat(replay.last().values()[0][h]).isCloseTo(y[0], within(1e-3));
    }
  }

  @Test
  void pairsOfACubicMapReportThatMap() {
    List<Pair> pairs =
        random
            .doubles(200, -1.5, 1.5)
            .mapToObj(x -> new Pair(new double[] {x}, new double[] {2.5 * x - x * x * x}, 1))
            .toList();
    Replay replay = new Replay(pairs);
    double x = pairs.get(199).y()[0];

    assertThat(replay.model().member()).isEqualTo("joint polynomial");
    assertThat(replay.model().equations()).containsExactly("x0[+1] = 2.5*x0 - x0^3");
    for (int h = 0; h < 4; h++) {
      x = 2.5 * x - x * x * x;
      assertThat(replay.last().values()[0][h]).isCloseTo(x, within(1e-4));
    }
    assertThat(Replay.copy(replay.learner).accept(pairs.get(0)).forecast().values())
        .isDeepEqualTo(replay.learner.accept(pairs.get(0)).forecast().values());
  }

  @Test
  void pairsCountByTheirWeightsButNotWithASpike() {
    List<Pair> pairs = new ArrayList<>();
    for (double x : random.doubles(500, -1, 1).toArray()) {
      pairs.add(new Pair(new double[] {x}, new double[] {0.9 * x}, 3));
      pairs.add(new Pair(new double[] {x}, new double[] {0.5 * x}, 1));
    }
    pairs.add(100, new Pair(new double[] {0.5}, new double[] {1e12}, 1));

    assertThat(new Replay(pairs).model().next(0.5)[0]).isCloseTo(0.4, within(0.002));
  }

  private static List<Reading> waves(int count, int channels) {
    return rows(
        count,
        k ->
            IntStream.range(0, channels)
                .mapToDouble(c -> Math.sin((0.1 + 0.002 * c) * k + c))
                .toArray());
  }

  @Test
  void aWideStreamIsLearnedInGroupsAtLinearCost() {
    Replay narrow = new Replay(waves(120, 20));
    Replay wide = new Replay(waves(120, 200));

    assertThat(wide.ratio(199, 80)).isLessThan(0.01);
    assertThat(wide.learner.bytes()).isLessThan(12 * narrow.learner.bytes());
    assertThat(wide.model().k()).hasDimensions(201, 200);
    assertThat(wide.model().singularValues()).hasSizeLessThanOrEqualTo(32);
  }

  @Test
  void threeChannelsStoreAtMost120KilobytesAfter40000StepsOfFiveMinutes() {
    Learner learner = new Learner(Settings.DEFAULTS);
    for (int k = 0; k < 40_500; k++) {
      learner.accept(reading(Replay.at(300L * k), random.doubles(3).toArray()));
      if (k >= 40_000 && k % 50 == 0) {
        assertThat(StateFormat.write(learner).length).isLessThanOrEqualTo(120_000);
      }
    }
  }

  @Test
  void stateIsSmallAtFirstAndStaysBounded() {
    List<String> names = List.of("a", "b", "c");
    Forecaster forecaster = AutomaticForecaster.create(Settings.DEFAULTS, names, false);
    for (int k = 0; k < 5000; k++) {
      forecaster.learn(
          new TimedRow(random.doubles(3).toArray(), Math.min(k, 1), Double.NaN, false, 1));
      forecaster.predict(Map.of());
      assertThat(Footprint.of(forecaster)).isLessThan(k == 0 ? 10_000 : 160_000);
    }
  }
}
