package dev.prone.regression;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The tuned kernel: a pass that goes down one or two strips at a time, with u, v and w in
 * registers, and loads each value once. Only {@link Passes} may name it, and only by reflection.
 */
final class VectorPass implements Pass {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_512;

  @Override
  public void run(double[][] block, Panel done, Panel next, int from, int to) {
    int j = Math.max(0, to - Shape.inStrips(to - from));
    for (; j + STRIP < to; j += 2 * STRIP) {
      twoStrips(block, done, next, j, j + STRIP);
    }
    if (j < to) {
      oneStrip(block, done, next, j);
    }
  }

  private static void oneStrip(double[][] block, Panel done, Panel next, int j) {
    DoubleVector u = load(block[block.length - 3], j);
    DoubleVector v = load(block[block.length - 2], j);
    DoubleVector w = load(block[block.length - 1], j);
    DoubleVector withX = DoubleVector.zero(SPECIES);
    DoubleVector withY = withX;
    DoubleVector withZ = withX;
    for (int i = 0, reach = next.reach(); i < reach; i++) {
      double[] row = block[i];
      DoubleVector a =
          load(row, j).add(u.mul(done.x[i])).add(v.mul(done.y[i])).add(w.mul(done.z[i]));
      a.intoArray(row, j);
      withX = withX.add(a.mul(next.x[i]));
      withY = withY.add(a.mul(next.y[i]));
      withZ = withZ.add(a.mul(next.z[i]));
    }
    withX.intoArray(block[block.length - 3], j);
    withY.intoArray(block[block.length - 2], j);
    withZ.intoArray(block[block.length - 1], j);
  }

  private static void twoStrips(double[][] block, Panel done, Panel next, int j, int k) {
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
      double x = done.x[i];
      double y = done.y[i];
      double z = done.z[i];
      DoubleVector a = load(row, j).add(ua.mul(x)).add(va.mul(y)).add(wa.mul(z));
      DoubleVector b = load(row, k).add(ub.mul(x)).add(vb.mul(y)).add(wb.mul(z));
      a.intoArray(row, j);
      b.intoArray(row, k);
      x = next.x[i];
      y = next.y[i];
      z = next.z[i];
      ax = ax.add(a.mul(x));
      ay = ay.add(a.mul(y));
      az = az.add(a.mul(z));
      bx = bx.add(b.mul(x));
      by = by.add(b.mul(y));
      bz = bz.add(b.mul(z));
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
}
