package dev.prone.examples;

import dev.prone.examples.Laboratory.Data;
import dev.prone.forecast.Model;
import dev.prone.forecast.Pair;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.util.FastMath;
import org.hipparchus.util.MathArrays;
import org.hipparchus.util.SinCos;

/** Two gyres whose border sways. Learned on [-1, 1]², and drawn on their own [0, 2] × [0, 1]. */
final class DoubleGyre {
  private static final double SPEED = 0.25;
  private static final double SWAY = 0.25;
  private static final int NODES = 250;
  private static final int STEPS_PER_PERIOD = 50;
  private static final int GYRE_MODE = 2;
  private static final List<String> CHANNELS = List.of("x", "y");
  private static final Box FLOW = Box.rectangle(0, 2, 0, 1);

  private DoubleGyre() {}

  static void study(Laboratory lab) {
    lab.descriptions.add(
        """
        One period of the double gyre, learned from 62,500 pairs with Gauss-Legendre weights.
        The paper's 0.953 and 0.929 do not reproduce, with the coordinates plain or of unit norm.
        The first mode is the constant, and it is the third whose sign splits the gyres.
        """);
    Data data = new Data("double-gyre.jsonl", pairs());
    Model plain = lab.learn("double-gyre", data);
    double[] values = plain.singularValues();
    double[] first = plain.solution().modes().right()[0];
    lab.preciseFigure(
        "singularValues", "Degree 6 to x, y: singular values", "0.953, 0.929", values);
    lab.figure(
        "normalisedSingularValues",
        "  for coordinates of unit norm",
        "",
        MathArrays.scale(Math.sqrt(3), values));
    lab.figure("leadingDirection", "  the first right mode", "-0.981, -0.193", first);
    lab.plots.put("directions", () -> pushforwardPlot(plain));

    Model rich = lab.learn("double-gyre-modes", data);
    double[] leading = Arrays.copyOf(rich.singularValues(), 4);
    double[] agreement = {agreement(left(rich, GYRE_MODE)), agreement(right(rich, GYRE_MODE))};
    lab.preciseFigure("modeSingularValues", "Degree 9 to degree 4: singular values", "", leading);
    lab.figure(
        "gyreAgreement", "  area that mode 3 sorts by gyre: left, right", "by mode 1", agreement);
    lab.plots.put("modes", () -> modesPlot(rich));
    lab.plots.put("coherent-sets", () -> setsPlot(rich));
  }

  private static List<Pair> pairs() {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(NODES);
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < NODES; i++) {
      for (int j = 0; j < NODES; j++) {
        double[] node = {rule.getPoint(i), rule.getPoint(j)};
        pairs.add(new Pair(CHANNELS, node, next(node), rule.getWeight(i) * rule.getWeight(j) / 4));
      }
    }
    return pairs;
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

  private static DoubleBinaryOperator left(Model model, int mode) {
    return (x, y) -> model.modesAt(centred(x, y)).left()[mode];
  }

  private static DoubleBinaryOperator right(Model model, int mode) {
    return (x, y) -> model.modesAt(centred(x, y)).right()[mode];
  }

  private static Field sample(DoubleBinaryOperator function) {
    return Field.of(FLOW, 160, 80, function);
  }

  private static Plot modesPlot(Model model) {
    Plot plot = new Plot("Double gyre: the singular modes after the constant", 2, 660, 350);
    for (int k = 1; k <= 3; k++) {
      plot.panel(Chart.modeTitle("Left", model, k), "x", "y").field(sample(left(model, k)));
      plot.panel(Chart.modeTitle("Right", model, k), "x", "y").field(sample(right(model, k)));
    }
    return plot;
  }

  private static Plot setsPlot(Model model) {
    Plot plot = new Plot("Double gyre: the two coherent sets, by the sign of a mode", 2, 660, 350);
    signs(plot.panel("At the start: left mode 3", "x", "y"), left(model, GYRE_MODE));
    signs(plot.panel("One period later: right mode 3", "x", "y"), right(model, GYRE_MODE));
    return plot;
  }

  private static void signs(Chart panel, DoubleBinaryOperator mode) {
    panel.field(sample((x, y) -> Math.signum(mode.applyAsDouble(x, y))), Shades.around(0, 2));
  }

  private static Plot pushforwardPlot(Model model) {
    int cells = 100;
    int points = 10 * cells;
    Stream<double[]> images =
        IntStream.range(0, points * points)
            .mapToObj(
                i ->
                    centred(FLOW.middle(0, i % points, points), FLOW.middle(1, i / points, points)))
            .map(point -> uncentred(model.next(point)));
    double[][] right = model.solution().modes().right();
    Plot plot = new Plot("Double gyre: where the learned map takes a uniform density", 1, 920, 480);
    plot.panel("Shaded up to 4; the first right mode is orange, and the second black", "x", "y")
        .field(Field.ofShares(FLOW, cells, images, cells * cells), Shades.upTo(4))
        .arrow(Chart.ORANGE, 1, 0.5, 0.4 * right[0][0], 0.4 * right[0][1])
        .arrow(Color.BLACK, 1, 0.5, 0.4 * right[1][0], 0.4 * right[1][1]);
    return plot;
  }
}
