package dev.prone.bridge.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import dev.prone.bridge.Backoff;
import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.Endpoint;
import dev.prone.bridge.RefusedException;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.output.Json;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Looks schemas up by id, in Confluent's API, which other registries speak too. Only its own word
 * that it lacks a schema counts against a record: all else is an outage. It prints only its
 * address.
 */
public final class SchemaRegistry {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** Its codes for a subject and for a schema that it lacks. */
  private static final Set<Integer> NOT_FOUND = Set.of(40401, 40403);

  private static final int MAX_ANSWER_BYTES = 4 << 20;
  private static final int MAX_REFERENCES = 100;

  /** What an id stands for: an Avro schema, JSON, or why its records cannot be read. */
  private record Registered(@Nullable Schema avro, @Nullable String unusable) {
    /** A run of records with one wrong id asks once, and a schema that is restored is found. */
    Duration keptFor() {
      return unusable == null ? Duration.ofDays(36_500) : Duration.ofSeconds(10);
    }
  }

  private final Endpoint server;
  private final String root;
  private final Cache<SchemaId, Registered> schemas =
      Caffeine.newBuilder()
          .maximumSize(1000)
          .expireAfter(Expiry.creating((SchemaId id, Registered found) -> found.keptFor()))
          .build();
  private final Cache<String, Boolean> subjects =
      Caffeine.newBuilder().expireAfterWrite(Duration.ofMinutes(1)).build();

  /** So that many partitions do not each wait out the same silence. */
  private final Backoff backoff = new Backoff(BridgeThread.LONGEST_WAIT);

  private String trouble = "";

  public SchemaRegistry(String url) {
    URI address =
        Endpoint.parse("--schema-registry", url, "http://host:8081 or https://user:password@host");
    if (address.getQuery() != null) {
      throw new BadInputException("--schema-registry takes no '?'. Leave that part out.");
    }
    server = new Endpoint(address, PATIENCE);
    root = address.getRawPath().replaceFirst("/+$", "");
  }

  /**
   * Null for JSON. Throws a {@code RejectedException} if there is no schema to read records with,
   * and a {@code RefusedException} if the registry cannot tell now.
   */
  @Nullable Schema find(SchemaId id) {
    Registered found = schemas.get(id, this::fetch);
    if (found.unusable != null) {
      throw new RejectedException(Reason.MALFORMED, found.unusable);
    }
    return found.avro;
  }

  /** Whether schemas are registered under this name. */
  boolean hasSubject(String subject) {
    return subjects.get(
        subject, name -> entry("/subjects/" + name + "/versions/latest").has("schema"));
  }

  private Registered fetch(SchemaId id) {
    JsonNode entry = id.apicurio() ? apicurioEntry(id.path()) : entry(id.path());
    String type = entry.path("schemaType").asText("AVRO");
    if (!entry.has("schema")) {
      return new Registered(
          null,
          "The registry at " + this + " has no schema " + id.name() + ". Check --schema-registry.");
    } else if (!type.equals("AVRO")) {
      return new Registered(
          null,
          type.equals("JSON")
              ? null
              : "The schema " + id.name() + " is " + type + ". Send Avro or JSON.");
    }
    try {
      // Producers have written with it, so it is taken however lax it is.
      Schema.Parser parser =
          new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
      return new Registered(parse(entry, parser, new HashSet<>()), null);
    } catch (AvroRuntimeException e) {
      return new Registered(
          null,
          "The schema %s cannot be read: %s. Register a valid one."
              .formatted(id.name(), e.getMessage()));
    }
  }

  /** After the schemas whose types it names. */
  private Schema parse(JsonNode entry, Schema.Parser parser, Set<String> seen) {
    for (JsonNode reference : entry.path("references")) {
      String subject =
          URLEncoder.encode(reference.path("subject").asText(), UTF_8).replace("+", "%20");
      String path = "/subjects/" + subject + "/versions/" + reference.path("version").asInt();
      if (seen.size() < MAX_REFERENCES && seen.add(path)) {
        parse(entry(path + "?deleted=true"), parser, seen);
      }
    }
    return parser.parse(entry.path("schema").asText());
  }

  /** An entry with a schema, or the registry's word that there is none. */
  private JsonNode entry(String path) {
    return get(
            root + path,
            body -> body.path("schema").isTextual(),
            body -> NOT_FOUND.contains(body.path("error_code").asInt()))
        .orElse(Json.object());
  }

  /** The same from Apicurio's own API, which gives a schema bare, and not its type. */
  private JsonNode apicurioEntry(String path) {
    String target = root.replaceFirst("/apis/.*", "") + path + "?dereference=true";
    JsonNode schema =
        get(target, body -> true, body -> body.path("name").asText().endsWith("NotFoundException"))
            .orElse(null);
    if (schema == null) {
      return Json.object();
    }
    boolean json =
        schema.has("$schema")
            || schema.has("properties")
            || schema.path("type").asText().equals("object");
    return Json.object()
        .put("schema", schema.toString())
        .put("schemaType", schema.isMissingNode() ? "PROTOBUF" : json ? "JSON" : "AVRO");
  }

  /** Empty if the registry itself says that it lacks this. */
  private Optional<JsonNode> get(
      String path, Predicate<JsonNode> found, Predicate<JsonNode> lacking) {
    if (backoff.isDue(now())) {
      try {
        HttpRequest.Builder request =
            HttpRequest.newBuilder()
                .header("Accept", "application/vnd.schemaregistry.v1+json, application/json, */*");
        HttpResponse<byte[]> response =
            server.send(path, request, HttpResponse.BodyHandlers.ofByteArray());
        JsonNode body = tree(response.body());
        int status = response.statusCode();
        if (status == 200 ? found.test(body) : status == 404 && lacking.test(body)) {
          backoff.succeeded(Instant.MIN);
          return Optional.of(body).filter(any -> status == 200);
        }
        trouble = "answers " + path + " with the status " + status + " and no schema";
      } catch (IOException unanswered) {
        trouble = "does not answer (" + unanswered.getMessage() + ")";
      }
      backoff.failed(now(), Duration.ZERO);
    }
    throw RefusedException.unavailable(
        "The schema registry at " + this + " " + trouble + ", so records wait.",
        "Check the registry, and the address and password in --schema-registry.");
  }

  /** By a clock that is never set back. */
  private static Instant now() {
    return Instant.EPOCH.plusNanos(System.nanoTime());
  }

  private static JsonNode tree(byte[] body) {
    try {
      return body.length > MAX_ANSWER_BYTES ? MissingNode.getInstance() : Json.tree(body);
    } catch (BadInputException anErrorPage) {
      return MissingNode.getInstance();
    }
  }

  @Override
  public String toString() {
    return server.origin() + root;
  }
}
