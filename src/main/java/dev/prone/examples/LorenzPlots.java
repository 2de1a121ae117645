package dev.prone.examples;

import static dev.prone.examples.LorenzFlow.BOUNDS;
import static dev.prone.examples.Trajectories.coordinate;

import dev.prone.examples.Lorenz.Method;
import dev.prone.forecast.Model;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The paper's three pictures of the Lorenz system. */
final class LorenzPlots {
  private static final int SHOWN_STEPS = 120;
  private static final double ARROW = 15;
  private static final List<Color> COLOURS =
      List.of(Chart.GREEN, Chart.ORANGE, Chart.PINK, Chart.BLUE);

  private LorenzPlots() {}

  static Plot modes(Model model, List<double[][]> paths) {
    double[][] points = paths.stream().flatMap(Arrays::stream).toArray(double[][]::new);
    double[][] left =
        Arrays.stream(points).map(point -> model.modesAt(point).left()).toArray(double[][]::new);
    Plot plot = new Plot("Lorenz-63: left modes as colour, and right modes as arrows", 3, 520, 450);
    for (int axis = 0; axis < 2; axis++) {
      for (int k = 0; k < 3; k++) {
        double[] right = model.solution().modes().right()[k];
        plot.panel(Chart.modeTitle("Singular", model, k), Lorenz.CHANNELS.get(axis), "z")
            .within(Box.rectangle(-30, 30, -5, 55))
            .scatter(coordinate(points, axis), coordinate(points, 2), coordinate(left, k))
            .arrow(Chart.GREEN, 0, 25, ARROW * right[axis], ARROW * right[2]);
      }
    }
    return plot;
  }

  static Plot forecasts(int trial, Method truth, Method... methods) {
    double[] times = Chart.evenly(LorenzFlow.STEP, LorenzFlow.STEP, SHOWN_STEPS);
    Plot plot =
        new Plot("Lorenz-63: from the start with the median error of 64 monomials", 1, 1300, 290);
    for (int axis = 0; axis < 3; axis++) {
      Chart panel = plot.panel("", "time", Lorenz.CHANNELS.get(axis));
      panel.within(
          Box.rectangle(0, times[SHOWN_STEPS - 1], BOUNDS.low()[axis], BOUNDS.high()[axis]));
      for (int i = 0; i < methods.length; i++) {
        panel.line(methods[i].name(), COLOURS.get(i), times, shown(methods[i], trial, axis));
      }
      panel.dashed(truth.name(), times, shown(truth, trial, axis));
    }
    return plot;
  }

  private static double[] shown(Method method, int trial, int axis) {
    return Arrays.copyOf(coordinate(method.paths().get(trial), axis), SHOWN_STEPS);
  }

  static Plot measures(Method... methods) {
    Shades shades = Shades.upTo(Arrays.stream(sideways(methods[0]).values()).max().orElseThrow());
    Plot plot = new Plot("Lorenz-63: the invariant measure in percent, summed over y", 3, 480, 460);
    for (Method method : methods) {
      plot.panel(method.name(), "x", "z").field(sideways(method), shades);
    }
    return plot;
  }

  private static Field sideways(Method method) {
    Box side = Box.rectangle(BOUNDS.low()[0], BOUNDS.high()[0], BOUNDS.low()[2], BOUNDS.high()[2]);
    Stream<double[]> points = method.paths().stream().flatMap(Arrays::stream);
    return Field.ofShares(side, Lorenz.CELLS, points.map(p -> new double[] {p[0], p[2]}), 100);
  }
}
