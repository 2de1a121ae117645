package dev.prone.regression;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import dev.prone.support.State;
import java.util.function.UnaryOperator;

/**
 * G = ΨᵀWΨ and A = ΨᵀWΦ(Y) of a stream of lifted pairs, in square-root form: R and C with RᵀR = G
 * and RᵀC = A. Forming G itself would square the condition number.
 *
 * <p>Memory does not grow with the stream. Not safe for use by several threads at once.
 */
public final class Moments {
  /** Leaves room above the limit on input for weights and differences. */
  private static final double LARGEST = 1e5 * Limits.MAGNITUDE;

  private final Shape shape;
  private Memory memory;
  private Accumulator sum;
  private long pairs;

  public Moments(int trialSize, int testSize, Memory memory) {
    this(trialSize, testSize, memory, false);
  }

  /** With {@code residualGram}, keeps the Φ×Φ block that eigenmode residuals need. */
  @Internal
  public Moments(int trialSize, int testSize, Memory memory, boolean residualGram) {
    this.shape = new Shape(trialSize, testSize, residualGram);
    this.memory = memory;
    this.sum =
        memory instanceof Memory.Window window
            ? new SlidingSum(shape, window.pairs(), null)
            : new FadingSum(shape, halfLife(memory), new Triangle(shape));
  }

  private Moments(Shape shape, Memory memory, Accumulator sum, long pairs) {
    this.shape = shape;
    this.memory = memory;
    this.sum = sum;
    this.pairs = pairs;
  }

  /** An estimate of the most heap that such moments would hold, without allocating them. */
  public static long bytes(int trialSize, int testSize, Memory memory, boolean residualGram) {
    Shape shape = new Shape(trialSize, testSize, residualGram);
    return memory instanceof Memory.Window window
        ? SlidingSum.bytes(shape, window.pairs())
        : FadingSum.bytes(shape);
  }

  /**
   * Adds one row. The arrays are copied.
   *
   * @throws BadInputException for a wrong width, a weight that is not positive, or a value that is
   *     not finite or whose weighted square is too large to sum; nothing has then changed
   */
  public void add(double[] psi, double[] phi, double weight) {
    if (!(weight > 0 && weight <= LARGEST)) {
      throw new BadInputException(
          "The weight " + weight + " cannot be used: give one above 0 and at most " + LARGEST);
    }
    double largest = LARGEST / Math.sqrt(weight);
    check("trial", psi, shape.trial(), largest);
    check("test", phi, shape.test(), largest);
    addChecked(psi, phi, weight);
  }

  /**
   * For a caller that has itself held the weight, and the values at that weight, within the limit.
   */
  @Internal
  public void addChecked(double[] psi, double[] phi, double weight) {
    sum.add(psi, phi, weight);
    pairs++;
  }

  private static void check(String side, double[] row, int size, double largest) {
    if (row.length != size) {
      throw new BadInputException(
          "The row has " + row.length + " " + side + " observables: give " + size);
    }

    for (int j = 0; j < size; j++) {
      if (!(Math.abs(row[j]) <= largest)) {
        throw new BadInputException(
            "The "
                + side
                + " observable "
                + j
                + " is "
                + row[j]
                + ", which cannot be summed at this weight: rescale the data or leave the row out");
      }
    }
  }

  /** How many rows were ever added, whether or not they still count. */
  @Internal
  public long pairs() {
    return pairs;
  }

  /**
   * Changes how long pairs count from now on, and keeps what was learned. Under a new window, all
   * that was learned counts until the window has filled with new pairs.
   */
  @Internal
  public void remember(Memory howLong) {
    if (howLong.equals(memory)) {
      return;
    }
    sum.settle();
    Triangle learned = sum.total();
    sum =
        howLong instanceof Memory.Window window
            ? new SlidingSum(shape, window.pairs(), learned)
            : new FadingSum(shape, halfLife(howLong), learned);
    memory = howLong;
  }

  /**
   * Takes in other moments exactly, as if their pairs had been added after these. The others do not
   * change.
   *
   * @throws BadInputException if sizes or memories differ, or the memory is a window
   */
  public void merge(Moments later) {
    if (!shape.equals(later.shape) || !memory.equals(later.memory)) {
      throw new BadInputException(
          "Moments of %s and %s cannot join those of %s and %s: make both alike"
              .formatted(later.shape, later.memory, shape, memory));
    }
    if (!(sum instanceof FadingSum fading)) {
      throw new BadInputException(
          "Windows cannot be merged: give both a half-life, or no forgetting");
    }
    Triangle total = later.sum.total();
    fading.append((later.equals(this) ? total.copy() : total).asFactor(later.pairs));
    pairs += later.pairs;
  }

  /** The moments of the same trial rows, each sent through a linear map. For no Φ. */
  Moments mapped(int trialSize, UnaryOperator<double[]> map) {
    Shape to = new Shape(trialSize, 0, false);
    return new Moments(to, memory, sum.mapped(to, map), pairs);
  }

  /** Folds in the rows that wait for a full block, which makes {@link #factor} cheaper. */
  @Internal
  public void settle() {
    sum.settle();
  }

  /**
   * Everything added so far. Changes no later result, not even by rounding.
   *
   * <p>With over 4,096 test observables, settled moments lend their own arrays instead of a copy:
   * that factor is valid only until they next change.
   */
  public Factor factor() {
    return sum.total().asFactor(pairs);
  }

  /** G = ΨᵀWΨ, with the weights as given and then faded. */
  public double[][] gram() {
    double[][] r = factor().r();
    return Matrices.times(Matrices.transpose(r), r);
  }

  /** A = ΨᵀWΦ(Y), with the weights as given and then faded. */
  public double[][] cross() {
    Factor factor = factor();
    return Matrices.times(Matrices.transpose(factor.r()), factor.c());
  }

  private static double halfLife(Memory memory) {
    return memory instanceof Memory.HalfLife halfLife ? halfLife.pairs() : Double.POSITIVE_INFINITY;
  }

  @Internal
  public State save() {
    State state =
        new State()
            .put("trial", shape.trial())
            .put("test", shape.test())
            .put("residualGram", shape.residualGram())
            .put("pairs", pairs)
            .put("sum", sum.save());
    if (memory instanceof Memory.Window window) {
      state.put("window", window.pairs());
    } else if (memory instanceof Memory.HalfLife halfLife) {
      state.put("halfLife", halfLife.pairs());
    }
    return state;
  }

  @Internal
  public static Moments restore(State state) {
    Shape shape =
        new Shape(state.getInt("trial"), state.getInt("test"), state.getBoolean("residualGram"));
    State sum = state.getChild("sum");
    long pairs = state.getLong("pairs");
    if (state.has("window")) {
      int window = state.getInt("window");
      return new Moments(
          shape, new Memory.Window(window), SlidingSum.restore(shape, window, sum), pairs);
    }
    Memory memory =
        state.has("halfLife") ? new Memory.HalfLife(state.getDouble("halfLife")) : Memory.FOREVER;
    return new Moments(shape, memory, FadingSum.restore(shape, halfLife(memory), sum), pairs);
  }
}
