package dev.prone.regression;

import dev.prone.support.State;
import java.util.function.UnaryOperator;

/** All rows so far, each fading by a fixed factor with every row that follows, or not at all. */
final class FadingSum implements Accumulator {
  private final Shape shape;
  private final Triangle folded;
  private final RowBuffer pending;

  /** Infinite where nothing fades. */
  private final double halfLife;

  private final double perRow;

  FadingSum(Shape shape, double halfLife, Triangle folded) {
    this(shape, halfLife, folded, new RowBuffer(shape));
  }

  private FadingSum(Shape shape, double halfLife, Triangle folded, RowBuffer pending) {
    this.shape = shape;
    this.halfLife = halfLife;
    this.folded = folded;
    this.pending = pending;
    perRow = fadingOver(1);
  }

  /** An empty sum in which nothing fades. */
  static FadingSum lasting(Shape shape) {
    return new FadingSum(shape, Double.POSITIVE_INFINITY, new Triangle(shape));
  }

  static long bytes(Shape shape) {
    return Triangle.bytes(shape) + RowBuffer.bytes(shape);
  }

  @Override
  public void add(double[] psi, double[] phi, double weight) {
    pending.add(psi, phi, weight);
    if (pending.isFull()) {
      settle();
    }
  }

  @Override
  public void settle() {
    if (pending.count() > 0) {
      fold(pending, folded);
    }
  }

  @Override
  public Triangle total() {
    if (pending.count() == 0) {
      return shape.wide() ? folded : folded.copy();
    }
    Triangle total = folded.copy();
    fold(pending.copy(), total);
    return total;
  }

  /** Takes in the moments of pairs that came after these. */
  void append(Factor later) {
    settle();
    folded.fade(fadingOver(later.pairs()));
    folded.absorb(later, pending);
  }

  private void fold(RowBuffer rows, Triangle into) {
    if (perRow < 1) {
      into.fade(rows.fade(perRow));
    }
    into.fold(rows);
  }

  /** Rows bear the roots of their weights, and so fade half as fast. */
  private double fadingOver(long pairs) {
    return StrictMath.pow(0.5, pairs / halfLife / 2);
  }

  @Override
  public Accumulator mapped(Shape to, UnaryOperator<double[]> map) {
    settle();
    return new FadingSum(to, halfLife, folded.mapped(to, map));
  }

  @Override
  public State save() {
    return new State().put("folded", folded.save()).put("pending", pending.save());
  }

  static FadingSum restore(Shape shape, double halfLife, State state) {
    Triangle folded = Triangle.restore(state.getChild("folded"));
    return new FadingSum(
        shape, halfLife, folded, RowBuffer.restore(shape, state.getChild("pending")));
  }
}
