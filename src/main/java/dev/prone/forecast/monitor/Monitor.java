package dev.prone.forecast.monitor;

import dev.prone.forecast.Accuracy;
import dev.prone.forecast.Alert;
import dev.prone.forecast.AlertRule;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.effect.Holidays;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.Probe;
import dev.prone.forecast.shared.QuantilePaths;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.support.Glob;
import dev.prone.support.State;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds forecasts against what then happens: accuracy, quantiles and alerts. */
public final class Monitor {
  /** A prediction with more channels is a field: it gets no bands, and a sample is watched. */
  public static final int MAX_CHANNELS = 2048;

  public static final int FIELD_SAMPLE = 64;

  /** Bands with more numbers than this would fill the heap, and fit no record. */
  private static final int MAX_BAND_VALUES = 1 << 24;

  private static final double DAY = 86_400;

  private static final String SHAPE =
      ScoredHorizons.SHAPE
          + ", sample "
          + FIELD_SAMPLE
          + " past "
          + MAX_CHANNELS
          + ", "
          + ErrorShape.SHAPE;

  /**
   * What the monitor must know of a step.
   *
   * @param clock counts the stream's steps and pairs, where {@code sequence} counts its inputs
   * @param seconds that a step takes, if the time is dated
   * @param steps as in {@link TimedRow#steps}
   * @param kinds by channel; empty if all are plain
   * @param held whether values are held between readings, so that standing still is no fault
   * @param muted whether it lies in a window of maintenance
   * @param nextStepOnly whether the prediction stops short of the horizon
   */
  public record Step(
      long clock,
      long sequence,
      @Nullable Time time,
      double seconds,
      int steps,
      List<ChannelKind> kinds,
      boolean held,
      boolean muted,
      boolean nextStepOnly) {
    /** NaN with no dates. */
    double epochSeconds() {
      return time instanceof Time.Dated ? time.value() : Double.NaN;
    }

    ChannelKind kind(int channel) {
      return kinds.isEmpty() || kinds.size() > MAX_CHANNELS
          ? ChannelKind.PLAIN
          : kinds.get(channel);
    }
  }

  private final List<ChannelMonitor> channels = new ArrayList<>(0);

  /** Oldest first. */
  private final transient List<PendingForecast> pending = new ArrayList<>(0);

  private Screening screening = new Screening();
  private Episodes episodes = new Episodes();
  private List<String> names = List.of();
  private int horizon;
  private long readings;
  private transient double coverage;
  private transient ZoneRules zone;
  private transient Holidays holidays;
  private transient double threshold;
  private transient Map<String, AlertRule> givenRules = Map.of();

  /** By channel. */
  private transient List<AlertRule> rules = List.of();

  private transient Bands bands = Bands.NONE;
  private transient Quantiles.Levels levels;

  public Monitor(Settings settings) {
    adjust(settings);
  }

  /**
   * Scores earlier predictions against the origin of this one, then remembers this one.
   *
   * @return the alerts whose episodes begin here
   */
  public List<Alert> observe(Step step, Prediction prediction) {

    if (readings++ == 0) {
      // Nothing is set up for a key that may never come again.
      bands = unknownBands(prediction.values());
      return List.of();
    }
    fit(prediction, step.nextStepOnly() && horizon > 0 ? horizon : prediction.values()[0].length);
    double[] observed = prediction.observed();
    for (int c = 0; c < observed.length; c++) {
      if (!Double.isNaN(observed[c])) {
        channels.get(c).add(observed[c]);
      }
      if (RecentErrors.beginsPeriod(readings)) {
        channels.get(c).errors().beginPeriod();
      }
    }
    double local = CalendarSlots.local(step.time(), zone);
    CalendarSlots calendar = CalendarSlots.at(local, step.seconds());
    double[] errors = score(step, observed, calendar);
    bands = issue(step.clock(), prediction, calendar, shares(prediction.values()));
    List<Symptom> symptoms =
        screening.examine(
            step,
            asOnDaysOff(local, step.seconds()),
            prediction,
            errors,
            channels,
            rules,
            threshold);
    if (step.muted()) {
      // They know nothing of what the channels did meanwhile.
      pending.clear();
    }
    return episodes.review(step, names, symptoms, channels);
  }

  /** A holiday is watched as that time of a Sunday. */
  private double asOnDaysOff(double local, double step) {
    // Half a step late, as the week's clock takes it.
    double date = Math.floor((local + Math.min(step, DAY / 48) / 2) / DAY);
    return Math.abs(date) < 1e9 && holidays.contains((long) date)
        ? local + DAY * (7 - LocalDate.ofEpochDay((long) date).getDayOfWeek().getValue())
        : local;
  }

  /** Has these probes wait with the prediction last observed. */
  public void await(List<Probe> probes) {
    if (!pending.isEmpty()) {
      pending.get(pending.size() - 1).await(probes);
    }
  }

  /**
   * Takes out the probes that are due once so many steps have passed, before those are observed.
   */
  public List<Probe> dueProbes(int steps) {
    List<Probe> due = new ArrayList<>();
    for (int i = 0; i < pending.size() && steps > 0; i++) {
      pending.get(i).takeDue(steps, due);
    }
    return due;
  }

  private Bands unknownBands(double[][] paths) {
    double[] shares = shares(paths);
    double[][][] unknown = new double[shares.length][][];
    Arrays.setAll(unknown, level -> PathArrays.missing(paths.length, paths[0].length));
    return new Bands(shares, unknown);
  }

  /** Follows added channels and a changed horizon. */
  private void fit(Prediction prediction, int steps) {
    int width = prediction.names().size();
    if (width == names.size() && steps == horizon) {
      return;
    }
    if (width < names.size()) {
      // The stream has grown into a field, whose sample is other channels.
      channels.clear();
      screening = new Screening();
      pending.clear();
    }
    while (channels.size() < width) {
      channels.add(new ChannelMonitor());
    }
    name(prediction.names());
    horizon = steps;
    screening.resize(width);
    channels.forEach(channel -> channel.resize(ScoredHorizons.within(steps)));
  }

  private void name(List<String> channelNames) {
    Function<String, Optional<AlertRule>> given = Glob.lookUp(givenRules);
    names = channelNames;
    rules = names.stream().map(name -> given.apply(name).orElse(AlertRule.DEFAULT)).toList();
  }

  /** Returns by channel the error of the forecast made at the reading before, or NaN. */
  private double[] score(Step step, double[] observed, CalendarSlots calendar) {
    int steps = step.steps();
    double[] latest = PathArrays.missing(observed.length);
    if (steps == 0) {
      pending.clear();
    }
    DueForecasts due = new DueForecasts(pending, steps, horizon);
    for (int c = 0; c < observed.length; c++) {
      if (!Double.isNaN(observed[c])) {
        latest[c] = due.score(channels.get(c), c, step.kind(c), steps);
        due.calibrate(channels.get(c), c, coverage, calendar);
      }
    }
    pending.removeIf(PendingForecast::finished);
    return latest;
  }

  private Bands issue(long clock, Prediction prediction, CalendarSlots calendar, double[] shares) {
    double[][] paths = prediction.values();
    int steps = paths[0].length;
    PendingForecast forecast =
        new PendingForecast(
            clock, paths.length, ScoredHorizons.within(ScoredHorizons.reach(clock, steps)));
    Bands issued = around(prediction, calendar, shares);
    for (int c = 0; c < paths.length; c++) {
      forecast.put(
          c,
          channels.get(c).motion(),
          given(prediction, c) == null ? channels.get(c).quantiles().unrest() : Double.NaN,
          paths[c],
          issued.paths()[Bands.LOWER][c],
          issued.paths()[Bands.UPPER][c]);
    }
    pending.add(forecast);
    return issued;
  }

  /**
   * For another prediction from the origin last observed; null unless it watches those channels.
   */
  public @Nullable Bands around(Prediction prediction, Time time, double step) {
    CalendarSlots calendar = CalendarSlots.at(CalendarSlots.local(time, zone), step);
    return prediction.names().equals(names) && prediction.values()[0].length == horizon
        ? around(prediction, calendar, shares(prediction.values()))
        : null;
  }

  private Bands around(Prediction prediction, CalendarSlots calendar, double[] shares) {
    double[][] paths = prediction.values();
    double[][][] around = new double[shares.length][][];
    for (int q = 0; q < around.length; q++) {
      around[q] = PathArrays.blank(paths.length, paths[0].length);
    }
    int[] slots = calendar.ahead(paths[0].length);
    for (int c = 0; c < paths.length; c++) {
      QuantilePaths given = given(prediction, c);
      if (given == null) {
        double last = channels.get(c).motion().last();
        channels.get(c).quantiles().around(last, paths[c], slots, levels, around, c);
      } else {
        levels.read(given, paths[c], around, c);
      }
    }
    return new Bands(shares, around);
  }

  private static @Nullable QuantilePaths given(Prediction prediction, int channel) {
    return channel < prediction.quantiles().size() ? prediction.quantiles().get(channel) : null;
  }

  /** The levels that there is room for: all, or those of the interval alone. */
  private double[] shares(double[][] paths) {
    double[] all = levels.shares();
    return (long) all.length * paths.length * paths[0].length <= MAX_BAND_VALUES
        ? all
        : Arrays.copyOf(all, Bands.FIRST_QUANTILE);
  }

  /** The interval and the quantiles around the prediction last observed. */
  public Bands bands() {
    return bands;
  }

  /** From 0 to 1: how unusual the origin of the prediction last observed was. */
  public double unusual() {
    return screening.unusual();
  }

  /** The threshold of alerts, over that of the normal sensitivity. */
  public double strictness() {
    return threshold;
  }

  /** The score of what goes so many times as far as an alert of the normal sensitivity takes. */
  public static double scoreAt(double thresholds) {
    return UnusualScore.of(thresholds);
  }

  /** Adds to a channel's earlier values what makes them continuous with the next, as at a reset. */
  public void shift(int channel, String name, double jump) {
    if (channel < channels.size() && names.get(channel).equals(name)) {
      channels.get(channel).shift(jump);
      pending.forEach(forecast -> forecast.shift(channel, jump));
      if (channels.get(channel).watched().isValue()) {
        screening.shift(channel, jump);
      }
    }
  }

  /** Forgets a channel, whose place another has taken among these. */
  public void replace(int channel, List<String> renamed) {
    if (channel < channels.size()) {
      name(List.copyOf(renamed.subList(0, names.size())));
      channels.set(channel, new ChannelMonitor());
      channels.get(channel).resize(ScoredHorizons.within(horizon));
      pending.forEach(forecast -> forecast.shift(channel, Double.NaN));
    }
  }

  /** Takes back what a window's readings have made seem normal, and ends their episodes. */
  public void forget(Maintenance window, double step) {
    double from = (double) window.from().getEpochSecond();
    // The first reading after it comes with a leap.
    double to = (double) window.to().getEpochSecond() + step;
    for (ChannelMonitor channel : channels) {
      channel.anomalies().forget(from, to, step);
      channel.stuck().forget(from, to);
    }
    episodes.forget(window);
  }

  /** The alerts whose episodes have not ended. */
  public List<Alert> openAlerts() {
    return episodes.open();
  }

  public Accuracy accuracy() {
    return RecentErrors.accuracy(
        names, channels.stream().map(ChannelMonitor::errors).toList(), horizon);
  }

  /**
   * Takes a new coverage, quantiles, zone or rules for alerts. A new horizon shows in the next
   * prediction.
   */
  public void adjust(Settings settings) {
    coverage = settings.coverage();
    levels = Quantiles.Levels.of(Bands.levelsOf(settings));
    zone = settings.zone().orElse(ZoneOffset.UTC).getRules();
    holidays = settings.daysOff();
    threshold = UnusualScore.threshold(settings.sensitivity());
    givenRules = settings.alerts();
    name(names);
  }

  public State save() {
    return channels.isEmpty()
        ? new State().shaped(SHAPE).put("readings", readings)
        : StateBinder.save(this)
            .shaped(SHAPE)
            .putChildren("pending", pending.stream().map(PendingForecast::save).toList());
  }

  public static Monitor restore(Settings settings, State state) {
    state.requireShape(SHAPE);
    Monitor monitor = StateBinder.load(new Monitor(settings), state);
    if (state.has("channels")) {
      monitor.name(monitor.names);
      monitor.screening.resize(monitor.names.size());
      state.getChildren("pending").forEach(p -> monitor.pending.add(PendingForecast.restore(p)));
    }
    return monitor;
  }
}
