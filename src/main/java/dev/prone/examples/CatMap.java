package dev.prone.examples;

import dev.prone.dictionary.Dictionaries;
import dev.prone.dictionary.Dictionary;
import dev.prone.examples.Laboratory.Data;
import dev.prone.forecast.Model;
import dev.prone.forecast.Pair;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;

/** Arnold's cat map takes each wave to another, which a square section may not hold. */
final class CatMap implements Findings {
  /** The paper's N, as in the configuration. */
  private static final int ORDER = 3;

  /** A lattice this fine integrates the product of any two trial waves exactly. */
  private static final int LATTICE = 6 * ORDER + 2;

  /** Odd, so that no point of the inverse map's lattice lies on an edge of its square. */
  private static final int FINE_LATTICE = 201;

  private static final double ZERO = 1e-9;
  private static final List<String> CHANNELS = List.of("x", "y");

  private final List<Pair> pairs;
  private final Model rectangular;
  private final Model square;
  private final Model inverse;

  CatMap(Laboratory laboratory) {
    pairs = lattice(LATTICE, 0, (i, j) -> 2 * i + j, (i, j) -> i + j);
    Data data = new Data("cat-map.jsonl", pairs);
    rectangular = laboratory.learn("cat-map", data);
    square = laboratory.learn("cat-map-square", data);
    List<Pair> backwards =
        lattice(FINE_LATTICE, -FINE_LATTICE / 2, (i, j) -> i - j, (i, j) -> 2 * j - i);
    inverse = laboratory.learn("cat-map-inverse", new Data("cat-map-inverse.jsonl", backwards));
  }

  /**
   * The points (i, j) / size, with indices from {@code first} on, and their images on the torus.
   */
  private static List<Pair> lattice(int size, int first, IntBinaryOperator x, IntBinaryOperator y) {
    List<Pair> pairs = new ArrayList<>();
    for (int i = first; i < first + size; i++) {
      for (int j = first; j < first + size; j++) {
        double[] from = {(double) i / size, (double) j / size};
        double[] to =
            IntStream.of(x.applyAsInt(i, j), y.applyAsInt(i, j))
                .mapToDouble(index -> (double) (first + Math.floorMod(index - first, size)) / size)
                .toArray();
        pairs.add(new Pair(CHANNELS, from, to, 1));
      }
    }
    return pairs;
  }

  /**
   * How much of the wave (n, m) a model keeps. Both dictionaries are orthonormal, so it is ‖Kc‖.
   */
  private double kept(Model model, double n, double m) {
    Dictionary test = Dictionaries.of(model.test(), CHANNELS);
    double[] coefficients = new double[test.size()];
    for (Pair pair : pairs) {
      double angle = 2 * Math.PI * (n * pair.x()[0] + m * pair.x()[1]);
      double wave = StrictMath.cos(angle) + StrictMath.sin(angle);
      double[] lifted = test.lift(pair.x());
      Arrays.setAll(coefficients, i -> coefficients[i] + wave * lifted[i] / pairs.size());
    }
    return MathArrays.safeNorm(MatrixUtils.createRealMatrix(model.k()).operate(coefficients));
  }

  private static Field overWaves(DoubleBinaryOperator value) {
    double edge = ORDER + 0.5;
    return Field.of(Box.rectangle(-edge, edge, -edge, edge), 2 * ORDER + 1, 2 * ORDER + 1, value);
  }

  private Field kept(Model model) {
    return overWaves((n, m) -> kept(model, n, m));
  }

  /** A singular value for every test observable, since a model may leave out those that are 0. */
  private static double[] spectrum(Model model) {
    return Arrays.copyOf(model.singularValues(), model.testNames().size());
  }

  @Override
  public String description() {
    return """
        Arnold's cat map, with test waves up to order N = 3, and trial waves up to 3N or (square) N.
        The wave (n, m) becomes (2n + m, n + m), so the square section loses those that leave its box.
        The inverse map keeps area, so its singular values are 1: the paper's appendix does not hold.
        """;
  }

  @Override
  public List<Figure> figures() {
    double[] predicted =
        overWaves((n, m) -> Math.abs(2 * n + m) <= ORDER && Math.abs(n + m) <= ORDER ? 1 : 0)
            .values();
    double lost = (double) Arrays.stream(spectrum(square)).filter(value -> value < ZERO).count();
    return List.of(
        Figure.rough("modes", "Singular values", "", rectangular.singularValues().length),
        Figure.rough(
            "singularValueError",
            "  their largest distance from 1",
            "0",
            Scores.largestDeviation(spectrum(rectangular), 1)),
        Figure.rough("lostModes", "Square section: singular values of 0", "some", lost),
        Figure.rough(
            "predictedLostModes",
            "  waves that leave the box",
            "",
            Arrays.stream(predicted).map(stays -> 1 - stays).sum()),
        Figure.rough(
            "lostModeError",
            "  largest error in what each wave keeps",
            "0",
            MathArrays.distanceInf(kept(square).values(), predicted)),
        new Figure(
            "inverseSingularValues",
            "Inverse map: singular values",
            "1.128, 0.245",
            5,
            inverse.singularValues()));
  }

  @Override
  public List<Plot> plots() {
    double[] index = Chart.evenly(1, 1, spectrum(square).length);
    Chart spectra =
        new Chart("Singular values", "mode", "")
            .dotted("trial up to 3N", Chart.BLUE, index, spectrum(rectangular))
            .line("square section", Chart.ORANGE, index, spectrum(square));
    List<Chart> sections =
        List.of(
            spectra,
            new Chart("How much of each wave the square section keeps", "n", "m")
                .field(kept(square), Shades.upTo(1)));
    return List.of(
        new Plot(
            "sections",
            "Cat map: a rectangular section keeps what a square one loses",
            2,
            560,
            460,
            sections),
        new Plot(
            "inverse-modes",
            "Inverse cat map: with equal singular values, any directions are modes",
            2,
            500,
            430,
            List.of(rightMode(0), leftMode(0), rightMode(1), leftMode(1))));
  }

  private Chart rightMode(int k) {
    double[] direction = inverse.solution().modes().right()[k];
    return new Chart(title("Right", k), "x", "y")
        .field(onTorus((x, y) -> inverse.modesAt(x, y).right()[k]))
        .arrow(Chart.GREEN, 0, 0, 0.4 * direction[0], 0.4 * direction[1]);
  }

  private Chart leftMode(int k) {
    return new Chart(title("Left", k), "x", "y")
        .field(onTorus((x, y) -> inverse.modesAt(x, y).left()[k]));
  }

  private String title(String side, int k) {
    return String.format(
        Locale.ROOT, "%s mode %d, σ = %.4f", side, k + 1, inverse.singularValues()[k]);
  }

  private static Field onTorus(DoubleBinaryOperator value) {
    return Field.of(Box.rectangle(-0.5, 0.5, -0.5, 0.5), FINE_LATTICE, FINE_LATTICE, value);
  }
}
