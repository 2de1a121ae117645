package dev.prone.regression;

import java.util.Arrays;

/** The penalty ridge·Σ ‖√W·ψⱼ‖²·‖Kⱼ‖², which does not depend on units or on the sum of weights. */
final class Ridge {
  private Ridge() {}

  /** The least-squares problem a·K ≈ b with the penalty added, as a triangle of full rank. */
  static Factor added(double[][] a, double[][] b, ColumnScale scale, double ridge) {
    Shape shape = new Shape(scale.size(), Matrices.width(b), false);
    Triangle triangle = new Triangle(shape);
    Factor penalised = triangle.asFactor(0);
    double root = Math.sqrt(ridge);
    for (int j = 0; j < scale.size(); j++) {
      penalised.r()[j][j] = scale.norm(j) == 0 ? 1 : root * scale.norm(j);
    }
    triangle.stack(a, b, new RowBuffer(shape));
    return penalised;
  }

  static double[][] solve(double[][] a, double[][] b, ColumnScale scale, double ridge) {
    Factor penalised = added(a, b, scale, ridge);
    double[][] k = penalised.c();
    Matrices.backSubstitute(penalised.r(), k);
    for (int j = 0; j < k.length; j++) {
      if (scale.norm(j) == 0) {
        Arrays.fill(k[j], 0);
      }
    }
    return k;
  }
}
