package dev.prone.forecast.order;

import dev.prone.regression.Realisation;
import java.util.Arrays;
import java.util.List;

/**
 * A pole of a fit, and how much of it each channel holds.
 *
 * @param angle in radians per step, from 0 to π
 * @param damping per step
 * @param variances that it gives each of the fit's channels, in scaled units
 */
record Component(double angle, double damping, double[] variances) {
  static List<Component> allOf(PastFutureFit fit) {
    return Realisation.poles(fit.factor(), fit.modes(), fit.order()).stream()
        .map(pole -> new Component(pole.angle(), pole.damping(), shareOut(pole, fit.channels())))
        .toList();
  }

  private static double[] shareOut(Realisation.Pole pole, List<LagRows> channels) {
    double[] shares = channels.stream().mapToDouble(rows -> energy(pole, rows)).toArray();
    double total = Arrays.stream(shares).sum();
    Arrays.setAll(
        shares, c -> total > 0 ? pole.squares() * shares[c] / total / channels.get(c).size() : 0);
    return shares;
  }

  /**
   * The eigenfunction times its counterpart in the future, summed over a channel's rows. A channel
   * that lacks it sums to nothing, however noisy it is.
   */
  private static double energy(Realisation.Pole pole, LagRows rows) {
    double sum = 0;
    for (int i = 0; i < rows.size(); i++) {
      for (int k = 0; k < pole.ofPast().length; k++) {
        sum +=
            dot(pole.ofPast()[k], rows.past().get(i))
                * dot(pole.ofFuture()[k], rows.future().get(i));
      }
    }
    return Math.max(0, sum);
  }

  private static double dot(double[] coefficients, double[] row) {
    double sum = 0;
    for (int b = 0; b < coefficients.length; b++) {
      sum += coefficients[b] * row[b];
    }
    return sum;
  }
}
