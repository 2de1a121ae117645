package dev.prone.forecast;

import dev.prone.forecast.shared.Extras;
import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a stream is expected to do next. Arrays are indexed by channel, then by step: index 0 is one
 * step ahead. What is unknown is NaN.
 *
 * @param sequence the stream's accepted inputs, counted from 0
 * @param time of the origin
 * @param step in seconds, or in the units of a plain time; 1 with no time, NaN until known
 * @param model the number of the model used; 0 before the first
 * @param channels what is forecast: the channels but for controls, or Φ's observables
 * @param observables whether Φ does not hold the state, so that its observables are forecast
 * @param observed their values at the origin
 * @param lower null where there are no intervals at all
 * @param times of each step ahead, where {@code time} + (i + 1) × {@code step} would be wrong, as
 *     with months; otherwise empty
 * @param levels of the quantiles, as in {@link Settings#quantiles}; empty if there are none
 * @param quantiles by level, then by channel, then by step
 * @param unusual from 0 to 1, how unusual the origin was, on one scale for all streams; NaN from a
 *     {@link Predictor}, which knows no past
 * @param allDigits whether its record keeps every digit, or only those that mean something beside
 *     the intervals. These arrays always hold all
 */
public record Forecast(
    long sequence,
    @Nullable Time time,
    double step,
    long model,
    Status status,
    List<String> channels,
    boolean observables,
    double[] observed,
    double[][] values,
    double @Nullable [][] lower,
    double @Nullable [][] upper,
    List<Time> times,
    List<Double> levels,
    double[][][] quantiles,
    double unusual,
    @Internal boolean allDigits,
    @Internal Extras extras) {

  @Internal
  public Forecast {}

  /** The channels whose forecast, or whose plan, leaves the range that was learned. */
  public List<String> extrapolated() {
    return extras.extrapolated();
  }

  /** By channel and then by time; empty unless {@link Settings#totals} asks for them. */
  public List<Total> totals() {
    return extras.totals();
  }

  /** With the quantiles of just those of these levels that it has. */
  @Internal
  public Forecast withOnly(List<Double> wanted) {
    if (wanted.equals(levels)) {
      return this;
    }
    List<Double> kept = wanted.stream().filter(levels::contains).toList();
    return copy(channels, observed, UnaryOperator.identity(), kept, allDigits, extras);
  }

  /** With each array by channel rewritten: the values, the bounds and each quantile. */
  @Internal
  public Forecast mapped(
      List<String> names, double[] origin, UnaryOperator<double[][]> paths, boolean keepsDigits) {
    return copy(names, origin, paths, levels, keepsDigits, extras);
  }

  @Internal
  public Forecast with(Extras more) {
    return copy(channels, observed, UnaryOperator.identity(), levels, allDigits, more);
  }

  private Forecast copy(
      List<String> names,
      double[] origin,
      UnaryOperator<double[][]> paths,
      List<Double> kept,
      boolean keepsDigits,
      Extras more) {
    double[][][] keptPaths = new double[kept.size()][][];
    Arrays.setAll(keptPaths, i -> paths.apply(quantiles[levels.indexOf(kept.get(i))]));
    return new Forecast(
        sequence,
        time,
        step,
        model,
        status,
        names,
        observables,
        origin,
        paths.apply(values),
        lower == null ? null : paths.apply(lower),
        upper == null ? null : paths.apply(upper),
        times,
        kept,
        keptPaths,
        unusual,
        keepsDigits,
        more);
  }

  /** How far to trust a forecast. */
  public enum Status {
    /** Too little has been seen yet. */
    WARMING,
    READY,
    /** The model's path left the finite range, and the last value stands in for it. */
    FALLBACK;

    /** As published. */
    @Internal
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
