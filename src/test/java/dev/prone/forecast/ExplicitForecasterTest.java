package dev.prone.forecast;

import static dev.prone.forecast.Explicit.*;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Forecast.Status;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.StateFormat;
import dev.prone.regression.Memory;
import dev.prone.regression.Sparse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExplicitForecasterTest {
  private static final List<String> DRIVEN = List.of("u", "y");

  @Test
  void forecastsAChaoticMapByRelifting() {
    List<Reading> orbit = orbit(103, 0.3, Explicit::logistic);
    Forecast forecast = feed(new Learner(polynomial(2)), orbit.subList(0, 100));
    double[] truth = orbit.stream().skip(100).mapToDouble(r -> r.values()[0]).toArray();
    assertThat(forecast.status()).isEqualTo(Status.READY);
    assertThat(forecast.values()[0]).containsExactly(truth, within(1e-11));
  }

  @Test
  void readsTheStateBackFromScaledTestObservables() {
    Part legendre = new Part.Legendre(2, false, List.of(new Part.Interval(0, 1)));
    Learner learner = new Learner(polynomial(2).withTest(List.of(legendre)));
    Forecast forecast = feed(learner, orbit(100, 0.3, Explicit::logistic));
    assertThat(forecast.observables()).isFalse();
    assertThat(forecast.values()[0][1])
        .isCloseTo(logistic(logistic(forecast.observed()[0])), within(1e-11));
  }

  @Test
  void testObservablesWithoutTheStateAreForecastOneStep() {
    Settings settings = terms("x^2").withTest(List.of(new Part.Terms(List.of("x^2"))));
    Forecast forecast = feed(new Learner(settings), orbit(20, 5, x -> 0.9 * x));
    assertThat(forecast.observables()).isTrue();
    assertThat(forecast.channels()).containsExactly("x^2");
    assertThat(forecast.values()[0])
        .containsExactly(new double[] {0.81 * forecast.observed()[0]}, within(1e-12));
  }

  @Test
  void rowsAndWeightedPairsMixIntoOneLeastSquaresProblem() {
    List<Snapshot> inputs =
        List.of(x(1), x(2), new Pair(X, new double[] {3}, new double[] {1}, 5), x(4), x(6));
    Model model = fit(LINEAR, inputs);
    assertThat(model.pairs()).isEqualTo(3);
    assertThat(model.k()[0][0]).isCloseTo((2 + 5 * 3 + 24.0) / (1 + 5 * 9 + 16), within(1e-14));
  }

  @Test
  void aPairIsRejectedWhereTheStateHasDelays() {
    Pair pair = new Pair(X, new double[] {1}, new double[] {2}, 1);
    assertThatThrownBy(() -> new Learner(LINEAR.withDelays(2)).accept(pair))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining("leave out 'delays'");
  }

  @Test
  void fourReadingsAreWarmingAndRepeatTheLastValue() {
    Learner learner = new Learner(LINEAR);
    for (double value : new double[] {3, 1, 4, 1.5}) {
      Forecast forecast = learner.accept(x(value)).forecast();
      assertThat(forecast.status()).isEqualTo(Status.WARMING);
      assertThat(forecast.values()[0]).containsExactly(value, value, value);
    }
  }

  @Test
  void anUnderdeterminedModelDoesNotForecast() {
    Random random = new Random(1);
    Learner learner = new Learner(LINEAR.withDelays(19));
    Forecast early = feed(learner, series(42, k -> random.nextGaussian()));
    assertThat(early.status()).isEqualTo(Status.WARMING);
    assertThat(early.values()[0]).containsOnly(early.observed()[0]);
    assertThat(feed(learner, series(20, k -> random.nextGaussian())).status())
        .isEqualTo(Status.READY);
  }

  @Test
  void constantStreamsAreForecastAsTheyAre() {
    Forecast sevens = feed(new Learner(polynomial(3).withDelays(2)), series(100, k -> 7));
    assertThat(sevens.status()).isEqualTo(Status.READY);
    assertThat(sevens.values()[0]).containsExactly(new double[] {7, 7, 7}, within(1e-9));
    assertThat(fit(LINEAR, series(100, k -> 0)).rank()).isZero();
  }

  @Test
  void aPathThatBlowsUpIsReplacedEvenWhileStillFinite() {
    for (int horizon : new int[] {3, 100}) {
      Learner learner = new Learner(polynomial(2).withHorizon(horizon));
      feed(learner, orbit(100, 0.3, Explicit::logistic));
      Forecast forecast = learner.accept(x(3).inTrajectory("outside")).forecast();
      assertThat(forecast.status()).isEqualTo(Status.FALLBACK);
      assertThat(forecast.values()[0]).hasSize(horizon).containsOnly(3);
    }
  }

  @Test
  void growthThatTheDataShowIsForecastFarAhead() {
    Forecast geometric = feed(new Learner(LINEAR.withHorizon(500)), orbit(30, 1, x -> 1.1 * x));
    assertThat(geometric.values()[0][499]).isCloseTo(Math.pow(1.1, 529), withinPercentage(1e-6));
    Forecast ramp = feed(new Learner(polynomial(1).withHorizon(5000)), series(12, k -> k));
    assertThat(ramp.values()[0][4999]).isCloseTo(5011, within(1e-3));
  }

  @Test
  void aLiftThatOverflowsIsRejectedAndChangesNothing() {
    for (Settings settings :
        List.of(
            polynomial(3), polynomial(3).withDelays(2), LINEAR.withTest(polynomial(3).trial()))) {
      Learner learner = new Learner(settings);
      assertOverflows(learner, x(1e100));
      feed(learner, orbit(30, 0.3, Explicit::logistic));
      assertOverflows(learner, x(1e100));
    }
  }

  @Test
  void undefinedAndOverweightLiftsAreRejected() {
    assertOverflows(new Learner(terms("log(x)")), x(-1));
    assertOverflows(
        new Learner(LINEAR), new Pair(X, new double[] {1e100}, new double[] {1}, 1e100));
  }

  private static void assertOverflows(Learner learner, Snapshot snapshot) {
    byte[] before = StateFormat.write(learner);
    assertThatThrownBy(() -> learner.accept(snapshot))
        .isInstanceOfSatisfying(
            RejectedException.class, e -> assertThat(e.reason()).isEqualTo(Reason.OVERFLOW));
    assertThat(StateFormat.write(learner)).isEqualTo(before);
  }

  @Test
  void aValueThatOverflowsOnlyAsALagDoesNotBlockTheStream() {
    Learner learner = new Learner(terms("x", "log(x[-1])").withDelays(1));
    feed(learner, series(40, k -> k == 20 ? -1 : 2 + Math.sin(k)));
    assertThat(learner.accepted()).isEqualTo(40);
    assertThat(learner.model().orElseThrow().pairs()).isEqualTo(37);
  }

  /** y' = 0.5 y + 2 u' + u. */
  private static List<Reading> driven(int rows) {
    Random random = new Random(2);
    List<Reading> readings = new ArrayList<>();
    double u = 0;
    double y = 0;
    while (readings.size() < rows) {
      double next = random.nextGaussian();
      y = 0.5 * y + 2 * next + u;
      u = next;
      readings.add(new Reading(null, DRIVEN, u, y));
    }
    return readings;
  }

  @Test
  void controlsComeFromThePlanAndAreThenHeld() {
    Learner learner = new Learner(LINEAR.withControls(List.of("u")));
    feed(learner, driven(50));
    Reading now = new Reading(null, DRIVEN, 1, 4);
    Forecast held = learner.accept(now.inTrajectory("a")).forecast();
    assertThat(held.channels()).containsExactly("y");
    assertThat(held.values()[0]).containsExactly(new double[] {5, 5.5, 5.75}, within(1e-12));
    Reading planned = now.inTrajectory("b").withPlan(Map.of("u", new double[] {2, 0}));
    assertThat(learner.accept(planned).forecast().values()[0])
        .containsExactly(new double[] {7, 5.5, 2.75}, within(1e-12));
  }

  @Test
  void aPairWithControlsIsTwoReadingsInARow() {
    List<Reading> rows = driven(30);
    List<Pair> pairs = new ArrayList<>();
    for (int k = 1; k < rows.size(); k++) {
      pairs.add(new Pair(DRIVEN, rows.get(k - 1).values(), rows.get(k).values(), 1));
    }
    assertThat(fit(LINEAR.withControls(List.of("u")), pairs).equations())
        .containsExactly("y[+1] = u + 0.5*y + 2*u[+1]");
  }

  @Test
  void changedSettingsKeepWhatWasLearned() {
    List<Reading> orbit = orbit(200, 0.3, Explicit::logistic);
    for (Settings changed :
        List.of(
            polynomial(4).withRank(3),
            polynomial(4).withRidge(0.01),
            polynomial(4).withSparse(new Sparse.Stlsq(0.01)),
            polynomial(4).withHorizon(7))) {
      Learner learner = new Learner(polynomial(4));
      feed(learner, orbit.subList(0, 199));
      learner.reconfigure(changed);
      Outcome outcome = learner.accept(orbit.get(199));
      assertThat(outcome.forecast().values()[0]).hasSize(changed.horizon());
      assertThat(outcome.refresh().model().equations()).isEqualTo(fit(changed, orbit).equations());
    }
  }

  @Test
  void aNewMemoryKeepsThePastAndThenForgetsIt() {
    Learner learner = new Learner(LINEAR);
    feed(learner, orbit(50, 1, x -> 0.9 * x));
    learner.reconfigure(LINEAR.withMemory(new Memory.HalfLife(5)));
    assertThat(learner.model().orElseThrow().k()[0][0]).isCloseTo(0.9, within(1e-12));
    feed(learner, orbit(300, 1, x -> -x).stream().map(r -> r.inTrajectory("b")).toList());
    assertThat(learner.model().orElseThrow().k()[0][0]).isCloseTo(-1, within(1e-12));
  }

  @Test
  void modesKeepTheirSignsWhileTheirLargestCoefficientChangesHands() {
    Random random = new Random(3);
    Learner learner = new Learner(LINEAR.withRefreshEvery(10).withMemory(new Memory.HalfLife(100)));
    double[] earlier = {0, 0};
    for (int k = 0; k < 2000; k++) {
      double[] x = {random.nextGaussian(), random.nextGaussian()};
      double[] y = {x[0] + 0.1 * random.nextGaussian(), -x[0] + 0.1 * random.nextGaussian()};
      Diagnostics refresh = learner.accept(new Pair(x, y, 1)).refresh();
      if (refresh != null) {
        double[] mode = refresh.model().solution().modes().right()[0];
        assertThat(mode[0] * earlier[0] + mode[1] * earlier[1]).isNotNegative();
        earlier = mode;
      }
    }
    assertThat(Math.abs(earlier[0])).isCloseTo(Math.sqrt(0.5), within(0.02));
  }

  @Test
  void whatCannotFitIsRefusedWithItsSizeAndTheCure() {
    Reading wide = new Reading(null, Snapshot.numbered(1_000_000), new double[1_000_000]);
    Settings centres = LINEAR.withTrial(List.of(new Part.SampledRbf(90, 1_000_000, 0)));
    assertThatThrownBy(() -> new Learner(LINEAR).accept(wide))
        .hasMessageContainingAll("1,000,000 observables", "10,000", "radial basis");
    assertThatThrownBy(() -> new Learner(centres).accept(wide))
        .hasMessageContainingAll("MB of memory", "shorter 'warm-up'");
    assertThatThrownBy(() -> new Learner(centres.withDelays(9999)).accept(wide))
        .hasMessageContaining("Lower 'delays'");
    assertThatThrownBy(() -> new Learner(centres.withWhiten(true)).accept(wide))
        .hasMessageContaining("Leave out 'whiten'");
  }

  @Test
  void theHorizonOfAFieldIsCut() {
    double[] field = new double[500_000];
    Arrays.fill(field, 1);
    Learner learner = new Learner(polynomial(0).withHorizon(1000));
    Outcome outcome = learner.accept(new Reading(null, Snapshot.numbered(field.length), field));
    assertThat(outcome.forecast().values()[499_999]).containsExactly(1, 1, 1, 1);
  }
}
