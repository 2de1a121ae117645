package dev.prone.dictionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.prone.dictionary.Part.Interval;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every dictionary promises, alone and joined. */
@ParameterizedClass(name = "{0}")
@MethodSource("dictionaries")
class DictionaryContractTest {
  private static final List<String> VARIABLES = List.of("x[-1]", "1", "Temp, °C (S/N 1)");

  private final List<Part> parts;
  private final List<Integer> held;
  private final Dictionary dictionary;
  private final double[] state = new Random(1).doubles(3, -2, 2).toArray();

  DictionaryContractTest(List<Part> parts, List<Integer> held) {
    this.parts = parts;
    this.held = held;
    this.dictionary = Dictionaries.of(parts, VARIABLES);
  }

  static Stream<Arguments> dictionaries() {
    List<Interval> domain = List.of(new Interval(0, 2), new Interval(-3, 1), new Interval(5, 6.5));
    Part legendre = new Part.Legendre(3, false, domain);
    Part rbf = new Part.Rbf(new double[][] {{0, 0, 0}, {1, -1, 2}}, 0);
    Part terms = new Part.Terms(List.of("1", "`1`", "x[-1]^2", "sin(pi*`Temp, °C (S/N 1)`)"));
    Part custom = new Part.Custom(Energy.class.getName());
    List<Integer> all = List.of(0, 1, 2);
    return Stream.of(
        Arguments.of(List.of(new Part.Identity()), all),
        Arguments.of(List.of(new Part.Polynomial(0, true)), List.of()),
        Arguments.of(List.of(new Part.Polynomial(3, false)), all),
        Arguments.of(List.of(new Part.Polynomial(2, true)), all),
        Arguments.of(List.of(legendre), all),
        Arguments.of(List.of(new Part.Legendre(0, true, domain)), List.of()),
        Arguments.of(List.of(new Part.Fourier(2, domain)), List.of()),
        Arguments.of(List.of(rbf), List.of()),
        Arguments.of(List.of(terms), List.of(1)),
        Arguments.of(List.of(custom), List.of(0)),
        Arguments.of(List.of(legendre, new Part.Legendre(4, true, domain.subList(0, 1))), all),
        Arguments.of(List.of(rbf, terms, legendre, new Part.Polynomial(2, false), custom), all));
  }

  @Test
  void everyObservableHasANameOfItsOwn() {
    assertThat(dictionary.names())
        .hasSize(dictionary.size())
        .doesNotHaveDuplicates()
        .noneMatch(String::isBlank);
  }

  @Test
  void theSizeIsKnownBeforeItIsMade() {
    double unknown = parts.stream().filter(Part.Custom.class::isInstance).count();
    double excess = Dictionaries.size(parts, 3) + unknown - dictionary.size();
    assertThat(excess).isBetween(0.0, parts.size() == 1 ? 0 : Double.MAX_VALUE);
  }

  @Test
  void aLiftFillsItsStretchAndTouchesNothingElse() {
    double[] before = state.clone();
    double[] out = new double[dictionary.size() + 5];
    Arrays.fill(out, Double.NaN);

    dictionary.lift(state, out, 3);

    assertThat(Arrays.copyOfRange(out, 3, out.length - 2)).isEqualTo(dictionary.lift(state));
    assertThat(Arrays.stream(out).filter(Double::isNaN).count()).isEqualTo(5);
    assertThat(state).isEqualTo(before);
  }

  @Test
  void theVariablesThatItHoldsAreReadBack() {
    double[] lifted = dictionary.lift(state);
    assertThat(IntStream.range(0, 3).filter(i -> dictionary.readout(i).isPresent()))
        .isEqualTo(held);
    for (int variable : held) {
      Dictionary.Readout readout = dictionary.readout(variable).orElseThrow();
      assertThat(readout.scale() * lifted[readout.observable()] + readout.offset())
          .isCloseTo(state[variable], within(1e-14));
    }
  }

  @Test
  void anObservableNamedAsAVariableIsThatVariable() {
    double[] lifted = dictionary.lift(state);
    for (int i = 0; i < lifted.length; i++) {
      int variable = VARIABLES.indexOf(dictionary.names().get(i));
      assertThat(variable).isEqualTo(Arrays.stream(state).boxed().toList().indexOf(lifted[i]));
    }
  }

  @Test
  void threadsMayShareIt() {
    Random random = new Random(2);
    List<double[]> states = Stream.generate(() -> random.doubles(3).toArray()).limit(2000).toList();
    assertThat(states.parallelStream().map(dictionary::lift).toArray())
        .isEqualTo(states.stream().map(dictionary::lift).toArray());
  }

  @Test
  void aLiftAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] out = dictionary.lift(state);
    int lifts = 10_000;
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < lifts; i++) {
      dictionary.lift(state, out, 0);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(lifts);
  }
}
