package dev.prone.forecast.monitor;

import dev.prone.forecast.Accuracy;
import dev.prone.forecast.Alert;
import dev.prone.forecast.Bands;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.PathArrays;
import dev.prone.forecast.Prediction;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds forecasts against what then happens: accuracy, intervals and alerts. */
public final class Monitor {
  /** A prediction with more channels is a field: it gets no bands, and a sample is watched. */
  static final int MAX_CHANNELS = 2048;

  private static final int FIELD_SAMPLE = 64;

  private static final String SHAPE =
      ScoredHorizons.SHAPE + ", sample " + FIELD_SAMPLE + " past " + MAX_CHANNELS;

  /**
   * What the monitor must know of a step.
   *
   * @param clock counts the stream's steps and pairs, where {@code sequence} counts its inputs
   * @param steps as in {@link TimedRow#steps}
   * @param kinds by channel; empty if all are plain
   * @param held whether values are held between readings, so that standing still is no fault
   */
  public record Step(
      long clock,
      long sequence,
      @Nullable Time time,
      int steps,
      List<ChannelKind> kinds,
      boolean held) {
    ChannelKind kind(int channel) {
      return kinds.isEmpty() || kinds.size() > MAX_CHANNELS
          ? ChannelKind.PLAIN
          : kinds.get(channel);
    }
  }

  private final List<ChannelMonitor> channels = new ArrayList<>(0);

  /** Oldest first. */
  private final List<PendingForecast> pending = new ArrayList<>(0);

  private Episodes episodes = new Episodes();
  private List<String> names = List.of();
  private int horizon;
  private long readings;
  private double coverage;
  private double spread;
  private Bands bands = Bands.NONE;
  private double[] levels = {};

  public Monitor(Settings settings) {
    adjust(settings);
  }

  /**
   * Scores earlier predictions against the origin of this one, then remembers this one.
   *
   * @return the alerts whose episodes begin here
   */
  public List<Alert> observe(Step step, Prediction prediction) {
    boolean field = prediction.names().size() > MAX_CHANNELS;
    if (readings++ == 0) {
      // Nothing is set up for a key that may never come again.
      bands = field ? Bands.NONE : unknownBands(prediction.values());
      return List.of();
    }
    Prediction watched = field ? sample(prediction) : prediction;
    fit(watched);
    double[] observed = watched.observed();
    for (int c = 0; c < observed.length; c++) {
      if (!Double.isNaN(observed[c])) {
        channels.get(c).motion().add(observed[c]);
      }
      if (RecentErrors.beginsPeriod(readings)) {
        channels.get(c).errors().beginPeriod();
      }
    }
    double[] errors = score(step, observed);
    Bands issued = issue(step.clock(), watched.values());
    bands = field ? Bands.NONE : issued;
    return episodes.review(step, watched, errors, channels);
  }

  private Bands unknownBands(double[][] paths) {
    double[][][] unknown = new double[levels.length][paths.length][paths[0].length];
    Arrays.stream(unknown).flatMap(Arrays::stream).forEach(path -> Arrays.fill(path, Double.NaN));
    return new Bands(levels, unknown);
  }

  private static Prediction sample(Prediction field) {
    int interval = field.names().size() / FIELD_SAMPLE;
    // Staggered, so that the points of a grid do not all lie in one column.
    int[] picked =
        IntStream.range(0, FIELD_SAMPLE).map(i -> i * interval + i * 37 % interval).toArray();
    return new Prediction(
        IntStream.of(picked).mapToObj(field.names()::get).toList(),
        field.observables(),
        IntStream.of(picked).mapToDouble(c -> field.observed()[c]).toArray(),
        IntStream.of(picked).mapToObj(c -> field.values()[c]).toArray(double[][]::new),
        field.status());
  }

  /** Follows added channels and a changed horizon. */
  private void fit(Prediction prediction) {
    int steps = prediction.values()[0].length;
    int width = prediction.names().size();
    if (width == names.size() && steps == horizon) {
      return;
    }
    if (width < names.size()) {
      // The stream has grown into a field, whose sample is other channels.
      channels.clear();
      pending.clear();
    }
    while (channels.size() < width) {
      channels.add(new ChannelMonitor());
    }
    names = prediction.names();
    horizon = steps;
    channels.forEach(channel -> channel.resize(ScoredHorizons.within(steps)));
  }

  /** Returns by channel the error of the forecast made at the reading before, or NaN. */
  private double[] score(Step step, double[] observed) {
    int steps = step.steps();
    double[] latest = new double[observed.length];
    Arrays.fill(latest, Double.NaN);
    if (steps == 0) {
      pending.clear();
    }
    for (PendingForecast forecast : pending) {
      if (forecast.advance(steps) && forecast.age() <= horizon) {
        for (int c = 0; c < forecast.channels(); c++) {
          if (!Double.isNaN(observed[c])) {
            double error = channels.get(c).score(forecast, c, coverage, step.kind(c));
            latest[c] = forecast.age() == steps ? error : Double.NaN;
          }
        }
      }
    }
    pending.removeIf(PendingForecast::finished);
    return latest;
  }

  private Bands issue(long clock, double[][] paths) {
    PendingForecast forecast =
        new PendingForecast(
            paths.length, ScoredHorizons.within(ScoredHorizons.reach(clock, horizon)));
    double[][] lower = PathArrays.blank(paths.length, horizon);
    double[][] upper = new double[paths.length][];
    for (int c = 0; c < paths.length; c++) {
      Motion motion = channels.get(c).motion();
      PredictionIntervals intervals = channels.get(c).intervals();
      double[] widths = intervals.halfWidths(motion.last(), paths[c], spread);
      forecast.put(c, motion, intervals.unrest(), paths[c], widths);
      for (int h = 0; h < horizon; h++) {
        lower[c][h] = paths[c][h] - widths[h];
        widths[h] += paths[c][h];
      }
      upper[c] = widths;
    }
    pending.add(forecast);
    return new Bands(levels, new double[][][] {lower, upper});
  }

  /** The intervals around the prediction last observed. */
  public Bands bands() {
    return bands;
  }

  /** Adds to a channel's earlier values what makes them continuous with the next, as at a reset. */
  public void shift(int channel, String name, double jump) {
    if (channel < channels.size() && names.get(channel).equals(name)) {
      channels.get(channel).motion().shift(jump);
      channels.get(channel).shift().shift(jump);
      pending.forEach(forecast -> forecast.shift(channel, jump));
    }
  }

  /** The alerts whose episodes have not ended. */
  public List<Alert> openAlerts() {
    return episodes.open();
  }

  public Accuracy accuracy() {
    return RecentErrors.accuracy(
        names, channels.stream().map(ChannelMonitor::errors).toList(), horizon);
  }

  /** Takes a new coverage. A new horizon shows in the next prediction. */
  public void adjust(Settings settings) {
    coverage = settings.coverage();
    levels = new double[] {(1 - coverage) / 2, (1 + coverage) / 2};
    spread = PredictionIntervals.spreadFor(coverage);
  }

  /** A quick estimate of the heap that it holds. */
  public long bytes() {
    long forecasts =
        pending.isEmpty() ? 0 : pending.size() * pending.get(pending.size() / 2).bytes();
    long perChannel = ChannelMonitor.bytes(ScoredHorizons.within(horizon)) + 16L * horizon;
    return 256 + forecasts + channels.size() * perChannel;
  }

  public State save() {
    State state = new State().shaped(SHAPE).put("readings", readings);
    return channels.isEmpty()
        ? state
        : state
            .put("horizon", horizon)
            .putStrings("names", names)
            .putChildren("channels", channels.stream().map(ChannelMonitor::save).toList())
            .putChildren("pending", pending.stream().map(PendingForecast::save).toList())
            .put("episodes", episodes.save());
  }

  public static Monitor restore(Settings settings, State state) {
    state.requireShape(SHAPE);
    Monitor monitor = new Monitor(settings);
    monitor.readings = state.getLong("readings");
    if (state.has("channels")) {
      monitor.horizon = state.getInt("horizon");
      monitor.names = state.getStrings("names");
      state.getChildren("channels").forEach(c -> monitor.channels.add(ChannelMonitor.restore(c)));
      state.getChildren("pending").forEach(p -> monitor.pending.add(PendingForecast.restore(p)));
      monitor.episodes = Episodes.restore(state.getChild("episodes"));
    }
    return monitor;
  }
}
