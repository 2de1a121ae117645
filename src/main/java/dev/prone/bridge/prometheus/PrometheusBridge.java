package dev.prone.bridge.prometheus;

import dev.prone.bridge.InputRecord;
import dev.prone.bridge.RefusedException;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import dev.prone.format.output.Json;
import dev.prone.streams.client.Cluster;
import dev.prone.support.Durations;
import dev.prone.support.Glob;
import dev.prone.support.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Makes a stream of each chosen series that Prometheus writes, and gives it their forecasts. */
public final class PrometheusBridge implements AutoCloseable {
  private static final Duration CAP_FRESHNESS = Duration.ofSeconds(5);
  private static final Duration FORECAST_FRESHNESS = Duration.ofMillis(500);
  private static final int MAX_AHEADS = 8;
  private static final Duration MAX_AHEAD = Duration.ofDays(36_500);
  private static final int MAX_QUOTED = 200;

  private final List<SeriesSelector> selectors;
  private final int cap;
  private final LearnedSeries learned;

  /** With no selector, every series is chosen. */
  public PrometheusBridge(Cluster cluster, List<SeriesSelector> selectors, int cap) {
    this.selectors = selectors;
    this.cap = cap;
    this.learned = new LearnedSeries(cluster, cap);
  }

  /** A stream's settings, in which a counter is declared one unless the user has given its kind. */
  public static Settings knowingCounters(String stream, Settings settings) {
    String channel = PrometheusSeries.COUNTER;
    if (PrometheusSeries.of(stream).filter(series -> series.channel().equals(channel)).isEmpty()
        || settings.kinds().keySet().stream()
            .anyMatch(name -> Glob.compile(name).matcher(channel).matches())) {
      return settings;
    }
    Map<String, ChannelKind> kinds = new LinkedHashMap<>(settings.kinds());
    kinds.put(channel, ChannelKind.COUNTER);
    return settings.withKinds(kinds);
  }

  /** What a request of remote write that begins so says that it unpacks to. */
  public static long unpackedBytes(byte[] head) {
    return RemoteWrite.unpackedBytes(head);
  }

  /** Hands on the samples of the series that have a place, and then refuses any others. */
  public void write(byte[] body, Consumer<List<InputRecord>> writer) {
    learned.catchUp(CAP_FRESHNESS);
    List<Input> inputs = new ArrayList<>();
    List<String> beyondCap = new ArrayList<>();
    List<String> tooLong = new ArrayList<>();
    RemoteWrite.read(
        body,
        (series, points) -> {
          if (!chosen(series)) {
            return;
          }
          InputRecord.requireBatchOf(
              inputs.size() + points.size() + beyondCap.size() + tooLong.size());
          String stream = series.stream();
          if (stream.length() > Limits.NAME_LENGTH) {
            tooLong.add(stream);
          } else if (!learned.admit(stream)) {
            beyondCap.add(stream);
          } else {
            List<String> channel = List.of(series.channel());
            for (RemoteWrite.Point point : points) {
              Time time = new Time.Dated(Instant.ofEpochMilli(point.millis()));
              inputs.add(new Input(stream, new Reading(time, channel, point.value())));
            }
          }
        });
    writer.accept(InputRecord.of(inputs));
    refuse(
        beyondCap,
        "the cap of " + cap + " series is reached",
        "Choose fewer with --prometheus-select, forget old ones with --expire-after, or raise --prometheus-max-series.");
    refuse(
        tooLong,
        "their labels have more than " + Limits.NAME_LENGTH + " characters",
        "Drop some labels with write_relabel_configs.");
  }

  private boolean chosen(PrometheusSeries series) {
    return !series.metric().startsWith(ForecastExposition.PREFIX)
        && (selectors.isEmpty() || selectors.stream().anyMatch(each -> each.selects(series)));
  }

  /** As a client's mistake, which Prometheus logs and does not send again. */
  private static void refuse(List<String> streams, String why, String cure) {
    if (!streams.isEmpty()) {
      String first = streams.get(0);
      throw RefusedException.badInput(
          "Series such as %s were left out, as %s. The others were written."
              .formatted(first.substring(0, Math.min(first.length(), MAX_QUOTED)), why),
          cure);
    }
  }

  /** What each series is expected to be at these times from now, in Prometheus's text format. */
  public String forecasts(List<String> aheads) {
    if (aheads.isEmpty() || aheads.size() > MAX_AHEADS) {
      throw RefusedException.badInput(
          "The parameter ahead is given " + aheads.size() + " times.",
          "Give it from 1 to " + MAX_AHEADS + " times, as in ?ahead=5m.");
    }
    Map<String, Duration> spans = new LinkedHashMap<>();
    aheads.forEach(text -> spans.put(text, span(text)));
    learned.catchUp(FORECAST_FRESHNESS);
    ForecastExposition exposition = new ForecastExposition(spans, Instant.now());
    learned
        .all()
        .forEach(each -> exposition.add(each.series(), Json.tree(each.status()).path("forecast")));
    return exposition.text();
  }

  private static Duration span(String text) {
    return Durations.parse(text)
        .filter(span -> span.compareTo(MAX_AHEAD) <= 0)
        .orElseThrow(
            () ->
                RefusedException.badInput(
                    "The parameter ahead is " + Json.quoted(text) + ".",
                    "Give a time like " + Durations.EXAMPLES + "."));
  }

  @Override
  public void close() {
    learned.close();
  }
}
