package dev.prone.forecast;

import dev.prone.dictionary.Part;
import dev.prone.regression.Eigenmode;
import dev.prone.regression.SingularModes;
import dev.prone.regression.Solution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable solution of Ψ(X)K ≈ Φ(Y), with all that is needed to forecast elsewhere. */
public final class Model {
  private final long number;
  private final long pairs;
  private final double step;
  private final @Nullable String member;
  private final Solution solution;

  /**
   * Makes a model.
   *
   * @param trial parts with nothing left to sample
   * @param test empty for the identity on the layout's outputs
   * @param member the automatic forecaster's member that this is, if it is one
   */
  public Model(
      long number,
      long pairs,
      double step,
      Layout layout,
      List<Part> trial,
      List<Part> test,
      Solution solution,
      @Nullable SingularModes whitened,
      List<Eigenmode> eigenmodes,
      @Nullable String member) {
    this.number = number;
    this.pairs = pairs;
    this.step = step;
    this.solution = solution;
    this.member = member;
  }

  /** How many inputs the stream had accepted when this model was solved. */
  public long number() {
    return number;
  }

  public long pairs() {
    return pairs;
  }

  public double step() {
    return step;
  }

  public Solution solution() {
    return solution;
  }

  public @Nullable String member() {
    return member;
  }

  /** The names of Φ's observables. */
  public List<String> testNames() {
    throw new UnsupportedOperationException();
  }
}
