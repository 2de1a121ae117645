package dev.prone.forecast;

import static dev.prone.forecast.Explicit.*;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.dictionary.Part;
import dev.prone.support.BadInputException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ModelTest {
  private static final List<Reading> ORBIT = orbit(400, 0.3, Explicit::logistic);

  @Test
  void theLayoutNamesLagsAndComingControls() {
    Layout layout = new Layout(List.of("u", "y"), List.of("u"), 1);
    assertThat(layout.variables()).containsExactly("u", "y", "u[-1]", "y[-1]", "u[+1]");
    assertThat(layout.outputs()).containsExactly("y");
  }

  @Test
  void equationsLeaveOutRounding() {
    assertThat(fit(polynomial(5), ORBIT).equations()).containsExactly("x[+1] = 3.9*x - 3.9*x^2");
    assertThat(fit(LINEAR, series(9, k -> 0)).equations()).containsExactly("x[+1] = 0");
  }

  @Test
  void equationsKeepATinyCoefficientOfAHugeObservable() {
    List<Reading> large = orbit(100, 3e11, x -> 1e12 * logistic(x / 1e12));
    assertThat(fit(polynomial(2), large).equations())
        .containsExactly("x[+1] = 3.9*x - 3.9e-12*x^2");
  }

  @Test
  void equationsBracketSumsAndCutLongTails() {
    Settings sums = terms("x+1").withTest(terms("2*x+2").trial());
    assertThat(fit(sums, orbit(20, 1, x -> 0.5 * x - 0.5)).equations().get(0).replace(" ", ""))
        .isEqualTo("(2*x+2)[+1]=(x+1)");
    Random random = new Random(1);
    assertThat(
            fit(LINEAR.withDelays(29), series(99, k -> random.nextGaussian())).equations().get(0))
        .endsWith(" + ... (6 smaller)");
  }

  @Test
  void eigenvaluesHaveFrequencyAndDecayInTheStreamsTime() {
    Model model = fit(LINEAR, spiral(60, 0.5, 0.3, 0.98));
    assertThat(model.eigenmodes()).hasSize(2).allMatch(mode -> mode.residual() < 1e-10);
    assertThat(Math.abs(model.eigenmodes().get(0).frequency(model.step())))
        .isCloseTo(0.3 / Math.PI, within(1e-12));
    assertThat(model.eigenmodes().get(0).decay(model.step()))
        .isCloseTo(-2 * Math.log(0.98), within(1e-12));
  }

  @Test
  void anEigenmodeIsMultipliedByItsEigenvalueAtEachStep() {
    Model model = fit(LINEAR, spiral(60, 1, 0.3, 0.98));
    Model.EigenmodeValues now = model.eigenmodesAt(5, -2);
    Model.EigenmodeValues next = model.eigenmodesAt(model.next(5, -2));
    double real = model.eigenmodes().get(0).real();
    double imaginary = model.eigenmodes().get(0).imaginary();
    assertThat(Math.hypot(now.real()[0], now.imaginary()[0])).isGreaterThan(0.1);
    assertThat(next.real()[0])
        .isCloseTo(real * now.real()[0] - imaginary * now.imaginary()[0], within(1e-10));
  }

  @Test
  void equalTrialAndTestCoverTheWholeDelayState() {
    List<Reading> wave = series(60, k -> Math.cos(0.3 * k));
    Model hankel = fit(LINEAR.withTest(IDENTITY).withDelays(1), wave);
    assertThat(hankel.testNames()).containsExactly("x", "x[-1]");
    assertThat(Math.abs(hankel.eigenmodes().get(0).frequency(hankel.step())))
        .isCloseTo(0.3 / 2 / Math.PI, within(1e-12));
    assertThat(hankel.forecast(wave, 9).values()[0][8]).isCloseTo(Math.cos(20.4), within(1e-10));
    assertThat(fit(LINEAR.withDelays(1), wave).eigenmodes()).isEmpty();
  }

  @Test
  void theNextRightModeIsItsSingularValueTimesTheLeftMode() {
    Model model = fit(polynomial(4).withTest(polynomial(2).trial()), ORBIT);
    double[] left = model.modesAt(0.6).left();
    double[] right = model.modesAt(logistic(0.6)).right();
    for (int m = 0; m < 3; m++) {
      assertThat(right[m]).isCloseTo(model.singularValues()[m] * left[m], within(1e-9));
    }
  }

  @Test
  void theAutomaticForecastersModesRefuseARawState() {
    Learner learner = new Learner(Settings.DEFAULTS.withDelays(0));
    feed(learner, spiral(50, 1, 0.3, 1));
    assertThatThrownBy(() -> learner.model().orElseThrow().modesAt(1, 0))
        .hasMessageContaining("'trial'");
  }

  @Test
  void whitenedModesOfAMeasurePreservingMapAreAllOne() {
    Settings settings = polynomial(2).withTest(List.of(new Part.Terms(List.of("10*x", "x+y"))));
    List<Reading> circle = spiral(201, 1, 2 * Math.PI / 20, 1);
    Learner learner = new Learner(settings);
    feed(learner, circle.subList(0, 101));
    assertThatThrownBy(() -> learner.model().orElseThrow().whitenedModesAt(1, 0))
        .hasMessageContaining("whiten: true");
    learner.reconfigure(settings.withWhiten(true));
    assertThat(learner.model().orElseThrow().whitened()).isEmpty();
    feed(learner, circle.subList(101, 201));
    Model model = learner.model().orElseThrow();
    assertThat(model.whitened().orElseThrow().values())
        .containsExactly(new double[] {1, 1}, within(1e-9));
    double[] right = model.whitenedModesAt(0.6, 0.8).right();
    assertThat(Math.hypot(right[0], right[1])).isCloseTo(Math.sqrt(2), within(1e-9));
  }

  @Test
  void aModelForecastsAsItsLearnerDid() {
    Learner learner = new Learner(polynomial(2).withDelays(1).withRefreshEvery(1));
    Forecast live = feed(learner, ORBIT);
    Forecast offline = learner.model().orElseThrow().forecast(ORBIT.subList(398, 400), 3);
    assertThat(offline.values()).isDeepEqualTo(live.values());
  }

  @Test
  void misuseIsExplained() {
    Model model = fit(LINEAR.withDelays(2), spiral(60, 1, 0.3, 1));
    assertThatThrownBy(() -> model.next(1, 2)).hasMessageContaining("each of the 6");
    assertThatThrownBy(() -> model.forecast(spiral(2, 1, 0.3, 1), 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("3 readings in a row");
    assertThatThrownBy(() -> model.forecast(ORBIT, 1)).hasMessageContaining("channels [y]");
  }

  @Test
  void changingWhatAModelReturnsDoesNotChangeIt() {
    Model model = fit(LINEAR, orbit(20, 1, x -> 0.5 * x));
    model.k()[0][0] = 9;
    assertThat(model.next(1)[0]).isCloseTo(0.5, within(1e-14));
  }
}
