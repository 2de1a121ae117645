package dev.prone.examples;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Follows maps and flows. */
final class Trajectories {
  /** The right-hand side of a differential equation. */
  interface Flow {
    double[] velocity(double time, double[] state);
  }

  private Trajectories() {}

  /** The start, and each of the states that follow it. */
  static double[][] iterate(UnaryOperator<double[]> map, double[] start, int steps) {
    double[][] path = new double[steps + 1][];
    path[0] = start;
    for (int k = 1; k <= steps; k++) {
      path[k] = map.apply(path[k - 1]);
    }
    return path;
  }

  /** Where the flow takes a state from time 0, by the classical Runge–Kutta method. */
  static double[] advance(Flow flow, double[] start, double duration, int steps) {
    double h = duration / steps;
    double[] state = start.clone();
    for (int step = 0; step < steps; step++) {
      double time = step * h;
      double[] a = flow.velocity(time, state);
      double[] b = flow.velocity(time + h / 2, moved(state, a, h / 2));
      double[] c = flow.velocity(time + h / 2, moved(state, b, h / 2));
      double[] d = flow.velocity(time + h, moved(state, c, h));
      for (int i = 0; i < state.length; i++) {
        state[i] += h / 6 * (a[i] + 2 * b[i] + 2 * c[i] + d[i]);
      }
    }
    return state;
  }

  private static double[] moved(double[] state, double[] velocity, double time) {
    double[] moved = state.clone();
    for (int i = 0; i < moved.length; i++) {
      moved[i] += time * velocity[i];
    }
    return moved;
  }

  static double[] coordinate(double[][] path, int index) {
    return Arrays.stream(path).mapToDouble(state -> state[index]).toArray();
  }
}
