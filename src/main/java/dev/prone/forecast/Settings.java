package dev.prone.forecast;

import static dev.prone.forecast.shared.SettingChecks.distinct;
import static dev.prone.forecast.shared.SettingChecks.within;

import dev.prone.dictionary.Part;
import dev.prone.forecast.effect.Holidays;
import dev.prone.forecast.engine.SettingsChanges;
import dev.prone.forecast.shared.SettingChecks;
import dev.prone.regression.Memory;
import dev.prone.regression.Regularisation;
import dev.prone.regression.Sparse;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How one stream is learned. Immutable: each {@code with} method returns a changed copy. */
public final class Settings implements Cloneable {
  /** The automatic forecaster, 24 steps ahead. */
  public static final Settings DEFAULTS = new Settings();

  private List<Part> trial = List.of();
  private List<Part> test = List.of();
  private List<String> channels = List.of();
  private List<String> controls = List.of();
  private OptionalInt delays = OptionalInt.empty();
  private @Nullable Memory memory;
  private boolean whiten;
  private boolean debias;
  private boolean derivative;
  private Regularisation regularisation = Regularisation.NONE;
  private int horizon = 24;
  private OptionalInt refreshEvery = OptionalInt.empty();
  private int forecastEvery = 1;
  private boolean allDigits;
  private double coverage = 0.9;
  private List<Double> quantiles = List.of();
  private Sensitivity sensitivity = Sensitivity.NORMAL;
  private @Nullable Duration horizonTime;
  private @Nullable ZoneId zone;
  private Holidays holidays = Holidays.NONE;
  private @Nullable ChronoUnit totals;
  private @Nullable String controlsFrom;
  private List<String> supplies = List.of();
  private OptionalDouble step = OptionalDouble.empty();
  private Map<String, ChannelKind> kinds = Map.of();
  private Map<String, ChannelLimit> limits = Map.of();

  private Map<String, AlertRule> alerts = Map.of();
  private List<Maintenance> maintenance = List.of();

  private Settings() {}

  private Settings with(Consumer<Settings> change) {
    Settings copy = copy();
    change.accept(copy);
    return copy;
  }

  private Settings copy() {
    try {
      return (Settings) super.clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** Ψ; empty for the automatic forecaster. */
  public List<Part> trial() {
    return trial;
  }

  public Settings withTrial(List<Part> parts) {
    return with(copy -> copy.trial = List.copyOf(parts));
  }

  /** Φ; empty for the identity. */
  @Internal
  public List<Part> test() {
    return test;
  }

  public Settings withTest(List<Part> parts) {
    return with(copy -> copy.test = List.copyOf(parts));
  }

  /** The channels to learn, in order; empty for those that arrive. */
  @Internal
  public List<String> channels() {
    return channels;
  }

  public Settings withChannels(List<String> names) {
    return with(copy -> copy.channels = distinct("channels", names));
  }

  /** The channels that drive the model and are not forecast. */
  @Internal
  public List<String> controls() {
    return controls;
  }

  public Settings withControls(List<String> names) {
    return with(copy -> copy.controls = distinct("controls", names));
  }

  /**
   * The stream that supplies the controls. The service and the commands join it; a learner does
   * not.
   */
  @Internal
  public Optional<String> controlsFrom() {
    return Optional.ofNullable(controlsFrom);
  }

  @Internal
  public Settings withControlsFrom(String stream) {
    return with(copy -> copy.controlsFrom = stream);
  }

  /** The controls that other streams take from this one. If there are any, it learns nothing. */
  @Internal
  public List<String> supplies() {
    return supplies;
  }

  @Internal
  public Settings withSupplies(List<String> names) {
    return with(copy -> copy.supplies = List.copyOf(names));
  }

  /** How many earlier readings join the latest in the state. */
  @Internal
  public OptionalInt delays() {
    return delays;
  }

  public Settings withDelays(int readings) {
    return with(copy -> copy.delays = OptionalInt.of(within("delays", readings, 0, Limits.DELAYS)));
  }

  /** Left out, an explicit trial forgets nothing and the automatic forecaster chooses. */
  @Internal
  public Optional<Memory> memory() {
    return Optional.ofNullable(memory);
  }

  public Settings withMemory(Memory howLong) {
    return with(copy -> copy.memory = howLong);
  }

  /** Whether models also carry the singular modes whitened on both sides. */
  @Internal
  public boolean whiten() {
    return whiten;
  }

  public Settings withWhiten(boolean on) {
    return with(copy -> copy.whiten = on);
  }

  /**
   * Whether the damping that sensor noise fakes is removed, with an earlier state as instrument.
   */
  @Internal
  public boolean debias() {
    return debias;
  }

  public Settings withDebias(boolean on) {
    return with(copy -> copy.debias = on);
  }

  /** Whether rates of change are learned in place of the next values, and then integrated. */
  @Internal
  public boolean derivative() {
    return derivative;
  }

  public Settings withDerivative(boolean on) {
    return with(copy -> copy.derivative = on);
  }

  @Internal
  public Regularisation regularisation() {
    return regularisation;
  }

  /** A number of directions, or {@link Regularisation#AUTO_RANK}. */
  public Settings withRank(int rank) {
    return regularised(new Regularisation(rank, regularisation.ridge(), regularisation.sparse()));
  }

  public Settings withRidge(double ridge) {
    return regularised(new Regularisation(regularisation.rank(), ridge, regularisation.sparse()));
  }

  public Settings withSparse(@Nullable Sparse sparse) {
    return regularised(new Regularisation(regularisation.rank(), regularisation.ridge(), sparse));
  }

  private Settings regularised(Regularisation changed) {
    return with(copy -> copy.regularisation = changed);
  }

  /**
   * The steps ahead. With a {@link #horizonTime} and no {@link #step}, only until that is found.
   */
  @Internal
  public int horizon() {
    return horizonAt(step.orElse(Double.NaN));
  }

  /** The steps ahead in a stream whose steps take so many seconds, or NaN if that is not known. */
  @Internal
  public int horizonAt(double seconds) {
    if (horizonTime == null || !(seconds > 0)) {
      return horizon;
    }
    // The allowance keeps a step that was measured a little short from adding one more.
    return (int)
        Math.max(1, Math.min(Limits.HORIZON, Math.ceil(seconds(horizonTime) / seconds - 0.25)));
  }

  /** How far ahead to forecast, if that was given as a time. */
  @Internal
  public Optional<Duration> horizonTime() {
    return Optional.ofNullable(horizonTime);
  }

  public Settings withHorizon(Duration ahead) {
    Settings copy = copy();
    copy.horizon = DEFAULTS.horizon;
    copy.horizonTime = SettingChecks.horizon(ahead);
    return copy;
  }

  public Settings withHorizon(int steps) {
    Settings copy = copy();
    copy.horizon = within("horizon", steps, 1, Limits.HORIZON);
    copy.horizonTime = null;
    return copy;
  }

  /** Pairs between refreshes of a mature model; left out, it follows the model's size. */
  @Internal
  public OptionalInt refreshEvery() {
    return refreshEvery;
  }

  public Settings withRefreshEvery(int pairs) {
    return with(
        copy ->
            copy.refreshEvery =
                OptionalInt.of(within("refresh-every", pairs, 1, Integer.MAX_VALUE)));
  }

  @Internal
  public int forecastEvery() {
    return forecastEvery;
  }

  public Settings withForecastEvery(int inputs) {
    return with(
        copy -> copy.forecastEvery = within("forecast-every", inputs, 1, Integer.MAX_VALUE));
  }

  /** Whether the automatic forecaster's records keep every digit, as an explicit model's do. */
  @Internal
  public boolean allDigits() {
    return allDigits;
  }

  public Settings withAllDigits(boolean on) {
    return with(copy -> copy.allDigits = on);
  }

  /** The share of values that the intervals aim to hold. */
  @Internal
  public double coverage() {
    return coverage;
  }

  public Settings withCoverage(double share) {
    return with(copy -> copy.coverage = SettingChecks.share("coverage is ", share));
  }

  /** The levels of the quantiles to forecast, in the order given; none by default. */
  @Internal
  public List<Double> quantiles() {
    return quantiles;
  }

  public Settings withQuantiles(List<Double> levels) {
    return with(copy -> copy.quantiles = SettingChecks.levels(levels));
  }

  @Internal
  public Sensitivity sensitivity() {
    return sensitivity;
  }

  public Settings withSensitivity(Sensitivity ofAlerts) {
    return with(copy -> copy.sensitivity = ofAlerts);
  }

  /** The clock that daily and weekly cycles follow; left out, UTC. */
  @Internal
  public Optional<ZoneId> zone() {
    return Optional.ofNullable(zone);
  }

  public Settings withZone(ZoneId local) {
    return with(copy -> copy.zone = local);
  }

  /** The countries, regions and dates whose days are off; none by default. */
  @Internal
  public List<String> holidays() {
    return holidays.entries();
  }

  /** Takes ISO 3166 codes such as DE or AU-VIC, and dates such as 2026-12-24. */
  public Settings withHolidays(List<String> codesAndDates) {
    return with(copy -> copy.holidays = new Holidays(codesAndDates));
  }

  @Internal
  public Holidays daysOff() {
    return holidays;
  }

  /** The calendar period that is also forecast as a whole; none by default. */
  @Internal
  public Optional<ChronoUnit> totals() {
    return Optional.ofNullable(totals);
  }

  /** Takes hours, days, weeks or months. */
  public Settings withTotals(ChronoUnit period) {
    if (!List.of(ChronoUnit.HOURS, ChronoUnit.DAYS, ChronoUnit.WEEKS, ChronoUnit.MONTHS)
        .contains(period)) {
      throw new BadInputException("totals is " + period + "; give hours, days, weeks or months");
    }
    return with(copy -> copy.totals = period);
  }

  /** The step to forecast on however readings arrive, in seconds or plain units; found if empty. */
  @Internal
  public OptionalDouble step() {
    return step;
  }

  public Settings withStep(Duration each) {
    return withStep(seconds(each));
  }

  public Settings withStep(double each) {
    return with(copy -> copy.step = OptionalDouble.of(SettingChecks.step(each)));
  }

  private static double seconds(Duration time) {
    return time.getSeconds() + time.getNano() / 1e9;
  }

  /** By a channel's name or a pattern of names, its kind. Those of other channels are found. */
  @Internal
  public Map<String, ChannelKind> kinds() {
    return kinds;
  }

  /** Of several patterns that match a channel, the first in the map's order counts. */
  public Settings withKinds(Map<String, ChannelKind> byChannel) {
    return with(copy -> copy.kinds = SettingChecks.byPattern(byChannel));
  }

  /** By a channel's name or a pattern of names, as for {@link #kinds}, what it should not pass. */
  @Internal
  public Map<String, ChannelLimit> limits() {
    return limits;
  }

  public Settings withLimits(Map<String, ChannelLimit> byChannel) {
    return with(copy -> copy.limits = SettingChecks.byPattern(byChannel));
  }

  /** By a channel's name or a pattern of names, as for {@link #kinds}, which changes may alert. */
  @Internal
  public Map<String, AlertRule> alerts() {
    return alerts;
  }

  public Settings withAlerts(Map<String, AlertRule> byChannel) {
    return with(copy -> copy.alerts = SettingChecks.byPattern(byChannel));
  }

  /** The stretches of time that are neither learned nor alerted on. */
  @Internal
  public List<Maintenance> maintenance() {
    return maintenance;
  }

  public Settings withMaintenance(List<Maintenance> windows) {
    return with(copy -> copy.maintenance = List.copyOf(windows));
  }

  @Internal
  public boolean inMaintenance(@Nullable Time time) {
    return !maintenance.isEmpty() && maintenance.stream().anyMatch(window -> window.holds(time));
  }

  /** Whether no trial dictionary is given, so that the automatic forecaster runs. */
  @Internal
  public boolean automatic() {
    return trial.isEmpty();
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Settings other
        && SettingsChanges.keepObservables(this, other)
        && Objects.equals(memory, other.memory)
        && whiten == other.whiten
        && debias == other.debias
        && regularisation.equals(other.regularisation)
        && horizon == other.horizon
        && refreshEvery.equals(other.refreshEvery)
        && forecastEvery == other.forecastEvery
        && allDigits == other.allDigits
        && coverage == other.coverage
        && quantiles.equals(other.quantiles)
        && sensitivity == other.sensitivity
        && Objects.equals(horizonTime, other.horizonTime)
        && Objects.equals(zone, other.zone)
        && holidays().equals(other.holidays())
        && totals == other.totals
        && Objects.equals(controlsFrom, other.controlsFrom)
        && supplies.equals(other.supplies)
        && step.equals(other.step)
        && maintenance.equals(other.maintenance)
        && List.copyOf(alerts.entrySet()).equals(List.copyOf(other.alerts.entrySet()))
        && List.copyOf(limits.entrySet()).equals(List.copyOf(other.limits.entrySet()))
        && List.copyOf(kinds.entrySet()).equals(List.copyOf(other.kinds.entrySet()));
  }

  @Override
  public int hashCode() {
    return Objects.hash(trial, test, controls, regularisation, horizon);
  }
}
