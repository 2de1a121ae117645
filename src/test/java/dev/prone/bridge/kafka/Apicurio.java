package dev.prone.bridge.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.Launched;
import dev.prone.format.output.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;

/** A real schema registry on loopback, which keeps its schemas in memory. */
final class Apicurio implements AutoCloseable {
  private static final String API = "/apis/ccompat/v6";

  /** Maven unpacks it before the integration tests. */
  private static final Path JAR =
      Path.of("target/registry/apicurio-registry-app-2.3.1.Final-runner.jar");

  private final int port = Launched.freePort();
  private final Launched server;

  Apicurio(Path folder) {
    server =
        Launched.java(
            folder,
            List.of(
                "-Dquarkus.http.host=127.0.0.1",
                "-Dquarkus.http.port=" + port,
                "-jar",
                JAR.toAbsolutePath().toString()));
    server.awaitReady(port);
  }

  String url() {
    return "http://127.0.0.1:" + port + API;
  }

  /** Returns the schema's id. */
  int register(String subject, String schema, String type) {
    ObjectNode entry =
        JsonNodeFactory.instance.objectNode().put("schema", schema).put("schemaType", type);
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url() + "/subjects/" + subject + "/versions"))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(HttpRequest.BodyPublishers.ofString(entry.toString()))
            .build();
    String answer =
        HttpClient.newHttpClient()
            .sendAsync(request, HttpResponse.BodyHandlers.ofString())
            .join()
            .body();
    assertThat(answer).contains("\"id\"");
    return Json.tree(answer.getBytes(UTF_8)).get("id").asInt();
  }

  long globalId(String subject) {
    String meta =
        Launched.get(port, "/apis/registry/v2/groups/default/artifacts/" + subject + "/meta")
            .body();
    return Json.tree(meta.getBytes(UTF_8)).get("globalId").asLong();
  }

  void freeze() {
    server.signal("STOP");
  }

  void thaw() {
    server.signal("CONT");
  }

  @Override
  public void close() {
    server.close();
  }
}
