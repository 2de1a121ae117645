package dev.prone.forecast.monitor;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Alert.Kind;
import dev.prone.forecast.Maintenance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers what the channels' detectors find into episodes, each with one alert. */
final class Episodes {
  /** The readings for which a surprising value may linger in the delays of a model. */
  private static final int LINGERING = 12;

  /** An episode of surprise ends after this many readings with no other. */
  private static final int SHAKEN = 32;

  /** An episode of change ends after this many readings with no finding. */
  private static final int SETTLED = 100;

  /** Channels that stop within this many readings of each other are stuck together. */
  private static final int TOGETHER = 6;

  /**
   * @param began like {@code mark}, by the clock of steps
   * @param mark the step of the latest finding; for a stuck channel, that of its last move
   */
  private record Episode(Alert alert, long began, long mark) {}

  private final List<Episode> stuck = new ArrayList<>(0);

  /** A surprise or a change: a stream has one at a time. */
  private @Nullable Episode upset;

  /** Takes what a step showed, and returns the alerts of the episodes that it begins. */
  List<Alert> review(
      Monitor.Step step,
      List<String> names,
      List<Symptom> symptoms,
      List<ChannelMonitor> channels) {
    long clock = step.clock();
    endEpisodes(clock, channels);
    List<Alert> alerts = new ArrayList<>(0);
    for (int c = 0; c < channels.size(); c++) {
      ChannelMonitor channel = channels.get(c);
      if (channel.stuck().isStuck(clock) && !isReported(channel)) {
        Alert alert =
            Symptom.alert(step.sequence(), step.time(), Kind.STUCK, stuckWith(c, names, channels));
        alerts.add(alert);
        stuck.add(new Episode(alert, clock, channel.stuck().since()));
      }
    }
    if (!symptoms.isEmpty()) {
      upset(step, symptoms, alerts);
    }
    return alerts;
  }

  private boolean isReported(ChannelMonitor channel) {
    for (Episode episode : stuck) {
      if (stoppedAt(episode.mark(), channel)) {
        return true;
      }
    }
    return false;
  }

  /** A stuck channel, and then the others that stopped with it. */
  private static List<Symptom> stuckWith(
      int first, List<String> names, List<ChannelMonitor> channels) {
    long since = channels.get(first).stuck().since();
    return IntStream.concat(
            IntStream.of(first),
            IntStream.range(0, names.size())
                .filter(c -> c != first && stoppedAt(since, channels.get(c))))
        .mapToObj(c -> Symptoms.stuck(names.get(c), channels.get(c).motion()))
        .toList();
  }

  private static boolean stoppedAt(long clock, ChannelMonitor channel) {
    return channel.motion().moves() > 0 && Math.abs(channel.stuck().since() - clock) <= TOGETHER;
  }

  /** Begins an episode, turns a surprise into a change, or prolongs the episode under way. */
  private void upset(Monitor.Step step, List<Symptom> symptoms, List<Alert> alerts) {
    long clock = step.clock();
    Span span = Collections.min(symptoms, Symptom.GRAVEST_FIRST).span();
    if (upset == null
        || (upset.alert().kind() == Kind.SURPRISE
            && span == Span.LONG
            && clock - upset.began() > LINGERING)) {
      Kind kind = span.isSudden() ? Kind.SURPRISE : Kind.CHANGE;
      Alert alert = Symptom.alert(step.sequence(), step.time(), kind, symptoms);
      alerts.add(alert);
      upset = new Episode(alert, clock, clock);
    } else {
      upset = new Episode(upset.alert(), upset.began(), clock);
    }
  }

  private void endEpisodes(long clock, List<ChannelMonitor> channels) {
    if (upset != null
        && clock - upset.mark() > (upset.alert().kind() == Kind.CHANGE ? SETTLED : SHAKEN)) {
      upset = null;
    }
    if (!stuck.isEmpty()) {
      stuck.removeIf(
          episode ->
              channels.stream()
                  .noneMatch(c -> stoppedAt(episode.mark(), c) && c.stuck().isStuck(clock)));
    }
  }

  /** Ends those that began in a stretch of time. */
  void forget(Maintenance window) {
    stuck.removeIf(episode -> window.holds(episode.alert().time()));
    upset = upset != null && window.holds(upset.alert().time()) ? null : upset;
  }

  List<Alert> open() {
    List<Alert> alerts = new ArrayList<>();
    stuck.forEach(episode -> alerts.add(episode.alert()));
    if (upset != null) {
      alerts.add(upset.alert());
    }
    return alerts;
  }
}
