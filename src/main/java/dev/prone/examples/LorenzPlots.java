package dev.prone.examples;

import dev.prone.examples.Lorenz.Method;
import dev.prone.forecast.Model;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The paper's three pictures of the Lorenz system. */
final class LorenzPlots {
  private static final int SHOWN_STEPS = 120;
  private static final double ARROW = 15;
  private static final List<Color> COLOURS =
      List.of(Chart.GREEN, Chart.ORANGE, Chart.PINK, Chart.BLUE);

  private LorenzPlots() {}

  /** The attractor's bounds along one axis, against z. */
  private static Box side(int axis) {
    Box all = LorenzFlow.BOUNDS;
    return Box.rectangle(all.low()[axis], all.high()[axis], all.low()[2], all.high()[2]);
  }

  static Plot modes(Model model, List<double[][]> paths) {
    double[][] points = paths.stream().flatMap(Arrays::stream).toArray(double[][]::new);
    double[][] left =
        Arrays.stream(points).map(point -> model.modesAt(point).left()).toArray(double[][]::new);
    List<Chart> panels = new ArrayList<>();
    for (int axis = 0; axis < 2; axis++) {
      for (int k = 0; k < 3; k++) {
        double[] right = model.solution().modes().right()[k];
        String title =
            String.format(
                Locale.ROOT,
                "Mode %d, σ = %.1f, along (%.2f, %.2f, %.2f)",
                k + 1,
                model.singularValues()[k],
                right[0],
                right[1],
                right[2]);
        panels.add(
            new Chart(title, Lorenz.CHANNELS.get(axis), "z")
                .within(Box.rectangle(-30, 30, -5, 55))
                .scatter(
                    Trajectories.coordinate(points, axis),
                    Trajectories.coordinate(points, 2),
                    Trajectories.coordinate(left, k))
                .arrow(Chart.GREEN, 0, 25, ARROW * right[axis], ARROW * right[2]));
      }
    }
    return new Plot(
        "modes",
        "Lorenz-63: left modes as colour, and right modes as arrows, from two sides",
        3,
        520,
        450,
        panels);
  }

  static Plot forecasts(int trial, Method truth, List<Method> methods) {
    double[] times = Chart.evenly(LorenzFlow.STEP, LorenzFlow.STEP, SHOWN_STEPS);
    List<Chart> panels = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      Box bounds = LorenzFlow.BOUNDS;
      Chart panel =
          new Chart("", "time", Lorenz.CHANNELS.get(axis))
              .within(
                  Box.rectangle(
                      0, times[SHOWN_STEPS - 1], bounds.low()[axis], bounds.high()[axis]));
      for (int i = 0; i < methods.size(); i++) {
        panel.line(
            methods.get(i).name(), COLOURS.get(i), times, shown(methods.get(i), trial, axis));
      }
      panels.add(panel.dashed(truth.name(), times, shown(truth, trial, axis)));
    }
    return new Plot(
        "forecasts",
        "Lorenz-63: forecasts from the start where the error of 64 monomials is the median",
        1,
        1300,
        290,
        panels);
  }

  private static double[] shown(Method method, int trial, int axis) {
    return Arrays.copyOf(Trajectories.coordinate(method.paths().get(trial), axis), SHOWN_STEPS);
  }

  static Plot measures(List<Method> methods) {
    double most = Arrays.stream(sideways(methods.get(0)).values()).max().orElseThrow();
    List<Chart> panels =
        methods.stream()
            .map(m -> new Chart(m.name(), "x", "z").field(sideways(m), Shades.upTo(most)))
            .toList();
    return new Plot(
        "measures",
        "Lorenz-63: the invariant measure, in percent per cell, summed over y",
        3,
        480,
        460,
        panels);
  }

  private static Field sideways(Method method) {
    double[] shares =
        side(0)
            .histogram(
                method.paths().stream().flatMap(Arrays::stream).map(p -> new double[] {p[0], p[2]}),
                Lorenz.CELLS);
    double[] percent =
        Arrays.stream(shares, 0, shares.length - 1).map(share -> 100 * share).toArray();
    return new Field(side(0), Lorenz.CELLS, percent);
  }
}
