package dev.prone.forecast.monitor;

import dev.prone.forecast.Accuracy;
import dev.prone.forecast.shared.ErrorRatio;
import dev.prone.support.FastMath;
import java.util.Arrays;
import java.util.List;

/**
 * One channel's squared errors beside those of repeating the last value, and its coverage. They are
 * summed over two periods, the running one and the one before, so that any error is soon wholly
 * forgotten.
 */
final class RecentErrors {
  /** In readings. */
  private static final int PERIOD = 500;

  private static final int HITS = 0;
  private static final int INTERVALS = 1;
  private static final int HEAD = 2;

  private static final int COUNT = 0;
  private static final int MODEL = 1;
  private static final int LAST_VALUE = 2;
  private static final int PER_LEAD = 3;

  /** Steps with so many errors count alike, however many forecasts reached them. */
  private static final double ENOUGH = 32;

  private double[] running = {};
  private double[] before = {};

  void resize(int leads) {
    running = Arrays.copyOf(running, HEAD + PER_LEAD * leads);
    before = Arrays.copyOf(before, running.length);
  }

  /** The first periods are shorter, so that the errors of warming up are soon forgotten too. */
  static boolean beginsPeriod(long readings) {
    return readings % PERIOD == 0 || readings == PERIOD / 2 || readings == PERIOD / 4;
  }

  void beginPeriod() {
    before = Arrays.stream(running).map(FastMath::single).toArray();
    running = new double[before.length];
  }

  void addError(int lead, double error, double lastValueError) {
    int at = HEAD + PER_LEAD * lead;
    running[at + COUNT]++;
    running[at + MODEL] += error * error;
    running[at + LAST_VALUE] += lastValueError * lastValueError;
  }

  /** Counts an interval that stands for so many leads. */
  void addInterval(boolean hit, int leads) {
    running[HITS] += hit ? leads : 0;
    running[INTERVALS] += leads;
  }

  static Accuracy accuracy(List<String> names, List<RecentErrors> channels, int horizon) {
    double[] error = new double[names.size()];
    double[] lastValueError = new double[names.size()];
    double[] coverage = new double[names.size()];
    Arrays.setAll(error, c -> channels.get(c).meanSquare(MODEL, horizon));
    Arrays.setAll(lastValueError, c -> channels.get(c).meanSquare(LAST_VALUE, horizon));
    Arrays.setAll(coverage, c -> channels.get(c).sum(HITS) / channels.get(c).sum(INTERVALS));
    ErrorRatio ratio = ErrorRatio.of(error, lastValueError);
    Arrays.setAll(error, c -> Math.sqrt(error[c]));
    Arrays.setAll(lastValueError, c -> Math.sqrt(lastValueError[c]));
    return new Accuracy(
        names,
        error,
        lastValueError,
        ratio.mean(),
        ratio.worst(),
        ratioByStep(channels, horizon),
        coverage);
  }

  private static double[] ratioByStep(List<RecentErrors> channels, int horizon) {
    double[] ratios = new double[horizon];
    double[] model = new double[channels.size()];
    double[] lastValue = new double[channels.size()];
    for (int lead = 0; ScoredHorizons.step(lead) <= horizon; lead++) {
      for (int c = 0; c < model.length; c++) {
        model[c] = channels.get(c).sum(HEAD + PER_LEAD * lead + MODEL);
        lastValue[c] = channels.get(c).sum(HEAD + PER_LEAD * lead + LAST_VALUE);
      }
      int from = ScoredHorizons.step(lead) - 1;
      Arrays.fill(ratios, from, from + span(lead, horizon), ErrorRatio.of(model, lastValue).mean());
    }
    return ratios;
  }

  private double meanSquare(int whose, int horizon) {
    double total = 0;
    double count = 0;
    for (int lead = 0; ScoredHorizons.step(lead) <= horizon; lead++) {
      double errors = sum(HEAD + PER_LEAD * lead + COUNT);
      double weight = span(lead, horizon) * ENOUGH / Math.max(ENOUGH, errors);
      total += weight * sum(HEAD + PER_LEAD * lead + whose);
      count += weight * errors;
    }
    return total / count;
  }

  /** How many steps a lead stands for. */
  private static int span(int lead, int horizon) {
    return Math.min(ScoredHorizons.step(lead + 1), horizon + 1) - ScoredHorizons.step(lead);
  }

  private double sum(int index) {
    return running[index] + before[index];
  }
}
