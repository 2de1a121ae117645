package dev.prone.regression;

import static jdk.incubator.vector.VectorOperators.LE;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Keeps the sums of two rows in registers. It fuses nothing, so as to round as plain loops do, and
 * passes over the columns of the left matrix that hold only zeros, as half of a rectified layer's
 * do.
 */
final class VectorProduct implements MatrixProduct {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int TILE = 4 * LANES;
  private static final ThreadLocal<Workspace> WORKSPACE =
      ThreadLocal.withInitial(() -> new Workspace(new float[0], new int[1]));

  private record Workspace(float[] sizes, int[] used) {}

  @Override
  public void multiply(
      float[][] left, int rows, float[][] right, float[] start, boolean rectify, float[][] out) {
    float least = rectify ? 0 : Float.NEGATIVE_INFINITY;
    int[] used = usedColumns(left, rows);
    int width = out[0].length;
    for (int next = 0; next < width; next += TILE) {
      // The last tile may overlap the one before.
      int column = Math.min(next, width - TILE);
      for (int row = 0; row < rows; row += 2) {
        twoRows(left, row, Math.min(row + 1, rows - 1), used, right, column, start, least, out);
      }
    }
  }

  /** Their indexes, and then -1. The array is the thread's own. */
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
      used[count] = k;
      // With no branch, which would be mispredicted half of the time.
      count += -Float.floatToRawIntBits(sizes[k]) >>> 31;
    }
    used[count] = -1;
    return used;
  }

  /** The two may be the same one. */
  private static void twoRows(
      float[][] left,
      int first,
      int second,
      int[] used,
      float[][] right,
      int column,
      float[] start,
      float least,
      float[][] out) {
    float[] a = left[first];
    float[] b = left[second];
    FloatVector a0 = FloatVector.fromArray(SPECIES, start, column);
    FloatVector a1 = FloatVector.fromArray(SPECIES, start, column + LANES);
    FloatVector a2 = FloatVector.fromArray(SPECIES, start, column + 2 * LANES);
    FloatVector a3 = FloatVector.fromArray(SPECIES, start, column + 3 * LANES);
    FloatVector b0 = a0;
    FloatVector b1 = a1;
    FloatVector b2 = a2;
    FloatVector b3 = a3;
    // Not counted, as the compiler would unroll it at a loss.
    for (int i = 0, k; (k = used[i]) >= 0; i++) {
      FloatVector ofA = FloatVector.broadcast(SPECIES, a[k]);
      FloatVector ofB = FloatVector.broadcast(SPECIES, b[k]);
      float[] weights = right[k];
      FloatVector part = FloatVector.fromArray(SPECIES, weights, column);
      a0 = a0.add(part.mul(ofA));
      b0 = b0.add(part.mul(ofB));
      part = FloatVector.fromArray(SPECIES, weights, column + LANES);
      a1 = a1.add(part.mul(ofA));
      b1 = b1.add(part.mul(ofB));
      part = FloatVector.fromArray(SPECIES, weights, column + 2 * LANES);
      a2 = a2.add(part.mul(ofA));
      b2 = b2.add(part.mul(ofB));
      part = FloatVector.fromArray(SPECIES, weights, column + 3 * LANES);
      a3 = a3.add(part.mul(ofA));
      b3 = b3.add(part.mul(ofB));
    }
    // Quicker than max, which must look for NaN.
    FloatVector floor = FloatVector.broadcast(SPECIES, least);
    a0.blend(floor, a0.compare(LE, floor)).intoArray(out[first], column);
    a1.blend(floor, a1.compare(LE, floor)).intoArray(out[first], column + LANES);
    a2.blend(floor, a2.compare(LE, floor)).intoArray(out[first], column + 2 * LANES);
    a3.blend(floor, a3.compare(LE, floor)).intoArray(out[first], column + 3 * LANES);
    b0.blend(floor, b0.compare(LE, floor)).intoArray(out[second], column);
    b1.blend(floor, b1.compare(LE, floor)).intoArray(out[second], column + LANES);
    b2.blend(floor, b2.compare(LE, floor)).intoArray(out[second], column + 2 * LANES);
    b3.blend(floor, b3.compare(LE, floor)).intoArray(out[second], column + 3 * LANES);
  }
}
