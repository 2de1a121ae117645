package dev.prone.regression;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Keeps the sums of four rows in registers. It fuses nothing, so as to round as plain loops do, and
 * passes over the columns of the left matrix that hold only zeros, as half of a rectified layer's
 * do.
 */
final class VectorProduct implements MatrixProduct {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final ThreadLocal<Workspace> WORKSPACE =
      ThreadLocal.withInitial(() -> new Workspace(new float[0], new int[1]));

  private record Workspace(float[] sizes, int[] used) {}

  @Override
  public void multiply(
      float[][] left, int rows, float[][] right, float[] start, boolean rectify, float[][] out) {
    float least = rectify ? 0 : Float.NEGATIVE_INFINITY;
    int[] used = usedColumns(left, rows);
    for (int column = 0; column < out[0].length; column += 2 * LANES) {
      int row = 0;
      for (; row + 1 < rows; row += 4) {
        fourRows(left, row, rows - 1, used, right, column, start, least, out);
      }
      if (row < rows) {
        oneRow(left[row], used, right, column, start, least, out[row]);
      }
    }
  }

  /** Their count, and then their indexes. The array is the thread's own. */
  private static int[] usedColumns(float[][] left, int rows) {
    int width = left[0].length;
    Workspace own = WORKSPACE.get();
    if (own.sizes.length < width) {
      own = new Workspace(new float[width], new int[width + 1]);
      WORKSPACE.set(own);
    }
    float[] sizes = own.sizes;
    int k = 0;
    for (; k + LANES <= width; k += LANES) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int row = 0; row < rows; row++) {
        sum = sum.add(FloatVector.fromArray(SPECIES, left[row], k).abs());
      }
      sum.intoArray(sizes, k);
    }
    Arrays.fill(sizes, k, width, 1);
    int[] used = own.used;
    int count = 0;
    for (k = 0; k < width; k++) {
      used[count + 1] = k;
      // With no branch, which would be mispredicted half of the time.
      count += -Float.floatToRawIntBits(sizes[k]) >>> 31;
    }
    used[0] = count;
    return used;
  }

  private static void oneRow(
      float[] factors,
      int[] used,
      float[][] right,
      int column,
      float[] start,
      float least,
      float[] out) {
    FloatVector low = FloatVector.fromArray(SPECIES, start, column);
    FloatVector high = FloatVector.fromArray(SPECIES, start, column + LANES);
    for (int i = 1, count = used[0]; i <= count; i++) {
      int k = used[i];
      FloatVector factor = FloatVector.broadcast(SPECIES, factors[k]);
      low = low.add(FloatVector.fromArray(SPECIES, right[k], column).mul(factor));
      high = high.add(FloatVector.fromArray(SPECIES, right[k], column + LANES).mul(factor));
    }
    low.max(least).intoArray(out, column);
    high.max(least).intoArray(out, column + LANES);
  }

  /** Where fewer are left, the last one is worked out more than once. */
  private static void fourRows(
      float[][] left,
      int row,
      int last,
      int[] used,
      float[][] right,
      int column,
      float[] start,
      float least,
      float[][] out) {
    int third = Math.min(row + 2, last);
    int fourth = Math.min(row + 3, last);
    float[] a = left[row];
    float[] b = left[row + 1];
    float[] c = left[third];
    float[] d = left[fourth];
    FloatVector lowA = FloatVector.fromArray(SPECIES, start, column);
    FloatVector highA = FloatVector.fromArray(SPECIES, start, column + LANES);
    FloatVector lowB = lowA;
    FloatVector highB = highA;
    FloatVector lowC = lowA;
    FloatVector highC = highA;
    FloatVector lowD = lowA;
    FloatVector highD = highA;
    for (int i = 1, count = used[0]; i <= count; i++) {
      int k = used[i];
      FloatVector low = FloatVector.fromArray(SPECIES, right[k], column);
      FloatVector high = FloatVector.fromArray(SPECIES, right[k], column + LANES);
      FloatVector factor = FloatVector.broadcast(SPECIES, a[k]);
      lowA = lowA.add(low.mul(factor));
      highA = highA.add(high.mul(factor));
      factor = FloatVector.broadcast(SPECIES, b[k]);
      lowB = lowB.add(low.mul(factor));
      highB = highB.add(high.mul(factor));
      factor = FloatVector.broadcast(SPECIES, c[k]);
      lowC = lowC.add(low.mul(factor));
      highC = highC.add(high.mul(factor));
      factor = FloatVector.broadcast(SPECIES, d[k]);
      lowD = lowD.add(low.mul(factor));
      highD = highD.add(high.mul(factor));
    }
    FloatVector floor = FloatVector.broadcast(SPECIES, least);
    lowA.max(floor).intoArray(out[row], column);
    highA.max(floor).intoArray(out[row], column + LANES);
    lowB.max(floor).intoArray(out[row + 1], column);
    highB.max(floor).intoArray(out[row + 1], column + LANES);
    lowC.max(floor).intoArray(out[third], column);
    highC.max(floor).intoArray(out[third], column + LANES);
    lowD.max(floor).intoArray(out[fourth], column);
    highD.max(floor).intoArray(out[fourth], column + LANES);
  }
}
