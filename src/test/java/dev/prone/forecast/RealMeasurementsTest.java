package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.prone.dictionary.Part;
import dev.prone.format.Configuration;
import dev.prone.format.ModelFormat;
import dev.prone.regression.Sparse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Noisy sensors, uneven samples and arbitrary units, against systems whose equations are known. */
class RealMeasurementsTest {
  private static final Settings DMD =
      Configuration.parse("defaults: {preset: dmd}").settingsFor("");
  private static final Settings SINDY =
      Configuration.parse("defaults: {preset: sindy, derivative: true}").settingsFor("");

  private final Random random = new Random(21);

  private List<Reading> noisyRotation(int rows) {
    return Replay.rows(
        rows,
        k ->
            new double[] {
              Math.cos(0.3 * k) + 0.2 * random.nextGaussian(),
              Math.sin(0.3 * k) + 0.2 * random.nextGaussian()
            });
  }

  private static double modulus(Model model) {
    return Math.hypot(model.eigenmodes().get(0).real(), model.eigenmodes().get(0).imaginary());
  }

  @Test
  void debiasRemovesTheDampingThatNoiseFakes() {
    List<Reading> readings = noisyRotation(5000);
    Model debiased = Explicit.fit(DMD.withDebias(true), readings);

    // Least squares shrinks it by signal over signal and noise: 0.5 / 0.54.
    assertThat(modulus(Explicit.fit(DMD, readings))).isCloseTo(0.926, within(0.005));
    assertThat(modulus(debiased)).isCloseTo(1, within(0.005));
    assertThat(debiased.solution().residuals())
        .containsExactly(new double[] {0.283, 0.283}, within(0.01));
  }

  @Test
  void withDelaysTheInstrumentSharesNoReadingWithTheState() {
    List<Reading> readings =
        Replay.series(20_000, k -> Math.cos(0.3 * k) + 0.2 * random.nextGaussian());

    assertThat(modulus(Explicit.fit(DMD.withDelays(1).withDebias(true), readings)))
        .isCloseTo(1, within(0.01));
    assertThat(modulus(Explicit.fit(DMD.withDelays(1), readings))).isLessThan(0.9);
  }

  @Test
  void aControlIsItsOwnInstrument() {
    double[] x = {0};
    List<Reading> readings =
        Replay.rows(
            20_000,
            k -> {
              double u = random.nextGaussian();
              x[0] = 0.8 * x[0] + u;
              return new double[] {x[0] + random.nextGaussian(), u};
            });
    Model model =
        Explicit.fit(Explicit.LINEAR.withControls(List.of("b")).withDebias(true), readings);

    assertThat(Explicit.coefficient(model, "a")).isCloseTo(0.8, within(0.03));
    assertThat(Explicit.coefficient(model, "b[+1]")).isCloseTo(1, within(0.03));
  }

  private static double[] lorenz(double[] s, double time) {
    double[] x = s.clone();
    for (int substep = 0; substep < 200; substep++) {
      double[] mid = lorenzStep(x, x, time / 400);
      x = lorenzStep(x, mid, time / 200);
    }
    return x;
  }

  private static double[] lorenzStep(double[] from, double[] at, double time) {
    return new double[] {
      from[0] + time * 10 * (at[1] - at[0]),
      from[1] + time * (at[0] * (28 - at[2]) - at[1]),
      from[2] + time * (at[0] * at[1] - 8 * at[2] / 3)
    };
  }

  private List<Reading> unevenLorenz(int rows) {
    return unevenLorenz(rows, 0.002, 0.01);
  }

  private List<Reading> unevenLorenz(int rows, double shortest, double longest) {
    List<Reading> readings = new ArrayList<>();
    double[] state = {-8, 7, 27};
    for (double time = 0; readings.size() < rows; ) {
      readings.add(new Reading(new Time.Plain(time), List.of("x", "y", "z"), state));
      double interval = shortest + (longest - shortest) * random.nextDouble();
      state = lorenz(state, interval);
      time += interval;
    }
    return readings;
  }

  @ParameterizedTest
  @CsvSource({"0.002, 0.01", "0.005, 0.015", "0.003, 0.02"})
  void sindyFindsTheSevenTermsOfLorenzFromUnevenSamplesAndIntegratesThem(
      double shortest, double longest) {
    List<Reading> readings = unevenLorenz(5000, shortest, longest);
    Learner learner = new Learner(SINDY);
    Forecast live = Explicit.feed(learner, readings);
    Model model = ModelFormat.read(ModelFormat.write("", learner.model().orElseThrow()));
    Map<String, Double> terms = new HashMap<>();
    for (int i = 0; i < model.k().length; i++) {
      for (int j = 0; j < 3; j++) {
        if (model.k()[i][j] != 0) {
          terms.put(model.testNames().get(j) + ":" + model.trialNames().get(i), model.k()[i][j]);
        }
      }
    }
    Map<String, Double> truth =
        Map.of(
            "x:x", -10.0, "x:y", 10.0, "y:x", 28.0, "y:y", -1.0, "y:x*z", -1.0, "z:z", -8.0 / 3,
            "z:x*y", 1.0);

    assertThat(terms).containsOnlyKeys(truth.keySet());
    truth.forEach(
        (term, value) ->
            assertThat(terms.get(term)).as(term).isCloseTo(value, withinPercentage(2)));
    assertThat(model.equations().get(0)).startsWith("dx/dt = ");
    for (Forecast forecast : List.of(live, model.forecast(readings.subList(4999, 5000), 24))) {
      assertThat(Arrays.stream(forecast.values()).mapToDouble(path -> path[23]).toArray())
          .containsExactly(lorenz(forecast.observed(), 24 * forecast.step()), within(0.05));
    }
  }

  @Test
  void ratesOfChangeGiveFrequenciesAndDecaysPerUnitOfTime() {
    Model model = Explicit.fit(DMD.withDerivative(true), Explicit.spiral(400, 0.01, 0.02, 0.999));

    assertThat(model.eigenmodes().get(0).frequency(model.step()))
        .isCloseTo(1 / Math.PI, withinPercentage(0.1));
    assertThat(model.eigenmodes().get(0).decay(model.step()))
        .isCloseTo(-100 * Math.log(0.999), withinPercentage(0.1));
  }

  @Test
  void bothGoOnToTheBitWhenRestoredAlsoInAWarmUp() {
    Settings centres =
        SINDY
            .withSparse(null)
            .withTrial(List.of(new Part.Identity(), new Part.SampledRbf(4, 30, 0)));
    for (Settings settings :
        List.of(SINDY, centres.withDebias(true), DMD.withDelays(2).withDebias(true))) {
      Sensor sensor = new Sensor(settings);
      unevenLorenz(150).forEach(sensor::send);

      assertThat(sensor.last().status()).isNotEqualTo(Forecast.Status.WARMING);
    }
  }

  @Test
  void aStandardisedLassoKeepsTheSameTermsInAnyUnits() {
    List<Reading> readings = Explicit.orbit(500, 0.3, Explicit::logistic);
    Function<Sparse, Set<List<Boolean>>> keptInUnits =
        sparse ->
            Stream.of(1e-3, 1.0, 1e3)
                .map(
                    unit -> {
                      List<Reading> scaled =
                          readings.stream().map(row -> Explicit.x(unit * row.values()[0])).toList();
                      return Arrays.stream(
                              Explicit.fit(Explicit.polynomial(2).withSparse(sparse), scaled).k())
                          .map(row -> row[0] != 0)
                          .toList();
                    })
                .collect(Collectors.toSet());

    assertThat(keptInUnits.apply(new Sparse.Lasso(1e-3, false))).hasSizeGreaterThan(1);
    assertThat(keptInUnits.apply(new Sparse.Lasso(1e-3, true)))
        .singleElement()
        .matches(kept -> kept.get(1) && kept.get(2));
  }

  @Test
  void settingsThatCannotWorkTogetherNameTheCure() {
    assertThatThrownBy(() -> Configuration.parse("defaults: {debias: true}"))
        .hasMessageContaining("add a 'preset'");
    assertThatThrownBy(() -> new Learner(SINDY.withDelays(1)).accept(Explicit.x(1)))
        .hasMessageContaining("remove 'delays'");
  }
}
