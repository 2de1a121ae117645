package dev.prone.examples;

import dev.prone.examples.Laboratory.Data;
import dev.prone.forecast.Model;
import dev.prone.forecast.Pair;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.SinCos;

/** Two gyres whose border sways. Learned on [-1, 1]², and drawn on their own [0, 2] × [0, 1]. */
final class DoubleGyre implements Findings {
  private static final double SPEED = 0.25;
  private static final double SWAY = 0.25;
  private static final int NODES = 250;
  private static final int STEPS_PER_PERIOD = 50;
  private static final int GYRE_MODE = 2;
  private static final List<String> CHANNELS = List.of("x", "y");
  private static final Box FLOW = Box.rectangle(0, 2, 0, 1);

  private final List<Pair> pairs = new ArrayList<>();
  private final Model coordinates;
  private final Model enriched;

  DoubleGyre(Laboratory laboratory) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(NODES);
    for (int i = 0; i < NODES; i++) {
      for (int j = 0; j < NODES; j++) {
        double[] node = {rule.getPoint(i), rule.getPoint(j)};
        pairs.add(new Pair(CHANNELS, node, next(node), rule.getWeight(i) * rule.getWeight(j) / 4));
      }
    }
    Data data = new Data("double-gyre.jsonl", pairs);
    coordinates = laboratory.learn("double-gyre", data);
    enriched = laboratory.learn("double-gyre-modes", data);
  }

  private static double[] next(double[] centred) {
    double[] end =
        Trajectories.advance(DoubleGyre::velocity, uncentred(centred), 1, STEPS_PER_PERIOD);
    return centred(end[0], end[1]);
  }

  private static double[] centred(double x, double y) {
    return new double[] {x - 1, 2 * y - 1};
  }

  private static double[] uncentred(double[] centred) {
    return new double[] {centred[0] + 1, (centred[1] + 1) / 2};
  }

  private static double[] velocity(double time, double[] point) {
    double a = SWAY * FastMath.sin(2 * Math.PI * time);
    double x = point[0];
    SinCos across = FastMath.sinCos(Math.PI * (a * x * x + (1 - 2 * a) * x));
    SinCos up = FastMath.sinCos(Math.PI * point[1]);
    return new double[] {
      -Math.PI * SPEED * across.sin() * up.cos(),
      Math.PI * SPEED * across.cos() * up.sin() * (2 * a * x + 1 - 2 * a)
    };
  }

  /** The share of the area where a function's sign tells one half of the flow from the other. */
  private static double agreement(DoubleBinaryOperator mode) {
    double[] agrees = sample((x, y) -> (mode.applyAsDouble(x, y) > 0) == (x > 1) ? 1 : 0).values();
    double share = Arrays.stream(agrees).average().orElseThrow();
    return Math.max(share, 1 - share);
  }

  private DoubleBinaryOperator left(int mode) {
    return (x, y) -> enriched.modesAt(centred(x, y)).left()[mode];
  }

  private DoubleBinaryOperator right(int mode) {
    return (x, y) -> enriched.modesAt(centred(x, y)).right()[mode];
  }

  private static Field sample(DoubleBinaryOperator function) {
    return Field.of(FLOW, 160, 80, function);
  }

  @Override
  public String description() {
    return """
        One period of the double gyre, learned from 62,500 pairs with Gauss-Legendre weights.
        The paper's 0.953 and 0.929 do not reproduce, with the coordinates plain or of unit norm.
        The first mode is the constant, and it is the third whose sign splits the gyres.
        """;
  }

  @Override
  public List<Figure> figures() {
    double[] values = coordinates.singularValues();
    double[] normalised = Arrays.stream(values).map(value -> Math.sqrt(3) * value).toArray();
    return List.of(
        Figure.precise(
            "singularValues",
            "Degree 6 to the coordinates: singular values",
            "0.953, 0.929",
            values),
        Figure.rough("normalisedSingularValues", "  for coordinates of unit norm", "", normalised),
        Figure.rough(
            "leadingDirection",
            "  the first right mode",
            "-0.981, -0.193",
            coordinates.solution().modes().right()[0]),
        Figure.precise(
            "modeSingularValues",
            "Degree 9 to degree 4: singular values",
            "",
            Arrays.copyOf(enriched.singularValues(), 4)),
        Figure.rough(
            "gyreAgreement",
            "  area that mode 3 sorts by gyre: left, right",
            "by mode 1",
            agreement(left(GYRE_MODE)),
            agreement(right(GYRE_MODE))));
  }

  @Override
  public List<Plot> plots() {
    List<Chart> modes = new ArrayList<>();
    for (int mode = 1; mode <= 3; mode++) {
      modes.add(new Chart(title("Left", mode), "x", "y").field(sample(left(mode))));
      modes.add(new Chart(title("Right", mode), "x", "y").field(sample(right(mode))));
    }
    List<Chart> sets =
        List.of(
            signs("At the start: left mode 3", left(GYRE_MODE)),
            signs("One period later: right mode 3", right(GYRE_MODE)));
    return List.of(
        new Plot("modes", "Double gyre: the singular modes after the constant", 2, 660, 350, modes),
        new Plot(
            "coherent-sets",
            "Double gyre: the two coherent sets, by the sign of a mode",
            2,
            660,
            350,
            sets),
        new Plot(
            "directions",
            "Double gyre: where the learned map takes a uniform density",
            1,
            920,
            480,
            List.of(pushforward())));
  }

  private String title(String side, int mode) {
    return String.format(
        Locale.ROOT, "%s mode %d, σ = %.6f", side, mode + 1, enriched.singularValues()[mode]);
  }

  private static Chart signs(String title, DoubleBinaryOperator mode) {
    return new Chart(title, "x", "y")
        .field(
            sample((x, y) -> Math.signum(mode.applyAsDouble(x, y))),
            Shades.around(0, new double[] {2}));
  }

  private Chart pushforward() {
    int cells = 100;
    int points = 10 * cells;
    Stream<double[]> images =
        IntStream.range(0, points * points)
            .mapToObj(
                i ->
                    centred(FLOW.middle(0, i % points, points), FLOW.middle(1, i / points, points)))
            .map(point -> uncentred(coordinates.next(point)));
    double[] density =
        Arrays.stream(FLOW.histogram(images, cells))
            .limit((long) cells * cells)
            .map(share -> share * cells * cells)
            .toArray();
    double[][] right = coordinates.solution().modes().right();
    return new Chart(
            "Shaded up to 4; the first right mode is orange, and the second black", "x", "y")
        .field(new Field(FLOW, cells, density), Shades.upTo(4))
        .arrow(Chart.ORANGE, 1, 0.5, 0.4 * right[0][0], 0.4 * right[0][1])
        .arrow(Color.BLACK, 1, 0.5, 0.4 * right[1][0], 0.4 * right[1][1]);
  }
}
