package dev.prone.regression;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The tuned kernel: a pass that goes down one or two vectors of columns at a time, with u, v and w
 * in registers, and loads each value once. Only {@link Pass} may name it, and only by reflection.
 */
final class VectorPass implements Pass {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  @Override
  public void run(
      double[][] block, ReflectionTriple done, ReflectionTriple next, int from, int to) {
    int j = Math.max(0, to - (to - from + LANES - 1) / LANES * LANES);
    for (; j + LANES < to; j += 2 * LANES) {
      twoStrips(block, done, next, j, j + LANES);
    }
    if (j < to) {
      oneStrip(block, done, next, j);
    }
  }

  private static void oneStrip(
      double[][] block, ReflectionTriple done, ReflectionTriple next, int j) {
    DoubleVector u = load(block[block.length - 3], j);
    DoubleVector v = load(block[block.length - 2], j);
    DoubleVector w = load(block[block.length - 1], j);
    DoubleVector withX = DoubleVector.zero(SPECIES);
    DoubleVector withY = withX;
    DoubleVector withZ = withX;
    for (int i = 0, reach = next.reach(); i < reach; i++) {
      double[] row = block[i];
      DoubleVector a =
          w.fma(all(done.z[i]), v.fma(all(done.y[i]), u.fma(all(done.x[i]), load(row, j))));
      a.intoArray(row, j);
      withX = a.fma(all(next.x[i]), withX);
      withY = a.fma(all(next.y[i]), withY);
      withZ = a.fma(all(next.z[i]), withZ);
    }
    withX.intoArray(block[block.length - 3], j);
    withY.intoArray(block[block.length - 2], j);
    withZ.intoArray(block[block.length - 1], j);
  }

  private static void twoStrips(
      double[][] block, ReflectionTriple done, ReflectionTriple next, int j, int k) {
    double[] u = block[block.length - 3];
    double[] v = block[block.length - 2];
    double[] w = block[block.length - 1];

    DoubleVector ua = load(u, j);
    DoubleVector va = load(v, j);
    DoubleVector wa = load(w, j);

    DoubleVector ub = load(u, k);
    DoubleVector vb = load(v, k);
    DoubleVector wb = load(w, k);
    DoubleVector ax = DoubleVector.zero(SPECIES);
    DoubleVector ay = ax;
    DoubleVector az = ax;
    DoubleVector bx = ax;
    DoubleVector by = ax;
    DoubleVector bz = ax;
    for (int i = 0, reach = next.reach(); i < reach; i++) {
      double[] row = block[i];
      DoubleVector a = load(row, j);
      DoubleVector b = load(row, k);
      DoubleVector x = all(done.x[i]);
      DoubleVector y = all(done.y[i]);
      DoubleVector z = all(done.z[i]);
      a = wa.fma(z, va.fma(y, ua.fma(x, a)));
      b = wb.fma(z, vb.fma(y, ub.fma(x, b)));
      a.intoArray(row, j);
      b.intoArray(row, k);
      x = all(next.x[i]);
      y = all(next.y[i]);
      z = all(next.z[i]);
      ax = a.fma(x, ax);
      ay = a.fma(y, ay);
      az = a.fma(z, az);
      bx = b.fma(x, bx);
      by = b.fma(y, by);
      bz = b.fma(z, bz);
    }
    ax.intoArray(u, j);
    ay.intoArray(v, j);
    az.intoArray(w, j);
    bx.intoArray(u, k);
    by.intoArray(v, k);
    bz.intoArray(w, k);
  }

  private static DoubleVector load(double[] row, int column) {
    return DoubleVector.fromArray(SPECIES, row, column);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
