package dev.prone.dictionary;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One part of a dictionary, as configured: it becomes observables once the variables are known.
 * Parts compare by value, and refuse bad arguments with a {@link BadInputException}.
 */
public sealed interface Part {
  /** The variables themselves. */
  record Identity() implements Part {}

  /** Monomials, the constant included, whose total degree or (tensor) every power is bounded. */
  record Polynomial(int degree, boolean tensor) implements Part {
    public Polynomial {
      atLeast("degree", degree, 0);
    }
  }

  /**
   * Products of Legendre polynomials, orthonormal for the uniform probability on the domain.
   *
   * @param domain one interval for all variables, or one for each
   */
  record Legendre(int degree, boolean tensor, List<Interval> domain) implements Part {
    public Legendre {
      atLeast("degree", degree, 0);
      domain = someOf(domain, "domain", "an interval, such as [-1, 1]");
    }
  }

  /**
   * The constant, and a cosine and sine for each wave vector up to sign with entries at most {@code
   * order} in size; orthonormal for the uniform probability on the domain, which is one period.
   *
   * @param domain one interval for all variables, or one for each
   */
  record Fourier(int order, List<Interval> domain) implements Part {
    public Fourier {
      atLeast("order", order, 0);
      domain = someOf(domain, "domain", "one period, such as [0, 1]");
    }
  }

  /**
   * Gaussians exp(-|x - c|² / bandwidth) around given centres.
   *
   * @param centres not copied, so leave them unchanged
   * @param bandwidth the paper's ε, or 0 to take it from the distances between centres
   */
  record Rbf(double[][] centres, double bandwidth) implements Part {
    public Rbf {
      Gaussians.checkCentres(centres);
      Gaussians.checkBandwidth(bandwidth);
    }

    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Rbf other
          && Double.compare(bandwidth, other.bandwidth) == 0
          && Arrays.deepEquals(centres, other.centres);
    }

    @Override
    public int hashCode() {
      return Objects.hash(centres.length, centres[0].length, bandwidth);
    }

    @Override
    public String toString() {
      return "Rbf[" + centres.length + " centres, bandwidth=" + bandwidth + "]";
    }
  }

  /** An {@link Rbf} whose centres are subsampled evenly from the first {@code warmUp} states. */
  record SampledRbf(int centres, int warmUp, double bandwidth) implements Part {
    public SampledRbf {
      atLeast("centres", centres, 1);
      atLeast("warm-up", warmUp, centres);
      Gaussians.checkBandwidth(bandwidth);
    }

    /**
     * Takes centres at even spacing, or every state if there are too few, and settles the
     * bandwidth. The states' arrays are shared, not copied.
     */
    @Internal
    public Rbf from(List<double[]> states) {
      double[][] chosen = Gaussians.evenly(states, centres);
      Gaussians.checkCentres(chosen);
      return new Rbf(chosen, Gaussians.bandwidth(chosen, bandwidth));
    }
  }

  /**
   * The state's leading principal components (its proper orthogonal decomposition), which a learner
   * updates as the stream goes on. They are taken about the mean if the constant stands beside
   * them.
   */
  record Pod(int rank) implements Part {
    @Internal public static final int MAX_RANK = 500;

    public Pod {
      if (rank < 1 || rank > MAX_RANK) {
        throw new BadInputException("rank is " + rank + "; give 1 to " + MAX_RANK + " components");
      }
    }
  }

  /**
   * What a {@link Pod} is in one model: the observables v·x − offset. The arrays are not copied, so
   * leave them unchanged.
   *
   * @param vectors each has a value for every variable
   * @param inputs the variables, by index, that follow as observables of their own: the controls
   */
  record Components(double[][] vectors, double[] offsets, List<Integer> inputs) implements Part {
    @Internal
    public Components {
      inputs = List.copyOf(inputs);
      if (vectors.length == 0
          || offsets.length != vectors.length
          || Arrays.stream(vectors).anyMatch(vector -> vector.length != vectors[0].length)
          || inputs.stream().anyMatch(input -> input < 0 || input >= vectors[0].length)) {
        throw new BadInputException(
            "the components do not fit together; give vectors of one length, an offset for each,"
                + " and inputs within that length");
      }
    }

    @Override
    public boolean equals(@Nullable Object object) {
      return object instanceof Components other
          && inputs.equals(other.inputs)
          && Arrays.equals(offsets, other.offsets)
          && Arrays.deepEquals(vectors, other.vectors);
    }

    @Override
    public int hashCode() {
      return Objects.hash(vectors.length, vectors[0].length, inputs);
    }

    @Override
    public String toString() {
      return "Components[" + vectors.length + " vectors, inputs=" + inputs + "]";
    }
  }

  /** Expressions over the variables' names, such as {@code sin(pi*x)}. */
  record Terms(List<String> terms) implements Part {
    public Terms {
      terms = someOf(terms, "terms", "expressions, such as [x, x^3]");
      terms.forEach(Expression::checkSyntax);
    }
  }

  /** A user's {@link Dictionary}, with a public constructor that takes the variables' names. */
  record Custom(String className) implements Part {
    public Custom {
      if (className.isBlank()) {
        throw new BadInputException("class is empty; give a name, such as com.example.Energy");
      }
    }
  }

  /** A range of one variable. */
  record Interval(double low, double high) {
    public Interval {
      if (!(low < high && Double.isFinite(high - low))) {
        throw new BadInputException(
            "the interval [" + low + ", " + high + "] is no range; give [low, high], both finite");
      }
    }
  }

  private static void atLeast(String name, int value, int least) {
    if (value < least) {
      throw new BadInputException(name + " is " + value + "; give " + least + " or more");
    }
  }

  private static <T> List<T> someOf(List<T> items, String name, String wanted) {
    if (items.isEmpty()) {
      throw new BadInputException(name + " is empty; give " + wanted);
    }
    return List.copyOf(items);
  }
}
