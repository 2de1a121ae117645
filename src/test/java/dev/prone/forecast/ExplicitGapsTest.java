package dev.prone.forecast;

import static dev.prone.forecast.Explicit.*;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.Forecast.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExplicitGapsTest {
  private static List<Reading> wave(int rows, IntPredicate kept) {
    return IntStream.range(0, rows).filter(kept).mapToObj(k -> at(k, Math.sin(0.3 * k))).toList();
  }

  @Test
  void noPairSpansARestartALongGapOrASkippedStep() {
    List<Reading> restarted = new ArrayList<>();
    List<Reading> paused = new ArrayList<>();
    List<Reading> skipping = new ArrayList<>();
    List<Reading> missing = new ArrayList<>();
    for (int k = 0; k < 200; k++) {
      double value = Math.pow(0.9, k % 10);
      restarted.add(x(value).inTrajectory("run " + k / 10));
      paused.add(at(k + 100 * (k / 10), value));
      skipping.add(at(k + k / 10, value));
      missing.add(new Reading(null, List.of("x", "y"), k % 10 == 0 ? Double.NaN : value, 0));
    }
    for (List<Reading> readings : List.of(restarted, paused, skipping, missing)) {
      assertThat(coefficient(fit(LINEAR, readings), "x")).isCloseTo(0.9, within(1e-14));
    }
  }

  @Test
  void aNewTrajectoryIsWarmingUntilItsDelaysAreFilled() {
    Learner learner = new Learner(LINEAR.withDelays(2));
    feed(learner, wave(50, k -> true));
    assertThat(wave(4, k -> true).stream().map(r -> learner.accept(r.inTrajectory("b")).forecast()))
        .extracting(Forecast::status)
        .containsExactly(Status.WARMING, Status.WARMING, Status.READY, Status.READY);
  }

  @Test
  void skippedStepsLeaveAnExactModelAndItsForecastsExact() {
    Learner learner = new Learner(LINEAR.withDelays(5));
    for (Reading reading : wave(1000, k -> k % 20 != 19)) {
      Forecast forecast = learner.accept(reading).forecast();
      double time = reading.time().value();
      if (time > 60) {
        assertThat(forecast.values()[0][2]).isCloseTo(Math.sin(0.3 * (time + 3)), within(1e-10));
      }
    }
  }

  @Test
  void anExactModelStaysExactWhenCompleteWindowsRunOut() {
    Model model = fit(LINEAR.withDelays(24), wave(2000, k -> k < 200 || k % 20 != 19));
    assertThat(model.pairs()).isGreaterThan(1500);
    assertThat(model.solution().residuals()[0]).isLessThan(1e-10);
  }

  @Test
  void manyDelaysAreLearnedThoughNoWindowIsEverComplete() {
    Learner learner = new Learner(LINEAR.withDelays(24));
    Forecast forecast = feed(learner, wave(1003, k -> k % 20 != 19));
    assertThat(forecast.status()).isEqualTo(Status.READY);
    assertThat(forecast.values()[0][2]).isCloseTo(Math.sin(0.3 * 1005), within(0.01));
  }

  @Test
  void aChannelThatIsOftenMissingIsStillLearnedAndForecast() {
    Random random = new Random(4);
    Learner learner = new Learner(LINEAR.withDelays(15));
    double squares = 0;
    for (int k = 0; k < 3000; k++) {
      double y = random.nextDouble() < 0.3 ? Double.NaN : Math.sin(0.17 * k);
      Reading reading = new Reading(null, List.of("x", "y"), Math.sin(0.3 * k), y);
      Forecast forecast = learner.accept(reading).forecast();
      assertThat(Double.valueOf(forecast.observed()[1])).isEqualTo(Double.valueOf(y));
      squares += k < 2000 ? 0 : Math.pow(forecast.values()[1][0] - Math.sin(0.17 * (k + 1)), 2);
    }
    double lastValueError = 0.17 / Math.sqrt(2);
    assertThat(Math.sqrt(squares / 1000)).isLessThan(lastValueError / 4);
  }

  @Test
  void aChannelThatDiesStopsTheLearningButNotTheForecasts() {
    Learner learner = new Learner(LINEAR);
    List<Reading> circle = spiral(200, 1, 0.3, 1);
    feed(learner, circle.subList(0, 100));
    Forecast forecast =
        feed(
            learner,
            circle.stream().skip(100).map(r -> at(r.time().value(), r.values()[0])).toList());
    assertThat(learner.model().orElseThrow().pairs()).isEqualTo(99);
    assertThat(forecast.values()[1][0]).isCloseTo(Math.sin(0.3 * 200), within(1e-10));
  }
}
