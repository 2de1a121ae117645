package dev.prone.training;

import dev.prone.forecast.prior.Network;
import java.util.Arrays;

/** Kingma and Ba's optimiser, with the decay of the weights kept apart from their gradient. */
final class Adam {
  private static final float MEAN_RATE = 0.1f;
  private static final float SQUARE_RATE = 0.005f;
  private static final float DECAY = 0.02f;

  private final float[][] weights;
  private final float[][] means = rows(Network.zeros());
  private final float[][] squares = rows(Network.zeros());
  private int steps;

  /** It changes this network in place. */
  Adam(Network network) {
    weights = rows(network);
  }

  private static float[][] rows(Network network) {
    return network.layers().stream().flatMap(Arrays::stream).toArray(float[][]::new);
  }

  /** Along the sum of two gradients. */
  void step(Network one, Network other, double learningRate) {
    float rate = (float) (learningRate * Math.sqrt(1 - Math.pow(1 - SQUARE_RATE, ++steps)));
    float[][] ones = rows(one);
    float[][] others = rows(other);
    for (int row = 0; row < weights.length; row++) {
      step(weights[row], ones[row], others[row], means[row], squares[row], rate);
    }
  }

  private static void step(
      float[] weights, float[] one, float[] other, float[] means, float[] squares, float rate) {
    for (int j = 0; j < weights.length; j++) {
      // The tiny terms keep the sums of a unit that never fires from turning subnormal.
      means[j] += MEAN_RATE * (one[j] + other[j] + 1e-15f - means[j]);
    }
    for (int j = 0; j < weights.length; j++) {
      squares[j] += SQUARE_RATE * ((one[j] + other[j]) * (one[j] + other[j]) + 1e-12f - squares[j]);
    }
    for (int j = 0; j < weights.length; j++) {
      weights[j] -= rate * (means[j] / (float) Math.sqrt(squares[j]) + DECAY * weights[j]);
    }
  }
}
