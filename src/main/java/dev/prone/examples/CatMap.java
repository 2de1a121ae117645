package dev.prone.examples;

import dev.prone.dictionary.Dictionaries;
import dev.prone.dictionary.Dictionary;
import dev.prone.examples.Laboratory.Data;
import dev.prone.forecast.Model;
import dev.prone.forecast.Pair;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;

/** Arnold's cat map takes each wave to another, which a square section may not hold. */
final class CatMap {
  /** The paper's N, as in the configuration. */
  private static final int ORDER = 3;

  /** A lattice this fine integrates the product of any two trial waves exactly. */
  private static final int LATTICE = 6 * ORDER + 2;

  /** Odd, so that no point of the inverse map's lattice lies on an edge of its square. */
  private static final int FINE_LATTICE = 201;

  private static final double ZERO = 1e-9;
  private static final List<String> CHANNELS = List.of("x", "y");

  private CatMap() {}

  static void study(Laboratory lab) {
    lab.descriptions.add(
        """
        Arnold's cat map, with test waves up to order N = 3, and trial waves up to 3N or (square) N.
        The wave (n, m) becomes (2n + m, n + m), so the square section loses those that leave its box.
        The inverse map keeps area, so its singular values are 1: the paper's appendix does not hold.
        """);
    sections(lab);
    List<Pair> back =
        lattice(FINE_LATTICE, -FINE_LATTICE / 2, (i, j) -> i - j, (i, j) -> 2 * j - i);
    Model inverse = lab.learn("cat-map-inverse", new Data("cat-map-inverse.jsonl", back));
    double[] values = inverse.singularValues();
    lab.preciseFigure(
        "inverseSingularValues", "Inverse map: singular values", "1.128, 0.245", values);
    lab.plots.put("inverse-modes", () -> modesPlot(inverse));
  }

  private static void sections(Laboratory lab) {
    List<Pair> pairs = lattice(LATTICE, 0, (i, j) -> 2 * i + j, (i, j) -> i + j);
    Data data = new Data("cat-map.jsonl", pairs);
    Model rectangular = lab.learn("cat-map", data);
    double distance = Scores.largestDeviation(spectrum(rectangular), 1);
    lab.figure("modes", "Singular values", "", rectangular.singularValues().length);
    lab.figure("singularValueError", "  their largest distance from 1", "0", distance);

    Model square = lab.learn("cat-map-square", data);
    Field kept = overWaves((n, m) -> kept(square, pairs, n, m));
    Field stays =
        overWaves((n, m) -> Math.max(Math.abs(2 * n + m), Math.abs(n + m)) <= ORDER ? 1 : 0);
    double error = MathArrays.distanceInf(kept.values(), stays.values());
    lab.figure(
        "lostModes", "Square section: singular values of 0", "some", zeros(spectrum(square)));
    lab.figure("predictedLostModes", "  waves that leave the box", "", zeros(stays.values()));
    lab.figure("lostModeError", "  largest error in what each wave keeps", "0", error);
    lab.plots.put("sections", () -> sectionsPlot(spectrum(rectangular), spectrum(square), kept));
  }

  private static double zeros(double[] values) {
    return (double) Arrays.stream(values).filter(value -> value < ZERO).count();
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
  private static double kept(Model model, List<Pair> pairs, double n, double m) {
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

  /** A singular value for every test observable, since a model may leave out those that are 0. */
  private static double[] spectrum(Model model) {
    return Arrays.copyOf(model.singularValues(), model.testNames().size());
  }

  private static Plot sectionsPlot(double[] rectangular, double[] square, Field kept) {
    double[] index = Chart.evenly(1, 1, square.length);
    Plot plot =
        new Plot("Cat map: a rectangular section keeps what a square one loses", 2, 560, 460);
    plot.panel("Singular values", "mode", "")
        .dotted("trial up to 3N", Chart.BLUE, index, rectangular)
        .line("square section", Chart.ORANGE, index, square);
    plot.panel("What the square section keeps of each wave", "n", "m").field(kept, Shades.upTo(1));
    return plot;
  }

  private static Plot modesPlot(Model model) {
    Plot plot =
        new Plot(
            "Inverse cat map: with equal singular values, all directions are modes", 2, 500, 430);
    for (int k : new int[] {0, 1}) {
      double[] direction = model.solution().modes().right()[k];
      plot.panel(Chart.modeTitle("Right", model, k), "x", "y")
          .field(onTorus((x, y) -> model.modesAt(x, y).right()[k]))
          .arrow(Chart.GREEN, 0, 0, 0.4 * direction[0], 0.4 * direction[1]);
      plot.panel(Chart.modeTitle("Left", model, k), "x", "y")
          .field(onTorus((x, y) -> model.modesAt(x, y).left()[k]));
    }
    return plot;
  }

  private static Field onTorus(DoubleBinaryOperator value) {
    return Field.of(Box.rectangle(-0.5, 0.5, -0.5, 0.5), FINE_LATTICE, FINE_LATTICE, value);
  }
}
