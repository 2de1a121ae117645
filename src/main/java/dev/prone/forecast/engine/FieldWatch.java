package dev.prone.forecast.engine;

import dev.prone.forecast.Alert;
import dev.prone.forecast.monitor.Monitor;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.support.Digits;
import dev.prone.support.Spread;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Intervals and alerts for a field, of which the monitor can follow only a sample.
 *
 * <p>It keeps the pattern of the one-step errors: each value's usual error over the field's. Any
 * value then gets the sample's bands in proportion, and a few values that break the pattern raise
 * an alert wherever they lie.
 */
final class FieldWatch {
  /** Past this, bands would take more memory than the model. */
  private static final int MAX_CHANNELS = 1_000_000;

  /** Quantiles are left out where they would bring the bands to more values than this. */
  private static final long MAX_BAND_VALUES = 8_000_000;

  private static final double RATE = 0.02;

  /** No error counts for more than this many usual ones. */
  private static final double CLIP = 8;

  /** For alerts, no value's usual error is taken for less than this share of the field's. */
  private static final double LEAST_SHARE = 0.25;

  /** Errors below this share of the largest value may be the rounding of single precision. */
  private static final double RESOLUTION = 1e-6;

  /** An alert takes so many usual errors, and twice the fading record of the worst one. */
  private static final double LEAST_SURPRISE = 12;

  private static final double RECORD_FADING = 0.99;
  private static final int FIRST_STEPS = 20;
  private static final int EPISODE = 32;

  private int[] sample = {};
  private double[] pattern = {};
  private double[] expected = {};
  private long steps;
  private double usual;
  private double record;
  private @Nullable Alert open;
  private long openUntil;

  /** Of the latest step. */
  private transient double unusual;

  /** What the monitor is to follow. */
  Prediction sample(Prediction field) {
    int width = field.names().size();
    sample = sample.length > 0 ? sample : Spread.evenly(width, Monitor.FIELD_SAMPLE);
    if (pattern.length < width) {
      double[] known = pattern;
      pattern = PathArrays.filled(width, 1);
      System.arraycopy(known, 0, pattern, 0, known.length);
    }
    return new Prediction(
        IntStream.of(sample).mapToObj(field.names()::get).toList(),
        field.observables(),
        IntStream.of(sample).mapToDouble(c -> field.observed()[c]).toArray(),
        IntStream.of(sample).mapToObj(c -> field.values()[c]).toArray(double[][]::new),
        field.status());
  }

  /**
   * Scores the forecast before against this one's origin, and remembers this one.
   *
   * @param told whether the monitor has an episode open, which needs no second alert
   * @param strictness as in {@link Monitor#strictness}
   */
  Optional<Alert> observe(Monitor.Step step, Prediction now, boolean told, double strictness) {
    unusual = 0;
    open = step.clock() > openUntil ? null : open;
    Alert alert =
        step.steps() == 1 && expected.length == pattern.length
            ? score(step, now, strictness)
            : null;
    expected = Arrays.stream(now.values()).mapToDouble(path -> path[0]).toArray();
    if (alert == null || (told && open == null)) {
      return Optional.empty();
    }
    openUntil = step.clock() + EPISODE;
    if (open != null) {
      return Optional.empty();
    }
    open = alert;
    return Optional.of(alert);
  }

  private @Nullable Alert score(Monitor.Step step, Prediction now, double strictness) {
    double[] sizes = new double[pattern.length];
    Arrays.setAll(sizes, c -> Math.abs(now.observed()[c] - expected[c]));
    double mean = Arrays.stream(sizes).filter(Double::isFinite).average().orElse(Double.NaN);
    if (Double.isNaN(mean)) {
      return null;
    }
    double largest =
        Arrays.stream(expected).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    // What the whole field shares is the monitor's to tell.
    double present = median(i -> sizes[sample[i]] / (pattern[sample[i]] + LEAST_SHARE));
    double unit = Math.max(Math.max(usual, present > 0 ? present : 0), RESOLUTION * largest);
    double threshold = Math.max(LEAST_SURPRISE, 2 * record);
    double limit = threshold * strictness;
    double rate = Math.max(RATE, 3 / (++steps + 2.0));
    int worst = 0;
    int beyond = 0;
    double peak = 0;
    for (int c = 0; c < sizes.length; c++) {
      double surprise = sizes[c] / (unit * (pattern[c] + LEAST_SHARE));
      beyond += surprise > limit ? 1 : 0;
      worst = surprise > peak ? c : worst;
      peak = surprise > peak ? surprise : peak;
      if (mean > 0 && Double.isFinite(sizes[c])) {
        double share = Math.min(sizes[c] / mean, CLIP * (pattern[c] + LEAST_SHARE));
        pattern[c] += rate * (share - pattern[c]);
      }
    }
    usual += Math.max(0.1, rate) * ((present > 0 ? present : 0) - usual);
    record = Math.max(RECORD_FADING * record, Math.min(peak, threshold));
    unusual = steps <= FIRST_STEPS ? 0 : Monitor.scoreAt(peak / threshold);
    return beyond == 0 || steps <= FIRST_STEPS ? null : alert(step, now, worst, beyond - 1);
  }

  private Alert alert(Monitor.Step step, Prediction now, int worst, int others) {
    String channel = now.names().get(worst);
    double error = now.observed()[worst] - expected[worst];
    String message =
        "'%s' read %s, which is %s %s its forecast, while most of the field is as expected.%s"
            .formatted(
                channel,
                Digits.text(now.observed()[worst], 6),
                Digits.text(Math.abs(error), 3),
                error > 0 ? "above" : "below",
                others == 0 ? "" : " Also affected: " + others + " more.");
    return new Alert(step.sequence(), step.time(), Alert.Kind.SURPRISE, channel, message, null);
  }

  /** Over the sample, of the values that are finite; NaN if none is. */
  private double median(IntToDoubleFunction value) {
    double[] sorted =
        IntStream.range(0, sample.length)
            .mapToDouble(value)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  /** The whole field's bands, from those of the sample, which keeps its own. */
  Bands widen(Bands sampled, double[][] values) {
    if (values.length > MAX_CHANNELS) {
      return Bands.NONE;
    }
    int horizon = values[0].length;
    int levels = sampled.levels().length;
    boolean fit = (long) levels * values.length * horizon <= MAX_BAND_VALUES;
    double[][][] paths = new double[fit ? levels : Bands.UPPER + 1][][];
    for (int level = 0; level < paths.length; level++) {
      double[][] known = sampled.paths()[level];
      double[] offsets = new double[horizon];
      Arrays.setAll(
          offsets, h -> median(i -> (known[i][h] - values[sample[i]][h]) / pattern[sample[i]]));
      paths[level] = PathArrays.blank(values.length, horizon);
      for (int c = 0; c < values.length; c++) {
        for (int h = 0; h < horizon; h++) {
          paths[level][c][h] = values[c][h] + pattern[c] * offsets[h];
        }
      }
      for (int i = 0; i < sample.length; i++) {
        paths[level][sample[i]] = known[i];
      }
    }
    return new Bands(Arrays.copyOf(sampled.levels(), paths.length), paths);
  }

  /** Adds a jump to what is expected of a channel. */
  void shift(int channel, double jump) {
    if (channel < expected.length) {
      expected[channel] += jump;
    }
  }

  double unusual() {
    return unusual;
  }

  Optional<Alert> openAlert() {
    return Optional.ofNullable(open);
  }
}
