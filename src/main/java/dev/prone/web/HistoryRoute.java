package dev.prone.web;

import com.fasterxml.jackson.core.JsonGenerator;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.prone.forecast.Learner;
import dev.prone.forecast.engine.RememberedReadings;
import dev.prone.format.output.Csv;
import dev.prone.format.output.Json;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Exports;
import dev.prone.streams.client.Published;
import io.javalin.http.Context;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A stream's past readings, as JSON or as CSV. */
final class HistoryRoute {
  private static final int MAX_ORIGINS = 10_000;

  private static final int MAX_CHANNELS = 2048;
  private static final long CACHED_VALUES = 2_000_000;

  /** As of the status at an offset. */
  private record Version(String stream, int partition, long offset) {}

  private final Sources sources;
  private final Cache<Version, RememberedReadings> cache =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_VALUES)
          .weigher(
              (Version version, RememberedReadings past) ->
                  past.rows().size() * (8 + past.channels().size()))
          .expireAfterWrite(Duration.ofMinutes(1))
          .build();

  HistoryRoute(Sources sources) {
    this.sources = sources;
  }

  void serve(Context request) {
    Query query = Query.of(request, "id", "from", "to", "channel");
    double from = query.time("from", Double.NEGATIVE_INFINITY);
    double to = query.time("to", Double.POSITIVE_INFINITY);
    if (from >= to) {
      throw new Problem(400, "The parameter 'to' is not after 'from'.", "Give a later one.");
    }
    ConsumerRecord<String, byte[]> status = sources.status(query.stream());
    RememberedReadings past =
        cache
            .get(
                new Version(query.stream(), status.partition(), status.offset()),
                version -> sources.readers().use(topics -> read(topics, status)))
            .between(from, to);
    List<String> named = request.queryParams("channel");
    named.stream()
        .filter(name -> !past.channels().contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new Problem(
                  400,
                  "The stream has no channel " + Problem.quoted(name) + ".",
                  "Leave out 'channel' to see those that it has.");
            });
    int[] columns =
        IntStream.range(0, past.channels().size())
            .filter(c -> named.isEmpty() || named.contains(past.channels().get(c)))
            .toArray();
    if (String.valueOf(request.header("Accept")).contains("text/csv")) {
      request
          .contentType("text/csv; charset=utf-8")
          .result(csv(past, columns).getBytes(StandardCharsets.UTF_8));
    } else {
      Replies.json(request, Json.object(json -> write(json, query.stream(), past, columns)));
    }
  }

  private RememberedReadings read(Published topics, ConsumerRecord<String, byte[]> status) {
    int home = Records.fields(status.value(), Set.of("partition")).path("partition").asInt();
    Optional<Learner> learner =
        Exports.learner(
            sources.cluster().impatient(), status.key(), partition -> partition == home);
    Optional<RememberedReadings> remembered = learner.flatMap(Learner::history);
    List<String> channels =
        remembered
            .map(RememberedReadings::channels)
            .orElseGet(
                () ->
                    Forecasts.channels(Records.embedded(status.value(), "forecast")).stream()
                        .limit(MAX_CHANNELS)
                        .toList());
    ForecastOrigins origins =
        new ForecastOrigins(
            channels,
            topics.newest(
                sources.beside(status, Topic.FORECASTS),
                status.key(),
                0,
                Long.MAX_VALUE,
                MAX_ORIGINS));
    return new RememberedReadings(
        channels,
        origins.over(
            remembered.map(RememberedReadings::rows).orElse(List.of()),
            learner.map(Learner::accepted).orElse(0L)));
  }

  private static void write(
      JsonGenerator json, String stream, RememberedReadings past, int[] columns)
      throws IOException {
    json.writeStringField("stream", stream);
    json.writeArrayFieldStart("times");
    for (RememberedReadings.Row row : past.rows()) {
      Json.time(json, row.time());
    }
    json.writeEndArray();
    json.writeFieldName("steps");
    json.writeArray(
        past.rows().stream().mapToLong(RememberedReadings.Row::steps).toArray(),
        0,
        past.rows().size());
    json.writeObjectFieldStart("values");
    for (int c : columns) {
      Json.numbers(
          json,
          past.channels().get(c),
          past.rows().stream().mapToDouble(row -> row.values()[c]).toArray(),
          Integer.MAX_VALUE);
    }
    json.writeEndObject();
  }

  private static String csv(RememberedReadings past, int[] columns) {
    boolean timed = past.rows().stream().allMatch(row -> row.time() != null);
    List<String> cells = new ArrayList<>(timed ? List.of("time") : List.of());
    IntStream.of(columns).forEach(c -> cells.add(Csv.text(past.channels().get(c))));
    StringBuilder text = new StringBuilder(Csv.line(cells));
    for (RememberedReadings.Row row : past.rows()) {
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
