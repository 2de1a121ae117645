package dev.prone.examples;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** True paths of Lorenz's 1963 equations, from seeded random starts. */
final class LorenzFlow {
  static final double STEP = 0.1;

  /** Holds the attractor, with a little room. */
  static final Box BOUNDS = new Box(new double[] {-20, -28, 0}, new double[] {20, 28, 50});

  /** A path from near the origin spirals slowly on one wing for some 150 steps, and then mixes. */
  static final int MIXED = 300;

  static final int SPIRALLING = 100;

  private static final int SUBSTEPS = 50;

  private static final int PAST_STEPS = 30;

  /**
   * A start on the attractor.
   *
   * @param past the states that lead up to it, itself last
   * @param future the states that follow it
   */
  record Trial(double[][] past, double[][] future) {
    double[] start() {
      return past[past.length - 1];
    }
  }

  private final Random random;

  LorenzFlow(long seed) {
    random = new Random(seed);
  }

  /** A path from a standard normal start. */
  double[][] fromNearTheOrigin(int steps) {
    double[] start = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
    return Trajectories.iterate(
        state -> Trajectories.advance(LorenzFlow::velocity, state, STEP, SUBSTEPS), start, steps);
  }

  /** Each starts {@code age} steps after a path of its own began near the origin. */
  List<Trial> trials(int count, int age, int steps) {
    return Stream.generate(() -> fromNearTheOrigin(age + steps))
        .limit(count)
        .map(
            path ->
                new Trial(
                    Arrays.copyOfRange(path, age - PAST_STEPS, age + 1),
                    Arrays.copyOfRange(path, age + 1, path.length)))
        .toList();
  }

  static double[] velocity(double time, double[] state) {
    double x = state[0];
    double y = state[1];
    double z = state[2];
    return new double[] {10 * (y - x), x * (28 - z) - y, x * y - 8.0 / 3 * z};
  }
}
