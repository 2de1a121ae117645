package dev.prone.forecast.order;

import dev.prone.regression.Realisation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A pole of a fit or a line of the spectrum, and how much of it each channel holds.
 *
 * @param stretch in which it was found
 * @param angle in radians per step, from 0 to π
 * @param damping per step
 * @param parts clearest first
 */
record Component(Stretch stretch, double angle, double damping, List<Part> parts) {
  /** The variance that it gives a channel, in scaled units. */
  record Part(ScaledSeries series, double variance) {
    double share() {
      return variance / series.variance();
    }

    /** In the channel's own units. */
    double amplitude(double angle) {
      return series.unit() * Math.sqrt(variance / Periodogram.meanSquare(angle));
    }
  }

  Component {
    parts = parts.stream().sorted(Comparator.comparingDouble(part -> -part.share())).toList();
  }

  static List<Component> polesOf(PastFutureFit fit) {
    int span = fit.stretch().span();
    return Realisation.poles(fit.factor(), fit.modes(), fit.order()).stream()
        .map(
            pole ->
                new Component(
                    fit.stretch(),
                    pole.angle() / span,
                    pole.damping() / span,
                    shareOut(pole, fit.channels())))
        .toList();
  }

  /** The sine that keeps its phase throughout a stretch. */
  static Component line(Stretch stretch, double angle) {
    List<Part> parts =
        stretch.channels().stream()
            .map(series -> new Part(series, series.spectrum().variance(angle * stretch.span())))
            .toList();
    return new Component(stretch, angle, 0, parts);
  }

  private static List<Part> shareOut(Realisation.Pole pole, List<LagRows> channels) {
    double[] energies = channels.stream().mapToDouble(rows -> energy(pole, rows)).toArray();
    double total = Arrays.stream(energies).sum();
    double scale = total > 0 ? pole.squares() / total : 0;
    return IntStream.range(0, energies.length)
        .mapToObj(
            c -> new Part(channels.get(c).series(), scale * energies[c] / channels.get(c).size()))
        .toList();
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

  double period() {
    return 2 * Math.PI / angle;
  }

  /** Of its clearest channel's variance. */
  double share() {
    return parts.isEmpty() ? 0 : parts.get(0).share();
  }

  /** Angles that are nearer than this cannot be told from its own. */
  double width() {
    return Periodogram.MAIN_LOBE / stretch.steps() + 2 * Math.abs(damping);
  }

  /** The same, at the highest peak of its clearest channel's spectrum within this distance. */
  Component atPeak(double distance) {
    int span = stretch.span();
    double peak = parts.get(0).series().spectrum().peakNear(angle * span, distance * span);
    return new Component(stretch, peak / span, damping, parts);
  }
}
