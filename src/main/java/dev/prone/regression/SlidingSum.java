package dev.prone.regression;

import dev.prone.support.State;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The latest rows, as a ring of factors that each hold one stretch of the stream. Nothing is ever
 * subtracted, so a row that has left the window leaves no trace, however large it was.
 *
 * <p>Where that is cheap the rows themselves are kept too, and stand in for the stretch that has
 * partly left. Otherwise that stretch is dropped whole.
 */
final class SlidingSum implements Accumulator {
  private static final int STRETCHES = 16;
  private static final long CHEAP_VALUES = 1 << 20;

  private final Shape shape;
  private final int window;
  private final int stretch;
  private final RowBuffer pending;

  /** The stretches that lie wholly within the window, oldest first. The last may be unfinished. */
  private final Deque<Triangle> ring = new ArrayDeque<>();

  /** A ring of rows, each Ψ, Φ and the weight; empty where rows are not kept. */
  private final List<double[]> kept = new ArrayList<>();

  /** What an earlier kind of memory had learned. It counts until the window is full. */
  private @Nullable Triangle inherited;

  private long added;

  SlidingSum(Shape shape, int window, @Nullable Triangle inherited) {
    this(shape, window, inherited, new RowBuffer(shape));
  }

  private SlidingSum(Shape shape, int window, @Nullable Triangle inherited, RowBuffer pending) {
    this.shape = shape;
    this.window = window;
    this.inherited = inherited;
    this.pending = pending;
    stretch = stretch(shape, window);
  }

  private static boolean keepsRows(Shape shape, long window) {
    return window <= (long) STRETCHES * shape.trial()
        || window * ((long) shape.trial() + shape.test()) <= CHEAP_VALUES;
  }

  /** A factor is not worth making of fewer rows than it has itself. */
  private static int stretch(Shape shape, int window) {
    int share = (window - 1) / STRETCHES + 1;
    return keepsRows(shape, window) ? Math.max(share, 4 * shape.trial()) : share;
  }

  static long bytes(Shape shape, int window) {
    long triangles = window / stretch(shape, window) + 1L;
    long rows = keepsRows(shape, window) ? shape.rowBytes(window) : 0;
    return triangles * Triangle.bytes(shape) + rows + RowBuffer.bytes(shape);
  }

  @Override
  public void add(double[] psi, double[] phi, double weight) {
    if (keepsRows(shape, window)) {
      keep(psi, phi, weight);
    }
    if (added % stretch == 0) {
      ring.addLast(new Triangle(shape));
    }
    added++;
    if (!ring.isEmpty()) {
      pending.add(psi, phi, weight);
    }
    if (pending.isFull() || added % stretch == 0) {
      settle();
    }
    expire();
  }

  private void keep(double[] psi, double[] phi, double weight) {
    if (kept.size() < window) {
      kept.add(new double[psi.length + phi.length + 1]);
    }
    double[] row = kept.get((int) (added % window));
    System.arraycopy(psi, 0, row, 0, psi.length);
    System.arraycopy(phi, 0, row, psi.length, phi.length);
    row[row.length - 1] = weight;
  }

  private void expire() {
    if (added >= window) {
      inherited = null;
    }
    if (ringStart() < added - window) {
      ring.removeFirst();
      if (ring.isEmpty()) {
        pending.clear();
      }
    }
  }

  /** The number of the first row that the ring holds. */
  private long ringStart() {
    long begun = (added + stretch - 1) / stretch;
    return ring.isEmpty() ? added : (begun - ring.size()) * stretch;
  }

  @Override
  public void settle() {
    if (pending.count() > 0) {
      ring.getLast().fold(pending);
    }
  }

  @Override
  public Triangle total() {
    Triangle total = inherited == null ? new Triangle(shape) : inherited.copy();
    RowBuffer block = new RowBuffer(shape);
    foldRowsBeforeRing(total, block);
    for (Triangle part : ring) {
      total.absorb(part.asFactor(0), block);
    }
    total.fold(pending.copy());
    return total;
  }

  private void foldRowsBeforeRing(Triangle total, RowBuffer block) {
    double[] psi = new double[shape.trial()];
    double[] phi = new double[shape.test()];
    long end = ringStart();
    for (long number = added - kept.size(); number < end; number++) {
      double[] row = kept.get((int) (number % window));
      System.arraycopy(row, 0, psi, 0, psi.length);
      System.arraycopy(row, psi.length, phi, 0, phi.length);
      block.add(psi, phi, row[row.length - 1]);
      if (block.isFull() || number == end - 1) {
        total.fold(block);
      }
    }
  }

  @Override
  public Accumulator mapped(Shape to, UnaryOperator<double[]> map) {
    settle();
    if (!to.equals(shape)) {
      // Its stretches have other lengths, so it starts as a new window does.
      return new SlidingSum(to, window, total().mapped(to, map));
    }
    SlidingSum sum =
        new SlidingSum(to, window, inherited == null ? null : inherited.mapped(to, map));
    sum.added = added;
    ring.forEach(part -> sum.ring.addLast(part.mapped(to, map)));
    for (double[] row : kept) {
      double[] turned = Arrays.copyOf(map.apply(row), row.length);
      turned[row.length - 1] = row[row.length - 1];
      sum.kept.add(turned);
    }
    return sum;
  }

  @Override
  public State save() {
    State state =
        new State()
            .put("added", added)
            .put("pending", pending.save())
            .putChildren("ring", ring.stream().map(Triangle::save).toList())
            .put("kept", kept.toArray(double[][]::new));
    return inherited == null ? state : state.put("inherited", inherited.save());
  }

  static SlidingSum restore(Shape shape, int window, State state) {
    Triangle inherited =
        state.has("inherited") ? Triangle.restore(state.getChild("inherited")) : null;
    RowBuffer pending = RowBuffer.restore(shape, state.getChild("pending"));
    SlidingSum sum = new SlidingSum(shape, window, inherited, pending);
    sum.added = state.getLong("added");
    state.getChildren("ring").forEach(part -> sum.ring.addLast(Triangle.restore(part)));
    sum.kept.addAll(List.of(state.getRows("kept")));
    return sum;
  }
}
