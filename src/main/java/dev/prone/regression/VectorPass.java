package dev.prone.regression;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The tuned kernel: a pass that goes down a few vectors of columns at a time, with u, v and w in
 * registers. A vector that is handed to a method of ours may get boxed, so none is. Only {@link
 * Pass} may name it, and only by reflection.
 */
final class VectorPass implements Pass {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  @Override
  public void run(
      double[][] block, ReflectionTriple done, ReflectionTriple next, int from, int to) {
    int j = Math.max(0, to - (to - from + LANES - 1) / LANES * LANES);
    // With 256 bits come only 16 registers. Both halves at once would spill them.
    for (; LANES == 4 && j + 2 * LANES < to; j += 3 * LANES) {
      addToThreeStrips(block, done, next.reach(), j);
      multiplyThreeStrips(block, next, j);
    }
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
    ax.intoArray(block[block.length - 3], j);
    ay.intoArray(block[block.length - 2], j);
    az.intoArray(block[block.length - 1], j);
    bx.intoArray(block[block.length - 3], k);
    by.intoArray(block[block.length - 2], k);
    bz.intoArray(block[block.length - 1], k);
  }

  private static void addToThreeStrips(double[][] block, ReflectionTriple done, int reach, int j) {
    DoubleVector ua = load(block[block.length - 3], j);
    DoubleVector ub = load(block[block.length - 3], j + LANES);
    DoubleVector uc = load(block[block.length - 3], j + 2 * LANES);
    DoubleVector va = load(block[block.length - 2], j);
    DoubleVector vb = load(block[block.length - 2], j + LANES);
    DoubleVector vc = load(block[block.length - 2], j + 2 * LANES);
    DoubleVector wa = load(block[block.length - 1], j);
    DoubleVector wb = load(block[block.length - 1], j + LANES);
    DoubleVector wc = load(block[block.length - 1], j + 2 * LANES);
    for (int i = 0; i < reach; i++) {
      double[] row = block[i];
      DoubleVector x = all(done.x[i]);
      DoubleVector y = all(done.y[i]);
      DoubleVector z = all(done.z[i]);
      wc.fma(z, vc.fma(y, uc.fma(x, load(row, j + 2 * LANES)))).intoArray(row, j + 2 * LANES);
      wb.fma(z, vb.fma(y, ub.fma(x, load(row, j + LANES)))).intoArray(row, j + LANES);
      wa.fma(z, va.fma(y, ua.fma(x, load(row, j)))).intoArray(row, j);
    }
  }

  private static void multiplyThreeStrips(double[][] block, ReflectionTriple next, int j) {
    DoubleVector ax = DoubleVector.zero(SPECIES);
    DoubleVector ay = ax;
    DoubleVector az = ax;
    DoubleVector bx = ax;
    DoubleVector by = ax;
    DoubleVector bz = ax;
    DoubleVector cx = ax;
    DoubleVector cy = ax;
    DoubleVector cz = ax;
    for (int i = 0, reach = next.reach(); i < reach; i++) {
      DoubleVector x = all(next.x[i]);
      DoubleVector y = all(next.y[i]);
      DoubleVector z = all(next.z[i]);
      DoubleVector a = load(block[i], j);
      ax = a.fma(x, ax);
      ay = a.fma(y, ay);
      az = a.fma(z, az);
      DoubleVector b = load(block[i], j + LANES);
      bx = b.fma(x, bx);
      by = b.fma(y, by);
      bz = b.fma(z, bz);
      DoubleVector c = load(block[i], j + 2 * LANES);
      cx = c.fma(x, cx);
      cy = c.fma(y, cy);
      cz = c.fma(z, cz);
    }
    ax.intoArray(block[block.length - 3], j);
    ay.intoArray(block[block.length - 2], j);
    az.intoArray(block[block.length - 1], j);
    bx.intoArray(block[block.length - 3], j + LANES);
    by.intoArray(block[block.length - 2], j + LANES);
    bz.intoArray(block[block.length - 1], j + LANES);
    cx.intoArray(block[block.length - 3], j + 2 * LANES);
    cy.intoArray(block[block.length - 2], j + 2 * LANES);
    cz.intoArray(block[block.length - 1], j + 2 * LANES);
  }

  private static DoubleVector load(double[] row, int column) {
    return DoubleVector.fromArray(SPECIES, row, column);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
