package dev.prone.forecast.limit;

import dev.prone.forecast.Alert;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.ChannelLimit;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.support.Glob;
import dev.prone.support.Spelling;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds a stream's forecasts against its limits, and raises one alert for each episode. */
public final class LimitWatch {
  /** Of a field with a limit on every value, further ones wait until an episode has ended. */
  private static final int MAX_OPEN = 100;

  /** Of the names on either side, since comparing spellings takes their product. */
  private static final int MAX_COMPARED = 100;

  /** Warnings look ahead by at most half of the steps that were learned after these. */
  private static final int FIRST_STEPS = 16;

  private static final int NOT_LAID_OUT = -1;

  private static final Comparator<LimitStatus> URGENCY =
      Comparator.comparingDouble(LimitStatus::timeLeft)
          .thenComparing(status -> !status.open())
          .thenComparingDouble(status -> status.chance() > 0 ? -status.chance() : 0);

  private List<WatchedLimit> watched = List.of();

  /** How many channels the limits were matched against. */
  private int width = NOT_LAID_OUT;

  /**
   * Takes the forecast of each accepted input, and returns the alerts whose episodes begin there.
   *
   * @param forecast with the quantiles of {@link Bands#FOR_LIMITS}, where there is room for them
   * @param kinds by channel; empty if all are plain
   * @param elapsed the steps since the input before
   * @param learned the steps that the model has learned from
   */
  public List<Alert> review(
      Forecast forecast, List<ChannelKind> kinds, int elapsed, long learned, Settings settings) {
    List<Alert> alerts = new ArrayList<>(0);
    List<String> names = forecast.channels();
    if (!fits(names)) {
      layOut(names, settings);
      if (width == NOT_LAID_OUT) {
        misspelt(forecast, settings).ifPresent(alerts::add);
      }
      width = names.size();
    }
    // A young stream's errors do not yet show what its far steps are worth.
    int reach = (int) Math.min(forecast.values()[0].length, (learned - FIRST_STEPS) / 2);
    Fan fan =
        reach <= 0 || forecast.status() == Forecast.Status.WARMING
            ? null
            : Fan.of(forecast, reach, settings.coverage());
    int open = 0;
    for (WatchedLimit limit : watched) {
      boolean plain = kinds.isEmpty() || forecast.observables();
      limit.update(forecast, fan, plain ? ChannelKind.PLAIN : kinds.get(limit.output()), elapsed);
      open += limit.alert() == null ? 0 : 1;
    }
    for (WatchedLimit limit : watched) {
      if (limit.needsAlert() && open++ < MAX_OPEN) {
        alerts.add(limit.raise(forecast, settings.zone().orElse(ZoneOffset.UTC)));
      }
    }
    return alerts;
  }

  private boolean fits(List<String> names) {
    return names.size() == width
        && watched.stream()
            .allMatch(limit -> names.get(limit.output()).equals(limit.boundary().channel()));
  }

  /** Matches the limits to the channels. One that stays the same keeps its episode. */
  private void layOut(List<String> names, Settings settings) {
    Map<String, List<WatchedLimit>> before =
        watched.stream().collect(Collectors.groupingBy(limit -> limit.boundary().channel()));
    Function<String, List<Boundary>> boundaries = boundaries(settings);
    watched = new ArrayList<>();
    for (int c = 0; c < names.size(); c++) {
      int output = c;
      for (Boundary boundary : boundaries.apply(names.get(c))) {
        watched.add(
            before.getOrDefault(boundary.channel(), List.of()).stream()
                .filter(old -> old.boundary().isSameLine(boundary))
                .findFirst()
                .map(old -> old.movedTo(boundary, output))
                .orElseGet(() -> new WatchedLimit(boundary, output)));
      }
    }
  }

  /** By a channel's name. Its own entry counts, or else the first pattern that matches. */
  private static Function<String, List<Boundary>> boundaries(Settings settings) {
    Function<String, Optional<ChannelLimit>> limits = Glob.lookUp(settings.limits());
    return name ->
        limits.apply(name).stream()
            .flatMap(
                both -> Stream.of(new Boundary(name, true, both), new Boundary(name, false, both)))
            .filter(boundary -> Double.isFinite(boundary.value()))
            .toList();
  }

  /** No error, since the defaults may give limits to channels that only some streams have. */
  private Optional<Alert> misspelt(Forecast forecast, Settings settings) {
    Set<String> limited =
        watched.stream().map(limit -> limit.boundary().channel()).collect(Collectors.toSet());
    List<String> others =
        forecast.channels().stream()
            .filter(name -> !limited.contains(name))
            .limit(MAX_COMPARED)
            .toList();
    return settings.limits().keySet().stream()
        .filter(name -> !limited.contains(name) && !Glob.hasWildcards(name))
        .limit(MAX_COMPARED)
        .flatMap(
            absent ->
                Spelling.meant(absent, others).map(meant -> slip(forecast, absent, meant)).stream())
        .findFirst();
  }

  private static Alert slip(Forecast forecast, String absent, String meant) {
    String message =
        "The channel '%s' has no limit, while the setting 'limits' names '%s', which the stream lacks. If that is a slip, correct the setting."
            .formatted(meant, absent);
    return new Alert(
        forecast.sequence(), forecast.time(), Alert.Kind.IGNORED_CHANNEL, meant, message, null);
  }

  /**
   * Drops the limits that other settings do not have, and the episodes that began in their windows.
   */
  public void adjust(Settings settings) {
    Function<String, List<Boundary>> boundaries = boundaries(settings);
    watched =
        watched.stream()
            .filter(
                limit ->
                    boundaries.apply(limit.boundary().channel()).stream()
                        .anyMatch(limit.boundary()::isSameLine))
            .filter(
                limit ->
                    Stream.ofNullable(limit.alert())
                        .noneMatch(alert -> settings.inMaintenance(alert.time())))
            .toList();
    width = NOT_LAID_OUT;
  }

  /** For a window of maintenance. */
  public void endEpisodes() {
    watched = List.of();
    width = 0;
  }

  public List<Alert> openAlerts() {
    return watched.isEmpty()
        ? List.of()
        : watched.stream().flatMap(limit -> Stream.ofNullable(limit.alert())).toList();
  }

  /** The most urgent first. */
  public List<LimitStatus> statuses() {
    return watched.stream().map(WatchedLimit::status).sorted(URGENCY).toList();
  }
}
