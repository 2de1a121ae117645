package dev.prone.web;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.prone.forecast.Time;
import dev.prone.format.input.Times;
import dev.prone.format.output.Json;
import dev.prone.recording.Geometries;
import dev.prone.streams.Topic;
import io.javalin.config.RoutesConfig;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** The routes that {@code openapi.json} describes. */
final class Api {
  static final String STREAM = Query.STREAMS + "<id>";
  private static final String[] PAGED = {"search", "offset", "limit"};
  private static final String[] LISTED = {"search", "offset", "limit", "sort", "order"};

  record Channels(int total, int offset, int limit, List<String> channels) {}

  private final Sources sources;
  private final Events events;
  private final Fields fields;

  /** A large model is read once for all who are watching it. */
  private final Cache<String, byte[]> digests =
      Caffeine.newBuilder()
          .maximumWeight(4 << 20)
          .weigher((String stream, byte[] digest) -> digest.length)
          .expireAfterWrite(Duration.ofSeconds(2))
          .build();

  Api(Sources sources, Events events, Geometries geometries) {
    this.fields = new Fields(sources, geometries);
    this.sources = sources;
    this.events = events;
  }

  void addTo(RoutesConfig routes) {
    Recent alerts = new Recent(sources.readers(), Topic.ALERTS, Records::stamped);
    Recent rejected = new Recent(sources.readers(), Topic.REJECTED, Records::rejection);
    get(routes, "/api/streams", query -> sources.directory().list(Listing.of(query)), LISTED);
    get(routes, "/api/incidents", sources.incidents()::page, PAGED);
    get(routes, "/api/alerts", alerts::page, PAGED);
    get(routes, "/api/rejected", rejected::page, PAGED);
    get(routes, STREAM + "/status", query -> sources.status(query.stream()).value());
    get(routes, STREAM + "/forecast", this::forecast, "at");
    get(routes, STREAM + "/field", query -> fields.whole(query.stream()));
    get(routes, STREAM + "/pictures", fields::pictures, "ahead");
    get(routes, STREAM + "/diagnostics", query -> latest(query, Topic.DIAGNOSTICS, "diagnostics"));
    get(routes, STREAM + "/model", query -> model(query.stream()));
    get(routes, STREAM + "/modes", query -> digests.get(query.stream(), this::digest));
    get(routes, STREAM + "/channels", this::channels, PAGED);
    routes.get(STREAM + "/history", new HistoryRoute(sources)::serve);
    routes.get("/api/events", request -> events.serve(request, new FleetFeed(sources, request)));
    routes.get(
        STREAM + "/events", request -> events.serve(request, StreamFeed.of(sources, request)));
  }

  static void get(
      RoutesConfig routes, String path, Function<Query, Object> answer, String... parameters) {
    routes.get(path, request -> Replies.json(request, answer.apply(Query.of(request, parameters))));
  }

  /**
   * With {@code at}, the last one that was made by then. A stream with no times goes by sequence.
   */
  private byte[] forecast(Query query) {
    double at = query.time("at", Double.NaN);
    if (Double.isNaN(at)) {
      return latest(query, Topic.FORECASTS, "forecast");
    }
    String stream = query.stream();
    TopicPartition partition = sources.beside(sources.status(stream), Topic.FORECASTS);
    String cause =
        "The topic holds no forecast of %s from that time or before."
            .formatted(Problem.quoted(stream));
    String cure = "Give a later time. Forecasts are kept for as long as their topic's retention.";
    return sources
        .lookUp(topics -> topics.lastThat(partition, stream, record -> isMadeBy(record, at)))
        .orElseThrow(() -> new Problem(404, cause, cure));
  }

  private static boolean isMadeBy(byte[] forecast, double at) {
    ForecastOrigins.Origin origin = Replies.read(forecast, ForecastOrigins.Origin.class);
    Time time = origin.parsedTime();
    if (time == null && at >= Times.FIRST_EPOCH) {
      throw new Problem(
          400,
          "The stream's readings have no times.",
          "Give 'at' the number of a reading, from 0.");
    }
    return (time == null ? (double) origin.sequence() : time.value()) <= at;
  }

  /** The status holds a copy, but up to a second old; the topic itself may have a later one. */
  private byte[] latest(Query query, Topic topic, String field) {
    String stream = query.stream();
    ConsumerRecord<String, byte[]> status = sources.status(stream);
    List<ConsumerRecord<String, byte[]>> later =
        sources.newest(status, topic, status.timestamp(), Long.MAX_VALUE, 1);
    byte[] record =
        later.isEmpty() ? Records.embedded(status.value(), field) : later.get(0).value();
    if (record.length == 0) {
      throw notYet(stream, field);
    }
    return record;
  }

  private byte[] model(String stream) {
    // Without this check, a wrong id would have the whole topic of models searched.
    sources.status(stream);
    return sources
        .lookUp(topics -> topics.model(stream))
        .orElseThrow(() -> notYet(stream, "model"));
  }

  private byte[] digest(String stream) {
    return Json.write(ModelDigest.of(model(stream)));
  }

  private Channels channels(Query query) {
    Query.Paging paging = query.paging();
    List<String> found =
        Status.of(sources.status(query.stream())).channels().stream()
            .filter(query.search())
            .toList();
    return new Channels(found.size(), paging.offset(), paging.limit(), paging.of(found));
  }

  private static Problem notYet(String stream, String what) {
    return new Problem(
        404,
        "The stream " + Problem.quoted(stream) + " has no " + what + " yet.",
        "Send it more readings, and see its status for open alerts.");
  }
}
