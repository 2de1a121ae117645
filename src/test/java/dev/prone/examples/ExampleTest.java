package dev.prone.examples;

import static dev.prone.Documented.assertAtMost;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.cli.Run;
import dev.prone.examples.Laboratory.Lesson;
import dev.prone.forecast.Model;
import dev.prone.format.ModelFormat;
import dev.prone.format.output.Json;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ExampleTest {
  private static final Map<Example, Report> REPORTS = new EnumMap<>(Example.class);

  @AfterAll
  static void release() {
    REPORTS.clear();
  }

  private static Report report(Example example) {
    return REPORTS.computeIfAbsent(example, each -> each.run(null));
  }

  private static double[] figures(Example example, String key) {
    JsonNode figure = Json.tree(report(example).json()).get("figures").get(key);
    List<JsonNode> values = figure.isArray() ? figure.valueStream().toList() : List.of(figure);
    return values.stream().mapToDouble(value -> value.asDouble(Double.NaN)).toArray();
  }

  private static double figure(Example example, String key) {
    return figures(example, key)[0];
  }

  @Test
  void theCubicMapIsRecoveredToRounding() {
    assertThat(report(Example.CUBIC_MAP).lessons().get(0).model().pairs()).isEqualTo(5000);
    assertThat(figure(Example.CUBIC_MAP, "kError")).isBetween(0.0, 1e-9);
    assertThat(figure(Example.CUBIC_MAP, "medianSteps")).isBetween(38.0, 60.0);
    assertThat(figure(Example.CUBIC_MAP, "histogramL1")).isBetween(0.0, 0.015);
  }

  @Test
  void sparseRegressionLeavesExactlyTheCubicMapsTwoTerms() {
    double[] k = figures(Example.CUBIC_MAP, "sparseK");
    assertThat(Arrays.stream(k).map(Math::signum).toArray())
        .containsExactly(new double[] {1, 0, -1, 0, 0, 0, 0, 0, 0}, within(0.0));
    assertThat(k[0]).isCloseTo(Math.sqrt(27) / 2, within(1e-9));
  }

  @Test
  void aRectangularSectionOfTheCatMapKeepsEveryMode() {
    assertThat(figure(Example.CAT_MAP, "modes")).isEqualTo(49);
    assertThat(figure(Example.CAT_MAP, "singularValueError")).isBetween(0.0, 1e-9);
    assertThat(figures(Example.CAT_MAP, "inverseSingularValues"))
        .containsExactly(new double[] {1, 1}, within(1e-4));
  }

  @Test
  void aSquareSectionOfTheCatMapLosesThePredictedModes() {
    assertThat(figure(Example.CAT_MAP, "lostModes"))
        .isPositive()
        .isEqualTo(figure(Example.CAT_MAP, "predictedLostModes"));
    assertThat(figure(Example.CAT_MAP, "lostModeError")).isBetween(0.0, 1e-9);
  }

  @Test
  void theDoubleGyreHasTheSingularValuesThatNumPyGives() {
    assertThat(report(Example.DOUBLE_GYRE).lessons())
        .allMatch(lesson -> lesson.model().pairs() == 62_500);
    assertThat(figures(Example.DOUBLE_GYRE, "singularValues"))
        .containsExactly(new double[] {0.57633514, 0.57186351}, within(1e-6));
    assertThat(figures(Example.DOUBLE_GYRE, "modeSingularValues"))
        .containsExactly(new double[] {1, 0.99999763, 0.99999247, 0.99998058}, within(1e-6));
    assertThat(figures(Example.DOUBLE_GYRE, "gyreAgreement")[1]).isBetween(0.8, 1.0);
  }

  @Test
  void lorenzIsTrackedFor50StepsBy125MonomialsAndOnOneWingBy64() {
    assertThat(report(Example.LORENZ).lessons())
        .allMatch(lesson -> lesson.model().pairs() == 10_000);
    assertThat(figure(Example.LORENZ, "quarticMedianError")).isBetween(0.0, 1e-4);
    assertThat(figure(Example.LORENZ, "proneSpirallingMedianError")).isBetween(0.0, 1e-4);
    // A batch solution in NumPy gives 0.002 to 0.005, by seed: the limit is the dictionary's.
    assertThat(figure(Example.LORENZ, "proneMedianError")).isBetween(0.0, 5e-3);
  }

  /** The manual rounds these to two digits. It has others, which hang on rounding errors. */
  @ParameterizedTest
  @CsvSource({
    "LORENZ, proneMedianError, 2.97e-3",
    "LORENZ, proneMeanError, 0.0253",
    "LORENZ, proneSpirallingMedianError, 1.18e-5",
    "LORENZ, quarticMedianError, 4.14e-6",
    "LORENZ, quarticMeanError, 9.05e-5",
    "LORENZ, edmdMedianError, 0.237",
    "LORENZ, edmdMeanError, 0.232",
    "WAKE, errorAtSuggestedRank, 3.55e-4",
    "WAKE, errorAtFullRank, 3.10e-4"
  })
  void theErrorsAreAsDocumented(Example example, String key, double documented) {
    assertAtMost(example + ", " + key, figure(example, key), documented);
  }

  @Test
  void theWakeIsSuggestedItsDocumentedRank() {
    assertThat(figure(Example.WAKE, "suggestedRank")).isEqualTo(15);
  }

  @Test
  void reliftingKeepsTheLorenzAttractor() {
    for (String method : List.of("prone", "quartic")) {
      assertThat(figure(Example.LORENZ, method + "Diverged")).isZero();
      assertThat(figure(Example.LORENZ, method + "MeasureL1")).isBetween(0.0, 0.30);
    }
    assertThat(figure(Example.LORENZ, "measureL1Floor")).isBetween(0.18, 0.26);
  }

  @Test
  void edmdCollapsesAndTheReservoirIsAFairRival() {
    assertThat(figure(Example.LORENZ, "edmdMedianError")).isBetween(0.1, 1.0);
    assertThat(figure(Example.LORENZ, "edmdMeasureL1")).isBetween(1.0, 2.0);
    assertThat(figure(Example.LORENZ, "reservoirMedianError")).isBetween(0.0, 1e-3);
  }

  @Test
  void theWakesErrorLevelsOffAtTheSuggestedRank() {
    Model model = report(Example.WAKE).lessons().get(0).model();
    double floor = figure(Example.WAKE, "errorAtFullRank");
    assertThat(model.trialNames()).hasSize(90);
    assertThat(floor).isBetween(0.0, 1e-3);
    assertThat(figure(Example.WAKE, "suggestedRank")).isBetween(10.0, 20.0);
    assertThat(figure(Example.WAKE, "errorAtSuggestedRank")).isBetween(0.0, 1.5 * floor);
    assertThat(figures(Example.WAKE, "rank8")[1]).isGreaterThan(10 * floor);
    StringWriter text = new StringWriter();
    report(Example.WAKE).print(new PrintWriter(text));
    assertThat(text.toString()).contains("STAND-IN");
  }

  @ParameterizedTest
  @EnumSource
  void theWrittenDataAndConfigurationGiveTheSameModel(Example example, @TempDir Path folder)
      throws IOException {
    Path configuration = report(example).writeData(folder).get(0);
    Lesson lesson = report(example).lessons().get(0);

    Run fit =
        Run.prone("fit", folder.resolve(lesson.data().file()), "--config", configuration, "--json");

    assertThat(fit.status()).as(fit.err()).isZero();
    assertThat(ModelFormat.read(fit.out().getBytes(UTF_8)).k()).isDeepEqualTo(lesson.model().k());
  }

  @ParameterizedTest
  @EnumSource
  void thePlotsShowSomethingInColour(Example example, @TempDir Path folder) throws IOException {
    assumeTrue(Plot.canBeDrawn(), "Java finds no fonts here");
    List<Path> plots = report(example).writePlots(folder);
    assertThat(plots).hasSizeGreaterThan(1);
    for (Path plot : plots) {
      BufferedImage image = ImageIO.read(plot.toFile());
      int[] pixels =
          image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
      long coloured =
          Arrays.stream(pixels).filter(rgb -> (rgb >> 16 & 0xff) != (rgb & 0xff)).count();
      assertThat(coloured).as(plot.toString()).isGreaterThan(2000);
    }
  }
}
