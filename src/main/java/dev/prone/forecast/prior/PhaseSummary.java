package dev.prone.forecast.prior;

import static dev.prone.forecast.prior.Profile.LAST;
import static dev.prone.forecast.prior.Profile.LEVELS;
import static dev.prone.forecast.prior.Profile.LINE;
import static dev.prone.forecast.prior.Profile.MEDIAN;
import static dev.prone.forecast.prior.Profile.MEDIUM;
import static dev.prone.forecast.prior.Profile.SLOW;
import static dev.prone.forecast.prior.Profile.SMOOTH;
import static dev.prone.forecast.prior.Profile.SPREAD;

import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Series;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Works out a {@link Profile}'s summaries of one phase from the earlier cycles. It serves once. */
final class PhaseSummary {
  private static final int[] MEANS = {MEDIUM, SLOW, SMOOTH};

  private static final int CYCLES = 24;
  private static final int MEDIAN_CYCLES = 7;

  /** Of so many cycles the smooth mean takes in the neighbours. */
  private static final int SMOOTH_CYCLES = 4;

  /** So many cycles count for all summaries, however coarsely they are remembered. */
  private static final int FEWEST_SHARP = 5;

  private static final double[] LINE_WEIGHTS = fading(0.7);
  private static final double[] MEDIUM_WEIGHTS = fading(0.82);
  private static final double[] SLOW_WEIGHTS = fading(0.98);
  private static final double[] SMOOTH_WEIGHTS = fading(0.88);

  private final Phase phase;
  private final int neighbours;
  private final int spacing;
  private final double[] sorted = new double[MEDIAN_CYCLES];
  private final double[] sharpValues = new double[CYCLES];
  private final double[] totals = new double[LEVELS];

  /** The smooth mean takes in so many phases to either side, which lie so far apart. */
  PhaseSummary(Phase phase, int neighbours, int spacing) {
    this.phase = phase;
    this.neighbours = neighbours;
    this.spacing = spacing;
  }

  /** By cycle, when each counts this much beside the one after it. */
  private static double[] fading(double kept) {
    return DoubleStream.iterate(1, weight -> weight * kept).limit(CYCLES).toArray();
  }

  /** Writes all but {@link Profile#CROSSED}. */
  void write(double period, double[] into) {
    Series series = phase.series();
    Arrays.fill(into, 0);
    into[LAST] = Double.NaN;
    int seen = 0;
    int sharp = 0;
    // A replay stands before the history's end, and so has fewer exact steps behind it.
    long exact = History.EXACT - 4 - (series.history().count() - 1 - series.now());
    for (int cycle = 1; cycle <= CYCLES; cycle++) {
      long back = phase.back(cycle * period);
      double value = series.back(back);
      if (back > series.now()) {
        break;
      } else if (Double.isNaN(value)) {
        continue;
      }
      add(SMOOTH, seen < SMOOTH_CYCLES ? around(series, back) : value, SMOOTH_WEIGHTS[seen], into);
      // The means of the older history would blur what is sharp.
      if (seen++ < FEWEST_SHARP || cycle * period < exact) {
        addSharp(value, sharp++, into);
      }
    }
    for (int mean : MEANS) {
      into[mean] /= totals[mean];
    }
    summariseSorted(Math.min(sharp, MEDIAN_CYCLES), into);
    into[LINE] = sharp < 2 ? into[LAST] : line(sharp);
  }

  /** At the cycle after the latest of so many. */
  private double line(int cycles) {
    double total = 0;
    double ages = 0;
    double squares = 0;
    double values = 0;
    double products = 0;
    for (int cycle = 0; cycle < cycles; cycle++) {
      double weight = LINE_WEIGHTS[cycle];
      double value = sharpValues[cycle] - sharpValues[0];
      total += weight;
      ages += weight * (cycle + 1);
      squares += weight * (cycle + 1) * (cycle + 1);
      values += weight * value;
      products += weight * (cycle + 1) * value;
    }
    return sharpValues[0] + (squares * values - ages * products) / (total * squares - ages * ages);
  }

  /** Takes a cycle's value, after so many later ones. */
  private void addSharp(double value, int later, double[] into) {
    sharpValues[later] = value;
    add(MEDIUM, value, MEDIUM_WEIGHTS[later], into);
    add(SLOW, value, SLOW_WEIGHTS[later], into);
    if (later < MEDIAN_CYCLES) {
      Levels.insert(sorted, later, value);
    }
    into[LAST] = later == 0 ? value : into[LAST];
  }

  private void add(int mean, double value, double weight, double[] sums) {
    sums[mean] += weight * value;
    totals[mean] += weight;
  }

  private void summariseSorted(int count, double[] into) {
    into[MEDIAN] = count == 0 ? Double.NaN : median(count);
    double distances = 0;
    for (int i = 0; i < count; i++) {
      distances += Math.abs(sorted[i] - into[MEDIAN]);
    }
    into[SPREAD] = count < 2 ? Double.NaN : distances / (count - 1);
  }

  private double median(int count) {
    return (sorted[count / 2] + sorted[(count - 1) / 2]) / 2;
  }

  private double around(Series series, long back) {
    double sum = 0;
    int known = 0;
    for (int i = -neighbours; i <= neighbours; i++) {
      double value = series.back(back + (long) i * spacing);
      if (!Double.isNaN(value)) {
        sum += value;
        known++;
      }
    }
    return sum / known;
  }
}
