package dev.prone.dictionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.dictionary.Part.Interval;
import dev.prone.forecast.Snapshot;
import dev.prone.support.BadInputException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;

class DictionariesTest {
  private static final List<String> XY = List.of("x", "y");
  private static final List<Interval> BOX = List.of(new Interval(0, 2), new Interval(-5, 19));
  private static final AtomicBoolean STRANGER_RAN = new AtomicBoolean();

  private static Dictionary of(Part... parts) {
    return Dictionaries.of(List.of(parts), XY);
  }

  @Test
  void monomialsRiseByDegree() {
    Dictionary total = of(new Part.Polynomial(2, false));
    assertThat(total.names()).containsExactly("1", "x", "y", "x^2", "x*y", "y^2");
    assertThat(total.lift(new double[] {2, 3})).containsExactly(1, 2, 3, 4, 6, 9);
    assertThat(of(new Part.Polynomial(2, true)).names())
        .hasSize(9)
        .endsWith("x^2*y", "x*y^2", "x^2*y^2");
  }

  @Test
  void theNamesOfMonomialsAndWavesAreExpressionsForThem() {
    List<String> variables = List.of("u[+1]", "it`s, °C", "θ");
    List<Interval> periods =
        List.of(new Interval(0, 1), new Interval(-12, 12), new Interval(1, 1.7));
    Dictionary dictionary =
        Dictionaries.of(
            List.of(new Part.Polynomial(3, true), new Part.Fourier(3, periods)), variables);
    double[] state = {0.3, -1.7, 2.9};
    List<String> terms =
        dictionary.names().stream().map(n -> variables.contains(n) ? Names.quoted(n) : n).toList();

    Dictionary written = Dictionaries.of(List.of(new Part.Terms(terms)), variables);

    assertThat(written.names())
        .isEqualTo(dictionary.names())
        .contains("it`s, °C", "u[+1]^2*`it``s, °C`");
    assertThat(dictionary.lift(state)).containsExactly(written.lift(state), within(1e-12));
  }

  @Test
  void legendreProductsEqualTheirClosedForms() {
    Dictionary dictionary = of(new Part.Legendre(2, true, BOX));
    double value =
        dictionary.lift(new double[] {1.6, 1})[dictionary.names().indexOf("P2(x)*P1(y)")];
    assertThat(value)
        .isCloseTo(Math.sqrt(5) * (3 * 0.36 - 1) / 2 * Math.sqrt(3) * -0.5, within(1e-14));
  }

  @Test
  void legendreAndFourierAreOrthonormalOnTheirDomain() {
    assertOrthonormal(of(new Part.Legendre(5, true, BOX)));
    assertOrthonormal(of(new Part.Fourier(2, BOX)));
  }

  private static void assertOrthonormal(Dictionary dictionary) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(30, 0, 1);
    int size = dictionary.size();
    double[] gram = new double[size * size];
    for (int i = 0; i < 30; i++) {
      for (int j = 0; j < 30; j++) {
        double[] row =
            dictionary.lift(new double[] {2 * rule.getPoint(i), 24 * rule.getPoint(j) - 5});
        for (int k = 0; k < gram.length; k++) {
          gram[k] += rule.getWeight(i) * rule.getWeight(j) * row[k / size] * row[k % size];
        }
      }
    }
    double[] identity =
        IntStream.range(0, gram.length).mapToDouble(k -> k / size == k % size ? 1 : 0).toArray();
    assertThat(gram).containsExactly(identity, within(1e-11));
  }

  @Test
  void theDefaultBandwidthIsTheMedianSquaredDistanceAndScalesJoin() {
    double[][] centres = {{0, 0}, {3, 0}, {0, 4}};
    Dictionary two = of(new Part.Rbf(centres, 0), new Part.Rbf(centres, 2));
    assertThat(two.names()).hasSize(6).startsWith("rbf(1)").endsWith("rbf(6)");
    assertThat(two.lift(new double[2]))
        .containsExactly(
            new double[] {1, Math.exp(-9 / 16.0), Math.exp(-1), 1, Math.exp(-4.5), Math.exp(-8)},
            within(1e-15));
  }

  @Test
  void centresAreSampledEvenlyAndNotCopied() {
    List<double[]> states = IntStream.range(0, 12).mapToObj(i -> new double[] {i, 0}).toList();
    Part.Rbf rbf = new Part.SampledRbf(3, 12, 0).from(states);
    assertThat(rbf).isEqualTo(new Part.Rbf(new double[][] {{2, 0}, {6, 0}, {10, 0}}, 16));
    assertThat(rbf.centres()[0]).isSameAs(states.get(2));
  }

  @Test
  void tooFewOrIdenticalStatesStillGiveGaussians() {
    for (double level : new double[] {0, 1e6}) {
      double[] state = {level, level};
      Part.Rbf rbf = new Part.SampledRbf(5, 50, 0).from(Collections.nCopies(2, state));
      assertThat(of(rbf).lift(state)).containsExactly(1, 1);
      assertThat(of(rbf).lift(new double[] {level + 1, level})[0]).isStrictlyBetween(0.1, 1.0);
    }
  }

  @Test
  void anObservableThatPartsShareAppearsOnce() {
    Dictionary joined =
        of(
            new Part.Terms(List.of("y", "x^2", "x/y", "(y)")),
            new Part.Polynomial(2, false),
            new Part.Identity());
    assertThat(joined.names()).containsExactly("y", "x^2", "x/y", "1", "x", "x*y", "y^2");
    assertThat(joined.lift(new double[] {3, 2})).containsExactly(2, 9, 1.5, 1, 3, 6, 4);
  }

  @Test
  void aWideIdentityHoldsOnlyItsVariables() {
    List<String> wide = Snapshot.numbered(1_440_000);
    assertThat(Dictionaries.of(List.of(new Part.Identity()), wide).names()).isSameAs(wide);
  }

  @Test
  void aDictionaryTooLargeIsRefusedWithItsSize() {
    List<Part> cubic = List.of(new Part.Polynomial(3, false));
    refused(
        () -> Dictionaries.of(cubic, Snapshot.numbered(100)),
        "176,851 observables",
        "Lower its degree");
    List<Part> vast =
        List.of(new Part.Polynomial(Integer.MAX_VALUE, false), new Part.Fourier(9, BOX));
    refused(() -> Dictionaries.of(vast, Snapshot.numbered(1_440_000)), "more than 10^15");
  }

  @Test
  void badArgumentsAreRefused() {
    refused(() -> new Part.Polynomial(-1, false), "degree is -1");
    refused(() -> new Interval(1, 1), "[1.0, 1.0]");
    refused(() -> new Part.SampledRbf(10, 5, 0), "warm-up is 5; give 10 or more");
    refused(() -> new Part.Rbf(new double[][] {{1, 2}, {1}}, 0), "centre 2");
    refused(() -> new Part.Rbf(new double[][] {{1}}, Double.NaN), "bandwidth is NaN");
    refused(() -> of(new Part.Rbf(new double[][] {{1}}, 0)), "there are 2 variables");
    refused(() -> Dictionaries.of(List.of(new Part.Fourier(1, BOX)), List.of("x")), "2 intervals");
  }

  @Test
  void aClassThatIsNoDictionaryNeverRuns() {
    refused(() -> of(new Part.Custom(Stranger.class.getName())), "is no dictionary");
    assertThat(STRANGER_RAN).isFalse();
  }

  @Test
  void aClassThatCannotServeIsRefusedWithTheCure() {
    refused(() -> of(new Part.Custom("com.example.Missing")), "PRONE_CLASSPATH");
    refused(() -> of(new Part.Custom(Dictionary.class.getName())), "public constructor");
    List<Part> energy = List.of(new Part.Custom(Energy.class.getName()));
    refused(() -> Dictionaries.of(energy, List.of("energy")), "a name of its own");
    refused(() -> Dictionaries.of(energy, List.of()), "failed on the variables");
  }

  private static void refused(ThrowingCallable call, String... words) {
    assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContainingAll(words);
  }

  static final class Stranger {
    static {
      STRANGER_RAN.set(true);
    }
  }
}
