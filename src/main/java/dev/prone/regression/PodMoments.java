package dev.prone.regression;

import dev.prone.support.Internal;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The moments of pairs of wide states, held in the coordinates of a basis that follows the data.
 * Time and memory are linear in the width.
 *
 * <p>A row is [1, inputs, start, end]. When the basis is full it is turned to its principal axes
 * and cut, and the rows so far are turned with it, so every pair goes on counting.
 */
@Internal
public final class PodMoments {
  /** Directions kept beyond the rank, among which a weak one can gather strength. */
  private static final int SPARE = 9;

  /** Directions are added for at least so many snapshots between two cuts. */
  private static final int LEAST_BLOCK = 8;

  private static final double[] NONE = {};

  private final PodBasis basis;
  private final int inputs;
  private int kept;
  private Moments moments;

  /** The end of the latest pair, which usually starts the next, and its coordinates. */
  private double[] latest = NONE;

  private double[] latestCoordinates = NONE;

  /** For each output, the weighted squares of the ends that the cuts let go. */
  private final double[] lost;

  private double weightAtCut;
  private double weightSinceCut;

  /**
   * Makes empty moments.
   *
   * @param outputs how many of a state's first values are to be predicted
   * @param inputs how many further trial observables there are, which stay as they are
   */
  public PodMoments(int width, int outputs, int inputs, int rank, Memory memory) {
    this(
        new PodBasis(width, new double[0][]),
        inputs,
        rank + SPARE,
        new Moments(columns(inputs, rank + SPARE), 0, memory),
        new double[outputs]);
  }

  private PodMoments(PodBasis basis, int inputs, int kept, Moments moments, double[] lost) {
    this.basis = basis;
    this.inputs = inputs;
    this.kept = kept;
    this.moments = moments;
    this.lost = lost;
  }

  private static int slots(int kept) {
    return kept + Math.max(LEAST_BLOCK, kept / 2) + 1;
  }

  private static int columns(int inputs, int kept) {
    return 1 + inputs + 2 * slots(kept);
  }

  /** An estimate of the most heap that such moments would hold. */
  public static long bytes(long width, int inputs, int rank, Memory memory) {
    int kept = rank + SPARE;
    return Matrices.bytes(slots(kept) + 2L, width)
        + Moments.bytes(columns(inputs, kept), 0, memory, false);
  }

  /** How many components it is made for. */
  public int rank() {
    return kept - SPARE;
  }

  public long pairs() {
    return moments.pairs();
  }

  /** Adds a pair. {@code end} is not copied, so leave it unchanged. */
  public void add(double[] start, double[] given, double[] end, double weight) {
    int slots = slots(kept);
    if (basis.size() + 2 > slots) {
      cut(kept);
    }
    double[] from = Arrays.equals(start, latest) ? latestCoordinates : basis.absorb(start, slots);
    latest = end;
    latestCoordinates = basis.absorb(end, slots);
    double[] row = new double[columns(inputs, kept)];
    row[0] = 1;
    System.arraycopy(given, 0, row, 1, inputs);
    System.arraycopy(from, 0, row, 1 + inputs, slots);
    System.arraycopy(latestCoordinates, 0, row, 1 + inputs + slots, slots);
    moments.add(row, NONE, weight);
    weightSinceCut += weight;
  }

  /** Goes on with another memory, and with room for at least so many components. */
  public void adjust(int rank, Memory memory) {
    moments.remember(memory);
    if (rank > rank()) {
      cut(rank + SPARE);
    }
  }

  /** Turns to the principal axes of the starts and ends together, and keeps the strongest. */
  private void cut(int count) {
    Factor factor = moments.factor();
    double[][] ends = Stream.of(factor.r()).map(this::end).toArray(double[][]::new);
    double[][] both =
        Stream.concat(Stream.of(factor.r()).map(this::start), Stream.of(ends))
            .toArray(double[][]::new);
    double[][] axes = Svd.consuming(both).right();
    double[][] strong = Arrays.copyOf(axes, Math.min(count, axes.length));
    noteLoss(ends, Arrays.copyOfRange(axes, strong.length, axes.length), factor.weight());
    int slots = slots(count);
    moments =
        moments.mapped(
            columns(inputs, count),
            row -> {
              double[] turned = new double[columns(inputs, count)];
              System.arraycopy(row, 0, turned, 0, 1 + inputs);
              System.arraycopy(along(strong, start(row)), 0, turned, 1 + inputs, strong.length);
              System.arraycopy(
                  along(strong, end(row)), 0, turned, 1 + inputs + slots, strong.length);
              return turned;
            });
    if (latest.length > 0) {
      latestCoordinates = Arrays.copyOf(along(strong, latestCoordinates), slots);
    }
    basis.rotate(strong);
    kept = count;
  }

  private void noteLoss(double[][] ends, double[][] weak, double weight) {
    Matrices.scale(lost, fading(weight));
    if (weak.length > 0) {
      Svd dropped = Svd.consuming(Matrices.times(ends, Matrices.transpose(weak)));
      // ΣVᵀ: the fewest rows with the same sums of squares and products.
      double[][] rows = Matrices.scaleRows(dropped.right(), dropped.values());
      basis.addSquares(lost, Matrices.times(rows, weak));
    }
    weightAtCut = weight;
    weightSinceCut = 0;
  }

  /** By how much the pairs before the last cut have faded, given the weight of all now. */
  private double fading(double weight) {
    return weightAtCut > 0 ? Math.max(0, weight - weightSinceCut) / weightAtCut : 0;
  }

  static double[] along(double[][] axes, double[] coordinates) {
    return Stream.of(axes).mapToDouble(axis -> Matrices.dot(axis, coordinates)).toArray();
  }

  double[] inputs(double[] row) {
    return Arrays.copyOfRange(row, 1, 1 + inputs);
  }

  double[] start(double[] row) {
    return Arrays.copyOfRange(row, 1 + inputs, 1 + inputs + basis.size());
  }

  double[] end(double[] row) {
    int from = 1 + inputs + slots(kept);
    return Arrays.copyOfRange(row, from, from + basis.size());
  }

  PodBasis basis() {
    return basis;
  }

  /**
   * The principal components of the starts so far. Changes nothing.
   *
   * @param centred whether they are taken about the mean, for a regression with a constant
   */
  public PodFit fit(boolean centred) {
    Factor factor = moments.factor();
    double[] faded = lost.clone();
    Matrices.scale(faded, fading(factor.weight()));
    return new PodFit(this, factor, faded, centred);
  }

  public State save() {
    return new State()
        .put("width", basis.width())
        .put("directions", basis.directions())
        .put("inputs", inputs)
        .put("kept", kept)
        .put("moments", moments.save())
        .put("latest", latest)
        .put("latestCoordinates", latestCoordinates)
        .put("lost", lost)
        .put("weightAtCut", weightAtCut)
        .put("weightSinceCut", weightSinceCut)
        .shaped("1, inputs, and twice " + slots(kept) + " slots");
  }

  public static PodMoments restore(State state) {
    int kept = state.getInt("kept");
    state.requireShape("1, inputs, and twice " + slots(kept) + " slots");
    PodMoments restored =
        new PodMoments(
            new PodBasis(state.getInt("width"), state.getRows("directions")),
            state.getInt("inputs"),
            kept,
            Moments.restore(state.getChild("moments")),
            state.getDoubles("lost"));
    restored.latest = state.getDoubles("latest");
    restored.latestCoordinates = state.getDoubles("latestCoordinates");
    restored.weightAtCut = state.getDouble("weightAtCut");
    restored.weightSinceCut = state.getDouble("weightSinceCut");
    return restored;
  }
}
