package dev.prone.regression;

import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * How well the principal components of earlier rows account for later pairs, at the rank that does
 * so best.
 *
 * <p>Rows and columns are both held out: each later value is estimated from the other columns of
 * its row. Otherwise a few rows would always fit their own components, and so would a column that
 * has a component to itself. All sizes are sums of squares.
 *
 * @param total of the later values, about the earlier mean
 * @param remainder what the components leave of that
 * @param lasting the part of the remainder that each column's own remainder one step before
 *     explains, beyond chance
 * @param change of the steps from start to end
 */
@Internal
public record HeldOutFit(double total, double remainder, double lasting, double change) {
  /** Keeps a column that is a component all by itself from a division by zero. */
  private static final double LEAST_FREEDOM = 1e-9;

  /** For columns of like scale, with NaN for what is missing. */
  public static HeldOutFit of(double[][] earlier, double[][] starts, double[][] ends, int maxRank) {
    double[] mean = new double[earlier[0].length];
    Arrays.setAll(
        mean,
        c ->
            Arrays.stream(Matrices.column(earlier, c))
                .filter(Double::isFinite)
                .average()
                .orElse(0));
    double[][] components = Svd.consuming(centred(earlier, mean)).right();
    Remainders rest = new Remainders(starts, ends, mean);
    HeldOutFit best = rest.fit();
    for (int k = 0; k < Math.min(maxRank, components.length); k++) {
      rest.remove(components[k]);
      HeldOutFit fit = rest.fit();
      best = fit.remainder < best.remainder ? fit : best;
    }
    return best;
  }

  private static double[][] centred(double[][] rows, double[] mean) {
    double[][] centred = new double[rows.length][mean.length];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      Arrays.setAll(centred[i], c -> Double.isNaN(row[c]) ? 0 : row[c] - mean[c]);
    }
    return centred;
  }

  /** What is left of the pairs as one component after another is removed. */
  private static final class Remainders {
    private final double[][] starts;
    private final double[][] ends;
    private final double[] mean;
    private final double[][] before;
    private final double[][] after;

    /** How far each column's estimate follows its own value. */
    private final double[] leverage;

    Remainders(double[][] starts, double[][] ends, double[] mean) {
      this.starts = starts;
      this.ends = ends;
      this.mean = mean;
      before = centred(starts, mean);
      after = centred(ends, mean);
      leverage = new double[mean.length];
    }

    void remove(double[] component) {
      int width = component.length;
      Stream.concat(Stream.of(before), Stream.of(after))
          .forEach(
              row -> Matrices.addScaled(row, -Matrices.dot(row, component), component, 0, width));
      Matrices.addSquares(leverage, component, 0, width);
    }

    HeldOutFit fit() {
      HeldOutFit sum = new HeldOutFit(0, 0, 0, 0);
      for (int c = 0; c < mean.length; c++) {
        sum = sum.plus(column(c));
      }
      return sum;
    }

    private HeldOutFit column(int c) {
      // A least-squares residual over 1 − leverage is the residual with that value left out.
      double freedom = Math.max(1 - leverage[c], LEAST_FREEDOM);
      double total = 0;
      double change = 0;
      double xx = 0;
      double xy = 0;
      double yy = 0;
      int count = 0;
      for (int i = 0; i < starts.length; i++) {
        double step = ends[i][c] - starts[i][c];
        if (!Double.isNaN(step)) {
          double x = before[i][c] / freedom;
          double y = after[i][c] / freedom;
          total += (ends[i][c] - mean[c]) * (ends[i][c] - mean[c]);
          change += step * step;
          xx += x * x;
          xy += x * y;
          yy += y * y;
          count++;
        }
      }
      return new HeldOutFit(total, yy, xx > 0 ? xy * xy / xx - yy / count : 0, change);
    }
  }

  private HeldOutFit plus(HeldOutFit other) {
    return new HeldOutFit(
        total + other.total,
        remainder + other.remainder,
        lasting + other.lasting,
        change + other.change);
  }
}
