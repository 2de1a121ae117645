package dev.prone.regression;

import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Regressions on the leading principal components of some {@link PodMoments}, valid until those
 * next change. Ψ is the constant if they are centred, then the components, then the inputs.
 */
@Internal
public final class PodFit {
  /** A singular value this far above the weakest one is no longer on the flat floor of noise. */
  private static final double ABOVE_FLOOR = 1.5;

  /** A component this much weaker than the data are large is rounding. */
  private static final double ROUNDING = 1e-11;

  private final PodMoments source;
  private final PodBasis basis;
  private final Factor joint;
  private final double[] lost;
  private final boolean centred;
  private final double[] mean;
  private final double[] strengths;
  private final double[][] axes;

  PodFit(PodMoments source, Factor joint, double[] lost, boolean centred) {
    this.source = source;
    this.basis = source.basis();
    this.joint = joint;
    this.lost = lost;
    this.centred = centred;
    // The first column is the constant, so the first row holds the mean and the others do not.
    double[] first = source.start(joint.r()[0]);
    Svd svd =
        Svd.consuming(
            Stream.of(joint.r()).skip(centred ? 1 : 0).map(source::start).toArray(double[][]::new));
    double size = Math.max(Matrices.norm(first), Matrices.norm(svd.values()));
    strengths = Arrays.stream(svd.values()).filter(value -> value > ROUNDING * size).toArray();
    axes = Arrays.copyOf(svd.right(), strengths.length);
    Matrices.scale(first, centred ? 1 / joint.r()[0][0] : 0);
    mean = first;
  }

  /** How many components the data have, of those that are kept. */
  public int available() {
    return axes.length;
  }

  /** How many of the first components stand out from noise, or help to predict; at most so many. */
  public int useful(int most) {
    int count = Math.min(most, axes.length);
    if (count == 0) {
      return 0;
    }
    // Fewer directions than pairs were needed only if the data have no noise at all.
    boolean exact = axes.length < Math.min(source.rank(), joint.pairs() - 1);
    double floor = exact ? 0 : strength(Math.min(axes.length - 1, source.rank() + 2));
    long strong = Arrays.stream(strengths).filter(value -> value > ABOVE_FLOOR * floor).count();
    return (int) Math.min(count, Math.max(strong, predictable(count)));
  }

  /**
   * Where pairs do not follow one another, half of the basis holds the noise of their ends, which
   * the starts lack. The floor of noise is then seen in the ends.
   */
  private double strength(int axis) {
    double[] ends =
        Stream.of(joint.r())
            .skip(centred ? 1 : 0)
            .mapToDouble(row -> Matrices.dot(axes[axis], source.end(row)))
            .toArray();
    // Among few pairs, the newest end alone could raise it.
    return Math.max(strengths[axis], joint.pairs() > 2L * axes.length ? Matrices.norm(ends) : 0);
  }

  /** The components up to the last one of which the others predict far more than chance would. */
  private int predictable(int count) {
    Factor factor = factor(count, row -> components(count, row[0], source.end(row)));
    double chance = factor.r().length / (double) joint.pairs();
    int found = 0;
    for (int i = 0; i < count; i++) {
      double[] column = Matrices.column(factor.c(), i);
      double explained = Matrices.dot(column, column);
      double share = explained / (explained + factor.residualSquares()[i]);
      found = share > 0.5 + chance ? i + 1 : found;
    }
    return found;
  }

  /** The first components as unit vectors. Those that the data lack are zero. */
  public double[][] vectors(int count) {
    return basis.fields(padded(count), basis.width());
  }

  /** The mean of the starts along each of {@link #vectors}; zero unless they are centred. */
  public double[] offsets(int count) {
    return PodMoments.along(padded(count), mean);
  }

  private double[][] padded(int count) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> i < axes.length ? axes[i] : new double[basis.size()]);
    return rows;
  }

  private double[] components(int count, double constant, double[] coordinates) {
    double[] deviation = coordinates.clone();
    Matrices.addScaled(deviation, -constant, mean, 0, deviation.length);
    return Arrays.copyOf(
        PodMoments.along(Arrays.copyOf(axes, Math.min(count, axes.length)), deviation), count);
  }

  private double[] psi(int count, double[] row, double[] coordinates) {
    return Stream.of(
            Arrays.copyOf(row, centred ? 1 : 0),
            components(count, row[0], coordinates),
            source.inputs(row))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private Factor factor(int count, UnaryOperator<double[]> target) {
    double[][] psi =
        Stream.of(joint.r())
            .map(row -> psi(count, row, source.start(row)))
            .toArray(double[][]::new);
    double[][] phi = Stream.of(joint.r()).map(target).toArray(double[][]::new);
    return Factor.of(psi, phi, true, joint.weight(), joint.pairs());
  }

  /** The moments of Ψ with itself one step later, whose K has eigenvalues. For no inputs. */
  public Factor square(int count) {
    return factor(count, row -> psi(count, row, source.end(row)));
  }

  /** A solution for Φ = identity, with the root mean square of each trial observable. */
  public record Solved(Solution solution, double[] scales) {}

  /**
   * Solves in the coordinates of the basis, and gives K and the right modes back as fields.
   *
   * @param aboutMean whether rank and modes leave out the constant, which Ψ must then have
   */
  public Solved solve(int count, Regularisation regularisation, boolean aboutMean) {
    Outputs outputs = outputs();
    Factor factor = factor(count, row -> PodMoments.along(outputs.reading, source.end(row)));
    Solution small = Solver.solve(factor, regularisation);
    Solution spectrum = aboutMean ? Solver.solve(withoutConstant(factor), regularisation) : small;
    SingularModes modes = spectrum.modes();
    int shown = Math.min(modes.values().length, outputs.basis.size());
    Solution solution =
        new Solution(
            outputs.basis.fields(small.k(), lost.length),
            spectrum.rank(),
            spectrum.suggestedRank(),
            spectrum.conditionNumber(),
            residuals(factor, small.k(), outputs.basis),
            new SingularModes(
                Arrays.copyOf(modes.values(), shown),
                Arrays.copyOf(modes.left(), shown),
                outputs.basis.fields(Arrays.copyOf(modes.right(), shown), lost.length)));
    double[] scales =
        Stream.of(Matrices.transpose(factor.r()))
            .mapToDouble(column -> Matrices.norm(column) / Math.sqrt(joint.weight()))
            .toArray();
    return new Solved(solution, scales);
  }

  /** The first row holds the means, so with zeros in its place the moments are centred. */
  private static Factor withoutConstant(Factor factor) {
    double[][] r = factor.r().clone();
    double[][] c = factor.c().clone();
    r[0] = new double[r[0].length];
    c[0] = new double[c[0].length];
    return new Factor(r, c, factor.residualSquares(), null, factor.weight(), factor.pairs());
  }

  /** An orthonormal basis of the outputs, and how to read its coordinates from a state's. */
  private record Outputs(PodBasis basis, double[][] reading) {}

  private Outputs outputs() {
    if (basis.size() == 0) {
      return new Outputs(basis, new double[1][0]);
    }
    if (lost.length == basis.width()) {
      return new Outputs(basis, Matrices.identity(basis.size()));
    }
    PodBasis newest = new PodBasis(lost.length, new double[0][]);
    double[][] coordinates =
        Stream.of(basis.directions())
            .map(direction -> newest.absorb(Arrays.copyOf(direction, lost.length), basis.size()))
            .toArray(double[][]::new);
    return new Outputs(
        newest, Arrays.copyOf(Matrices.transpose(coordinates), Math.max(1, newest.size())));
  }

  /** What the regression leaves within the basis, and what lay outside it. */
  private double[] residuals(Factor factor, double[][] k, PodBasis outputs) {
    double[][] errors = Matrices.times(factor.r(), k);
    for (int i = 0; i < errors.length; i++) {
      Matrices.addScaled(errors[i], -1, factor.c()[i], 0, errors[i].length);
    }
    double[] squares = lost.clone();
    outputs.addSquares(squares, Objects.requireNonNull(factor.residualFactor()));
    outputs.addSquares(squares, errors);
    Arrays.setAll(squares, j -> Math.sqrt(squares[j] / joint.weight()));
    return squares;
  }

  /**
   * The modes whitened on both sides between the components now and next, with the right ones as
   * coefficients on the state. For no inputs, and a state that is all outputs.
   */
  public SingularModes whitened(int count, Regularisation regularisation) {
    Factor factor = factor(count, row -> components(count, 0, source.end(row)));
    double[][] starts =
        Stream.of(joint.r())
            .map(row -> components(count, 0, source.start(row)))
            .toArray(double[][]::new);
    SingularModes modes =
        Solver.whitened(factor, regularisation, Factor.of(starts, joint.weight(), joint.pairs()));
    return new SingularModes(
        modes.values(),
        modes.left(),
        basis.fields(Matrices.times(modes.right(), padded(count)), basis.width()));
  }
}
