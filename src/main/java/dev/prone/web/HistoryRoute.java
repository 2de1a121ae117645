package dev.prone.web;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Time;
import dev.prone.forecast.engine.RememberedReadings;
import dev.prone.forecast.engine.RememberedReadings.Row;
import dev.prone.format.output.Csv;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Exports;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A stream's past readings, as JSON or as CSV. */
final class HistoryRoute {
  private static final int MAX_ORIGINS = 10_000;

  private static final int MAX_CHANNELS = 2048;
  private static final long CACHED_VALUES = 2_000_000;

  /** As of the status at an offset. */
  private record Version(String stream, int partition, long offset) {}

  /** All that is known from a time on. */
  private record Past(RememberedReadings readings, double since) {
    int weight() {
      return readings.rows().size() * (8 + readings.channels().size());
    }
  }

  record Answer(
      String stream, List<@Nullable Time> times, List<Long> steps, Map<String, double[]> values) {}

  private final Sources sources;
  private final Cache<Version, Past> cache =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_VALUES)
          .weigher((Version version, Past past) -> past.weight())
          .expireAfterWrite(Duration.ofMinutes(1))
          .build();

  HistoryRoute(Sources sources) {
    this.sources = sources;
  }

  void serve(Context request) {
    Query query = Query.of(request, "from", "to", "channel");
    double from = query.time("from", Double.NEGATIVE_INFINITY);
    double to = query.time("to", Double.POSITIVE_INFINITY);
    if (from >= to) {
      throw new Problem(400, "The parameter 'to' is not after 'from'.", "Give a later one.");
    }
    ConsumerRecord<String, byte[]> status = sources.status(query.stream());
    Version version = new Version(query.stream(), status.partition(), status.offset());
    Past known =
        cache
            .asMap()
            .compute(
                version,
                (same, kept) -> kept != null && kept.since() <= from ? kept : read(status, from));
    RememberedReadings past = known.readings().between(from, to);
    List<String> named = request.queryParams("channel");
    for (String name : named) {
      if (!past.channels().contains(name)) {
        throw Problem.unknownChannel(name, "Leave out 'channel' to see those that it has.");
      }
    }
    int[] columns =
        IntStream.range(0, past.channels().size())
            .filter(c -> named.isEmpty() || named.contains(past.channels().get(c)))
            .toArray();
    if (String.valueOf(request.header("Accept")).contains("text/csv")) {
      request
          .contentType("text/csv; charset=utf-8")
          .result(csv(past, columns).getBytes(StandardCharsets.UTF_8));
    } else {
      Replies.json(request, answer(query.stream(), past, columns));
    }
  }

  /** Recovering the learner is slow, and is spared where the latest forecasts tell all. */
  private Past read(ConsumerRecord<String, byte[]> record, double from) {
    Status status = Status.of(record);
    List<ConsumerRecord<String, byte[]>> forecasts =
        sources.newest(record, Topic.FORECASTS, 0, Long.MAX_VALUE, MAX_ORIGINS);
    List<String> channels = status.channels().stream().limit(MAX_CHANNELS).toList();
    ForecastOrigins origins = new ForecastOrigins(channels, forecasts);
    double since = origins.completeSince(status.accepted());
    if (since <= from) {
      return new Past(new RememberedReadings(channels, origins.over(List.of(), 0)), since);
    }
    // With a reader in hand, so that only a few are recovered at once.
    Cluster cluster = sources.cluster().impatient();
    Optional<Learner> learner =
        sources.lookUp(
            held -> Exports.learner(cluster, record.key(), home -> home == status.partition()));
    RememberedReadings history =
        learner.flatMap(Learner::history).orElse(new RememberedReadings(channels, List.of()));
    List<Row> rows =
        new ForecastOrigins(history.channels(), forecasts)
            .over(history.rows(), learner.map(Learner::accepted).orElse(0L));
    return new Past(new RememberedReadings(history.channels(), rows), Double.NEGATIVE_INFINITY);
  }

  private static Answer answer(String stream, RememberedReadings past, int[] columns) {
    List<Row> rows = past.rows();
    Map<String, double[]> values = new LinkedHashMap<>();
    for (int c : columns) {
      values.put(
          past.channels().get(c), rows.stream().mapToDouble(row -> row.values()[c]).toArray());
    }
    return new Answer(
        stream,
        rows.stream().<@Nullable Time>map(Row::time).toList(),
        rows.stream().map(Row::steps).toList(),
        values);
  }

  private static String csv(RememberedReadings past, int[] columns) {
    boolean timed = past.rows().stream().allMatch(row -> row.time() != null);
    List<String> cells = new ArrayList<>(timed ? List.of("time") : List.of());
    IntStream.of(columns).forEach(c -> cells.add(Csv.text(past.channels().get(c))));
    StringBuilder text = new StringBuilder(Csv.line(cells));
    for (Row row : past.rows()) {
      cells.clear();
      Optional.ofNullable(row.time())
          .filter(time -> timed)
          .ifPresent(time -> cells.add(Csv.time(time, ZoneOffset.UTC)));
      IntStream.of(columns).forEach(c -> cells.add(Csv.number(row.values()[c])));
      text.append(Csv.line(cells));
    }
    return text.toString();
  }
}
