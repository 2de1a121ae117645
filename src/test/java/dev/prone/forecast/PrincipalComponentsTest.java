package dev.prone.forecast;

import static dev.prone.forecast.TravellingWaves.FAST;
import static dev.prone.forecast.TravellingWaves.SLOW;
import static dev.prone.forecast.TravellingWaves.error;
import static dev.prone.forecast.TravellingWaves.reading;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.prone.dictionary.Part;
import dev.prone.format.Configuration;
import dev.prone.format.ModelFormat;
import dev.prone.format.StateFormat;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrincipalComponentsTest {
  private static final TravellingWaves SMALL = new TravellingWaves(120, 0.05);

  private static Settings settings(String yaml) {
    return Configuration.parse("defaults: {horizon: 3, " + yaml + "}").settingsFor("field");
  }

  private static Learner taught(String yaml, TravellingWaves waves, int snapshots) {
    Learner learner = new Learner(settings(yaml));
    waves.teach(learner, 0, snapshots);
    return learner;
  }

  private static double[] frequencies(Model model) {
    return model.eigenmodes().stream()
        .filter(mode -> mode.imaginary() > 0 && Math.hypot(mode.real(), mode.imaginary()) > 0.9)
        .mapToDouble(mode -> Math.atan2(mode.imaginary(), mode.real()))
        .sorted()
        .toArray();
  }

  @Test
  void dmdOfAWideStateFindsTheWavesAndTheirShapes() {
    TravellingWaves waves = new TravellingWaves(5000, 0.3);
    Model model = taught("preset: dmd, rank: 5", waves, 300).model().orElseThrow();

    assertThat(frequencies(model)).containsExactly(new double[] {SLOW, FAST}, within(1e-3));
    assertThat(model.solution().modes().right()[0]).hasSize(5000);
    assertThat(Arrays.stream(model.solution().residuals()).average().orElseThrow())
        .isCloseTo(0.3, withinPercentage(5));
    int slow =
        IntStream.range(0, 5)
            .filter(
                m ->
                    Math.abs(model.eigenmodes().get(m).frequency(model.step()) * 2 * Math.PI - SLOW)
                        < 0.01)
            .findFirst()
            .orElseThrow();
    // The mode that turns forwards in time is a multiple of exp(-3iθ), of half the amplitude.
    Model.EigenmodeValues shape = model.eigenmodeShapes().get(slow);
    double real = 0;
    double imaginary = 0;
    for (int c = 0; c < 5000; c++) {
      double phase = 3 * waves.angle(c);
      real += shape.real()[c] * Math.cos(phase) - shape.imaginary()[c] * Math.sin(phase);
      imaginary += shape.real()[c] * Math.sin(phase) + shape.imaginary()[c] * Math.cos(phase);
    }
    assertThat(Math.hypot(real, imaginary) / 5000).isCloseTo(0.5, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"whiten: false", "half-life: 40", "window: 50", "delays: 2"})
  void itGivesWhatDmdOfTheSameRankGivesFromAllTheMoments(String more) {
    TravellingWaves waves = new TravellingWaves(40, 0.05);
    Model batch = taught("preset: dmd, rank: 4, " + more, waves, 200).model().orElseThrow();
    Model streamed =
        taught("trial: {type: pod, rank: 4}, " + more, waves, 200).model().orElseThrow();

    double[] state =
        IntStream.rangeClosed(0, batch.layout().delays())
            .mapToObj(lag -> waves.noisy(500 - lag))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    assertThat(frequencies(streamed)).containsExactly(frequencies(batch), within(2e-4));
    assertThat(streamed.next(state)).containsExactly(batch.next(state), within(0.02));
  }

  @Test
  void theComponentsAreThoseOfABatchDecompositionAboutTheMean() {
    Random random = new Random(1);
    IntFunction<double[]> fading =
        i -> random.doubles(200, -1, 1).map(value -> value * Math.pow(0.6, i)).toArray();
    double[][] patterns = IntStream.range(0, 30).mapToObj(fading).toArray(double[][]::new);
    double[][] amounts = new double[151][];
    Arrays.setAll(amounts, t -> random.doubles(30, -1, 1).toArray());
    RealMatrix snapshots =
        MatrixUtils.createRealMatrix(amounts)
            .multiply(MatrixUtils.createRealMatrix(patterns))
            .scalarAdd(1e5);
    Learner learner =
        new Learner(settings("trial: [{type: polynomial, degree: 0}, {type: pod, rank: 6}]"));
    Arrays.stream(snapshots.getData()).forEach(row -> learner.accept(reading(row)));

    RealMatrix centring = MatrixUtils.createRealIdentityMatrix(150).scalarAdd(-1.0 / 150);
    SingularValueDecomposition svd =
        new SingularValueDecomposition(centring.multiply(snapshots.getSubMatrix(0, 149, 0, 199)));
    Model model = learner.model().orElseThrow();
    double[][] found = ((Part.Components) model.trial().get(1)).vectors();
    for (int i = 0; i < 6; i++) {
      assertThat(Math.abs(svd.getVT().operate(found[i])[i])).isCloseTo(1, within(1e-6));
      assertThat(model.scales()[i + 1] * Math.sqrt(150))
          .isCloseTo(svd.getSingularValues()[i], withinPercentage(0.01));
    }
  }

  @Test
  void eigenmodesTimesTheirShapesAreTheNextSnapshot() {
    Model model =
        taught("trial: [{type: polynomial, degree: 0}, {type: pod, rank: 6}]", SMALL, 80)
            .model()
            .orElseThrow();
    double[] state = SMALL.noisy(200);
    Model.EigenmodeValues g = model.eigenmodesAt(state);
    List<Model.EigenmodeValues> shapes = model.eigenmodeShapes();
    double[] sum = new double[state.length];
    for (int m = 0; m < shapes.size(); m++) {
      for (int c = 0; c < sum.length; c++) {
        sum[c] +=
            g.real()[m] * shapes.get(m).real()[c] - g.imaginary()[m] * shapes.get(m).imaginary()[c];
      }
    }
    assertThat(sum).containsExactly(model.next(state), within(1e-9));
  }

  @Test
  void whitenedModesOfWavesCarryOverWhole() {
    Model model = taught("trial: {type: pod, rank: 4}, whiten: true", SMALL, 200).model().get();
    assertThat(model.whitened().orElseThrow().values())
        .containsExactly(new double[] {1, 1, 1, 1}, within(0.02));
    double meanSquare =
        IntStream.range(0, 199)
            .mapToDouble(t -> Math.pow(model.whitenedModesAt(SMALL.noisy(t)).right()[0], 2))
            .average()
            .orElseThrow();
    assertThat(meanSquare).isCloseTo(1, within(0.01));
  }

  @Test
  void aSmallControlDrivesTheFieldAsPlanned() {
    Learner learner = new Learner(settings("trial: {type: pod, rank: 1}, controls: [x2]"));
    Random random = new Random(2);
    double level = 0;
    Forecast last = null;
    for (int t = 0; t < 60; t++) {
      double control = 1e-3 * random.nextGaussian();
      level = 0.8 * level + 1000 * control;
      double[] row = {level, 2 * level, control, -level};
      last = learner.accept(reading(row).withPlan(Map.of("x2", new double[] {2e-3}))).forecast();
    }
    assertThat(last.channels()).containsExactly("x0", "x1", "x3");
    assertThat(last.values()[2][0]).isCloseTo(-(0.8 * level + 2), within(1e-9));
  }

  @Test
  void pairsThatDoNotJoinAreLearned() {
    Learner learner = new Learner(settings("trial: {type: pod, rank: 4}"));
    new Random(3)
        .ints(100, 0, 10_000)
        .forEach(
            t ->
                learner.accept(
                    new Pair(Snapshot.numbered(120), SMALL.noisy(t), SMALL.noisy(t + 1), 2)));
    assertThat(frequencies(learner.model().orElseThrow()))
        .containsExactly(new double[] {SLOW, FAST}, within(5e-3));
  }

  @Test
  void theStateDoesNotGrowWithTheStream() {
    Learner learner = taught("trial: {type: pod, rank: 4}", new TravellingWaves(3000, 0.1), 400);
    assertThat(StateFormat.write(learner).length).isLessThan(60 * 3000 * Double.BYTES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"half-life: 100", "window: 30"})
  void raisingTheRankOfDmdKeepsWhatWasLearned(String memory) {
    TravellingWaves waves = new TravellingWaves(1100, 0.05);
    Learner learner = taught("preset: dmd, rank: 2, " + memory, waves, 60);
    learner.reconfigure(learner.settings().withRank(12));

    Forecast next = waves.teach(learner, 60, 61);
    assertThat(learner.model().orElseThrow().rank()).isEqualTo(12);
    assertThat(error(next, 1, waves.clean(61))).isLessThan(0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"window: 30", "delays: 1, controls: [x7]", "rank: auto"})
  void aRestoredLearnerAndAModelFileGoOnToTheBit(String more) {
    Learner learner = new Learner(settings("trial: {type: pod, rank: 5}, " + more));
    Learner restored = new Learner(learner.settings());
    for (int t = 0; t < 70; t++) {
      restored = StateFormat.read(StateFormat.write(restored));
      assertThat(restored.accept(SMALL.reading(t)).forecast().values())
          .isDeepEqualTo(learner.accept(SMALL.reading(t)).forecast().values());
      restored.model();
    }
    Model model = learner.model().orElseThrow();
    byte[] file = ModelFormat.write("field", model);
    List<Reading> recent = List.of(SMALL.reading(70), SMALL.reading(71));
    assertThat(ModelFormat.read(file).forecast(recent, 3).values())
        .isDeepEqualTo(model.forecast(recent, 3).values());
    assertThat((long) file.length).isLessThan(ModelFormat.mostBytes("field", model));
  }

  /** The file is {@code fit --json} of 60 snapshots of 12 points. Never write it again. */
  @Test
  void aModelOfVersion2StillForecasts() throws IOException {
    try (InputStream file = ModelFormat.class.getResourceAsStream("model-version-2.json")) {
      byte[] bytes = file.readAllBytes();
      TravellingWaves waves = new TravellingWaves(12, 0);
      assertThat(new String(bytes, UTF_8)).contains("\"version\":2");
      assertThat(ModelFormat.read(bytes).next(waves.clean(100)))
          .containsExactly(waves.clean(101), within(1e-9));
    }
  }

  @Test
  void aFieldOfZerosIsForecastAsZeros() {
    Learner learner = new Learner(settings("trial: {type: pod, rank: 3}, whiten: true"));
    IntStream.range(0, 30).forEach(t -> learner.accept(reading(new double[50])));
    Model model = ModelFormat.read(ModelFormat.write("field", learner.model().orElseThrow()));
    assertThat(model.next(new double[50])).containsOnly(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "trial: [{type: pod, rank: 4}, {type: polynomial, degree: 2}] | only the constant",
        "trial: identity, test: {type: pod, rank: 4} | Put 'pod' in 'trial'",
        "trial: {type: pod, rank: 0} | give 1 to 500",
        "trial: {type: pod} | rank",
        "preset: dmd, rank: 4, debias: true | neither 'debias'",
        "preset: dmd | Give it a 'rank'"
      })
  void whatCannotWorkIsRefusedWithItsCure(String yaml, String cure) {
    assertThatThrownBy(() -> new Learner(settings(yaml)).accept(reading(new double[12_000])))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cure);
  }
}
