package dev.prone.web;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.format.Configuration;
import dev.prone.format.config.MaintenanceWindow;
import dev.prone.format.config.Overrides;
import dev.prone.format.output.Json;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Polling;
import dev.prone.streams.client.SettingsTopic;
import dev.prone.streams.client.StatusWatch;
import dev.prone.support.BadInputException;
import dev.prone.support.Glob;
import dev.prone.support.Spelling;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The routes that change settings, declare maintenance, and forget. Each change goes through Kafka.
 */
final class AdminRoutes {

  private static final String MAINTENANCE = "/api/maintenance";
  private static final int MAX_BODY_BYTES = 64 << 10;

  /** Every reading is held against the windows of its stream. */
  private static final int MAX_WINDOWS = 1000;

  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Sources sources;
  private final Management management;
  private final SettingsTopic topic;
  private final Configuration file;

  AdminRoutes(Sources sources, Management management) {
    this.sources = sources;
    this.management = management;
    this.topic = management.service().settings();
    this.file = management.service().configuration();
  }

  /** Each route that changes something is registered here, so that none can be left unguarded. */
  void addTo(RoutesConfig routes, Access access) {
    Function<Handler, Handler> guarded =
        handler ->
            request -> {
              access.requireAdmin(request);
              handler.handle(request);
            };
    Api.get(routes, Api.STREAM + "/settings", this::settings, "all");
    routes.put(Api.STREAM + "/settings", guarded.apply(this::putSettings));
    routes.delete(Api.STREAM + "/settings", guarded.apply(this::deleteSettings));
    routes.delete(Api.STREAM, guarded.apply(this::forget));
    Api.get(routes, MAINTENANCE, query -> Map.of("windows", windows()));
    routes.post(MAINTENANCE, guarded.apply(this::declare));
    routes.delete(MAINTENANCE + "/{id}", guarded.apply(this::withdraw));
  }

  private JsonNode settings(Query query) {
    Overrides now = topic.catchUp();
    return query.flag("all")
        ? Overrides.changeable(now.settingsFor(query.stream(), file))
        : now.settings().getOrDefault(query.stream(), Json.object());
  }

  private void putSettings(Context request) throws IOException {
    String stream = Query.of(request).stream();
    JsonNode own = body(request);
    refusing(() -> Overrides.apply(own, file.settingsFor(stream)));
    management.writer().checkName(stream);
    requireChannels(stream, own);
    write(topic.settings(stream, own.isEmpty() ? null : own));
    Replies.json(request, own);
  }

  /** A name that the stream lacks may be of a channel to come, unless it looks like a slip. */
  private void requireChannels(String stream, JsonNode own) {
    List<String> channels =
        sources.directory().status(stream).map(Status::of).map(Status::channels).orElse(List.of());
    List<String> named =
        Stream.of("limits", "kinds", "alerts")
            .flatMap(key -> own.path(key).propertyStream())
            .filter(each -> !each.getValue().isNull())
            .map(Map.Entry::getKey)
            .toList();
    List<String> others =
        channels.stream().filter(name -> !named.contains(name)).limit(100).toList();
    for (String name : named) {
      Optional<String> meant =
          channels.contains(name) || Glob.hasWildcards(name)
              ? Optional.empty()
              : Spelling.meant(name, others);
      if (meant.isPresent()) {
        throw Problem.unknownChannel(name, "Did you mean " + Problem.quoted(meant.get()) + "?");
      }
    }
  }

  private void deleteSettings(Context request) {
    write(topic.settings(Query.of(request).stream(), null));
    request.status(204);
  }

  private void forget(Context request) {
    String stream = Query.of(request).wholeStream();
    sources.status(stream);
    try (StatusWatch watch = new StatusWatch(sources.cluster(), stream)) {
      String input = sources.cluster().name(Topic.SNAPSHOTS);
      management.writer().deliver(Stream.of(new ProducerRecord<>(input, stream, null)));
      request.status(Polling.until(watch::wasForgotten, PATIENCE) ? 204 : 202);
    }
    sources.directory().refresh();
  }

  /** The latest first. Those of the file have no id. */
  private List<ObjectNode> windows() {
    return Stream.concat(
            file.maintenance().stream().map(window -> window.json().putNull("id")),
            topic.catchUp().windows().entrySet().stream()
                .map(each -> each.getValue().json().put("id", each.getKey())))
        .sorted(
            Comparator.comparing(
                window -> Instant.parse(window.path("from").asText()), Comparator.reverseOrder()))
        .toList();
  }

  private void declare(Context request) throws IOException {
    Query.of(request);
    JsonNode given = body(request);
    MaintenanceWindow window = refusing(() -> MaintenanceWindow.read(given));
    // The same window has the same id, so that a request can be sent again.
    String id = UUID.nameUUIDFromBytes(Replies.bytes(window.json())).toString();
    if (topic.catchUp().windows().size() >= MAX_WINDOWS) {
      throw new Problem(
          409,
          "There are " + MAX_WINDOWS + " windows already.",
          "Delete some that have long passed.");
    }
    write(topic.window(id, window));
    Replies.json(request.status(201), window.json().put("id", id));
  }

  private void withdraw(Context request) {
    Query.of(request);
    String id = request.pathParam("id");
    if (!topic.catchUp().windows().containsKey(id)) {
      throw new Problem(
          404, "There is no window " + Problem.quoted(id) + ".", MAINTENANCE + " lists them.");
    }
    write(topic.window(id, null));
    request.status(204);
  }

  /** Returns once this instance's learners have the change. The others follow within a second. */
  private void write(ProducerRecord<String, byte[]> change) {
    management.writer().deliver(Stream.of(change));
    topic.catchUp();
  }

  private static JsonNode body(Context request) throws IOException {
    byte[] body = request.req().getInputStream().readNBytes(MAX_BODY_BYTES + 1);
    if (body.length > MAX_BODY_BYTES) {
      throw new Problem(
          413,
          "The body has more than " + MAX_BODY_BYTES + " bytes.",
          "Name channels and streams by patterns.");
    }
    try {
      return Json.mapper()
          .reader()
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .with(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
          .readTree(body);
    } catch (JsonProcessingException e) {
      throw new Problem(
          400,
          "The body is not JSON: " + e.getOriginalMessage() + ".",
          "Send one object, with the keys of the configuration file.");
    }
  }

  private static <T> T refusing(Supplier<T> check) {
    try {
      return check.get();
    } catch (BadInputException bad) {
      throw new Problem(
          400,
          String.valueOf(bad.getMessage()),
          "Nothing was changed. Correct it, and send it again.");
    }
  }
}
