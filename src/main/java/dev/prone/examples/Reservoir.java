package dev.prone.examples;

import dev.prone.examples.LorenzFlow.Trial;
import dev.prone.regression.Factor;
import dev.prone.regression.Memory;
import dev.prone.regression.Moments;
import dev.prone.regression.Solver;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.FastMath;

/**
 * An echo state network for the Lorenz system: 128 sparsely linked tanh nodes, and a ridge readout
 * from the nodes, the input and a constant.
 */
final class Reservoir {
  private static final int NODES = 128;
  private static final int LINKS = 6;
  private static final int INPUTS = 3;
  private static final int FEATURES = NODES + INPUTS + 1;

  /** The first states of a path are not learned from, while the nodes forget their start. */
  private static final int WASHOUT = 10;

  private static final double[] RADII = {0.01, 0.1, 0.4, 0.9};
  private static final double[] INPUT_SCALES = {0.25, 0.5, 1, 2};
  private static final double[] RIDGES = {1e-18, 1e-15, 1e-12, 1e-9, 1e-6};

  private final Nodes nodes;
  private final double ridge;
  private final double[][] readout;

  private Reservoir(Nodes nodes, Factor factor, double ridge) {
    this.nodes = nodes;
    this.ridge = ridge;
    this.readout = Solver.ridge(factor, ridge);
  }

  /** Of every radius, input scale and ridge, the reservoir with the least error. */
  static Reservoir tuned(List<double[][]> paths, ToDoubleFunction<Reservoir> error) {
    record Scored(Reservoir reservoir, double error) {}
    Wiring wiring = Wiring.random(new Random(1));
    return Arrays.stream(RADII)
        .boxed()
        .flatMap(
            radius ->
                Arrays.stream(INPUT_SCALES).mapToObj(scale -> new Nodes(wiring, radius, scale)))
        .flatMap(nodes -> trained(nodes, paths))
        .map(reservoir -> new Scored(reservoir, error.applyAsDouble(reservoir)))
        .min(Comparator.comparingDouble(Scored::error))
        .orElseThrow()
        .reservoir();
  }

  private static Stream<Reservoir> trained(Nodes nodes, List<double[][]> paths) {
    Moments moments = new Moments(FEATURES, INPUTS, Memory.FOREVER);
    for (double[][] path : paths) {
      double[] features = new double[FEATURES];
      for (int k = 0; k < path.length - 1; k++) {
        features = nodes.after(features, path[k]);
        if (k >= WASHOUT) {
          moments.add(features, path[k + 1], 1);
        }
      }
    }
    Factor factor = moments.factor();
    return Arrays.stream(RIDGES).mapToObj(ridge -> new Reservoir(nodes, factor, ridge));
  }

  /** The spectral radius, the input scale and the ridge. */
  double[] tuning() {
    return new double[] {nodes.radius(), nodes.inputScale(), ridge};
  }

  /** Follows the trial's true past, and then its own outputs. */
  double[][] forecast(Trial trial, int steps) {
    double[] features = new double[FEATURES];
    for (double[] state : trial.past()) {
      features = nodes.after(features, state);
    }
    double[][] path = new double[steps][INPUTS];
    for (double[] state : path) {
      for (int i = 0; i < FEATURES; i++) {
        for (int axis = 0; axis < INPUTS; axis++) {
          state[axis] += readout[i][axis] * features[i];
        }
      }
      features = nodes.after(features, state);
    }
    return path;
  }

  /** For each node: the nodes that feed it, their weights, and its weights on the input and 1. */
  private record Wiring(int[][] sources, double[][] weights, double[][] inputWeights) {
    /** With a spectral radius of 1. */
    static Wiring random(Random random) {
      int[][] sources = new int[NODES][];
      double[][] weights = new double[NODES][];
      double[][] inputWeights = new double[NODES][];
      RealMatrix dense = MatrixUtils.createRealMatrix(NODES, NODES);
      for (int i = 0; i < NODES; i++) {
        sources[i] = random.ints(0, NODES).distinct().limit(LINKS).toArray();
        weights[i] = random.doubles(LINKS, -1, 1).toArray();
        inputWeights[i] = random.doubles(INPUTS + 1, -1, 1).toArray();
        for (int link = 0; link < LINKS; link++) {
          dense.setEntry(i, sources[i][link], weights[i][link]);
        }
      }
      double radius =
          Arrays.stream(new EigenDecompositionNonSymmetric(dense).getEigenvalues())
              .mapToDouble(Complex::norm)
              .max()
              .orElseThrow();
      Arrays.setAll(
          weights, i -> DoubleStream.of(weights[i]).map(weight -> weight / radius).toArray());
      return new Wiring(sources, weights, inputWeights);
    }
  }

  private record Nodes(Wiring wiring, double radius, double inputScale) {
    /** The nodes, then the input scaled to [-1, 1], then 1. */
    double[] after(double[] before, double[] state) {
      double[] features = new double[FEATURES];
      Box bounds = LorenzFlow.BOUNDS;
      for (int axis = 0; axis < INPUTS; axis++) {
        features[NODES + axis] = 2 * (state[axis] - bounds.low()[axis]) / bounds.length(axis) - 1;
      }
      features[NODES + INPUTS] = 1;
      for (int i = 0; i < NODES; i++) {
        double drive = 0;
        for (int link = 0; link < LINKS; link++) {
          drive += radius * wiring.weights()[i][link] * before[wiring.sources()[i][link]];
        }
        for (int input = 0; input <= INPUTS; input++) {
          drive += inputScale * wiring.inputWeights()[i][input] * features[NODES + input];
        }
        features[i] = 1 - 2 / (FastMath.exp(2 * drive) + 1);
      }
      return features;
    }
  }
}
