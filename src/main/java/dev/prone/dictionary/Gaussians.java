package dev.prone.dictionary;

import dev.prone.support.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Radial basis functions exp(-|x - c|² / bandwidth), one for each centre c. */
final class Gaussians implements Dictionary {
  /** The default bandwidth compares every two of at most so many centres. */
  private static final int COMPARED = 128;

  private final List<String> names;
  private final double[][] centres;
  private final double bandwidth;

  /** They are numbered on from those of earlier parts, so that no two share a name. */
  Gaussians(Part.Rbf part, int variables, int before) {
    centres = part.centres();
    if (centres[0].length != variables) {
      throw new BadInputException(
          "The centres have "
              + centres[0].length
              + " values each, but there are "
              + variables
              + " variables; give each centre one value for each channel, delay and control");
    }
    bandwidth = bandwidth(centres, part.bandwidth());
    names =
        IntStream.rangeClosed(1, centres.length)
            .mapToObj(i -> "rbf(" + (before + i) + ")")
            .toList();
  }

  static void checkCentres(double[][] centres) {
    if (centres.length == 0 || centres[0].length == 0) {
      throw new BadInputException("centres is empty; give a count, or points such as [[0, 1]]");
    }
    for (int i = 0; i < centres.length; i++) {
      if (centres[i].length != centres[0].length
          || !Arrays.stream(centres[i]).allMatch(Double::isFinite)) {
        throw new BadInputException(
            "centre "
                + (i + 1)
                + " is unfit; give each centre "
                + centres[0].length
                + " finite values");
      }
    }
  }

  static void checkBandwidth(double bandwidth) {
    if (!(bandwidth >= 0 && Double.isFinite(bandwidth))) {
      throw new BadInputException(
          "bandwidth is " + bandwidth + "; give a positive number, or leave it out");
    }
  }

  /** The middles of {@code most} equal stretches of the states. */
  static double[][] evenly(List<double[]> states, int most) {
    int count = Math.min(most, states.size());
    return IntStream.range(0, count)
        .mapToObj(i -> states.get((int) ((2L * i + 1) * states.size() / (2L * count))))
        .toArray(double[][]::new);
  }

  /** The given one, or for 0 the median squared distance between centres that differ. */
  static double bandwidth(double[][] centres, double given) {
    if (given > 0) {
      return given;
    }
    double[][] some = evenly(Arrays.asList(centres), COMPARED);
    DoubleStream.Builder all = DoubleStream.builder();
    for (int i = 0; i < some.length; i++) {
      for (int j = 0; j < i; j++) {
        all.add(squaredDistance(some[i], some[j]));
      }
    }
    double[] distances = all.build().filter(Gaussians::isScale).sorted().toArray();
    if (distances.length > 0) {
      return distances[distances.length / 2];
    }
    double ownSize = Arrays.stream(centres[0]).map(value -> value * value).sum();
    return isScale(ownSize) ? ownSize : 1;
  }

  private static boolean isScale(double value) {
    return value > 0 && Double.isFinite(value);
  }

  /** Four sums, since each addition to one would wait for the last. */
  private static double squaredDistance(double[] centre, double[] state) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < centre.length - 3; i += 4) {
      a += square(centre[i] - state[i]);
      b += square(centre[i + 1] - state[i + 1]);
      c += square(centre[i + 2] - state[i + 2]);
      d += square(centre[i + 3] - state[i + 3]);
    }
    for (; i < centre.length; i++) {
      a += square(centre[i] - state[i]);
    }
    return (a + b) + (c + d);
  }

  private static double square(double value) {
    return value * value;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void lift(double[] state, double[] out, int offset) {
    for (int i = 0; i < centres.length; i++) {
      out[offset + i] = StrictMath.exp(-squaredDistance(centres[i], state) / bandwidth);
    }
  }
}
