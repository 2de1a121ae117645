package dev.prone.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Launched;
import dev.prone.cli.Run;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The routes that {@code serve} answers and the metrics that it offers, with one stream in it. */
final class RunningService implements AutoCloseable {
  private static final String STREAM = "wave";
  private static final Pattern LABEL = Pattern.compile("[{,](\\w+)=\"([^\"]*)\"");
  private static final List<String> LABELS_WITH_FIXED_VALUES = List.of("reason", "status", "kind");

  private final HttpClient http = HttpClient.newHttpClient();
  private final int kafkaPort = Launched.freePort();
  private final int httpPort = Launched.freePort();
  private final Launched service;
  private final Path folder;

  RunningService(Path folder) {
    this.folder = folder;
    service =
        Launched.prone(
            folder,
            "serve",
            "--data-dir",
            "data",
            "--kafka-port",
            kafkaPort,
            "--http-port",
            httpPort);
  }

  void learnAStream() throws IOException {
    service.awaitReady(httpPort);
    List<String> readings =
        IntStream.range(0, 200).mapToObj(k -> "{\"a\":" + Math.sin(k / 3.0) + "}").toList();
    Path file = Files.write(folder.resolve(STREAM + ".jsonl"), readings);
    Run replay = Run.prone("replay", file, "--bootstrap-server", "127.0.0.1:" + kafkaPort);
    assertThat(replay.status()).as(replay.err()).isZero();
    for (String record : List.of("status", "model")) {
      String route = "/api/streams/" + STREAM + "/" + record;
      await().atMost(Launched.PATIENCE).until(() -> Launched.status(httpPort, route) == 200);
    }
  }

  /** Each described route with the status and the type of its answer. */
  List<String> routes() throws IOException, InterruptedException {
    List<String> lines = new ArrayList<>();
    for (String path : List.of("/", "/api/openapi.json")) {
      lines.add(ask("GET", path));
    }
    lines.add(ask("HEAD", "/health/ready"));
    JsonNode paths = RecordFields.read("/dev/prone/web/openapi.json").get("paths");
    for (Map.Entry<String, JsonNode> path : paths.properties()) {
      for (String method : List.of("get", "post", "put", "delete")) {
        if (path.getValue().has(method)) {
          lines.add(ask(method.toUpperCase(Locale.ROOT), path.getKey()));
        }
      }
    }
    return lines;
  }

  private String ask(String method, String path) throws IOException, InterruptedException {
    URI uri = URI.create("http://127.0.0.1:" + httpPort + path.replace("{id}", STREAM));
    HttpRequest request =
        HttpRequest.newBuilder(uri)
            .method(method, HttpRequest.BodyPublishers.noBody())
            .timeout(Launched.PATIENCE)
            .build();
    // A stream of events has no end to wait for.
    HttpResponse<InputStream> answer =
        http.send(request, HttpResponse.BodyHandlers.ofInputStream());
    answer.body().close();
    String type = answer.headers().firstValue("Content-Type").orElse("").split(";", -1)[0];
    return (method + " " + path + " answers " + answer.statusCode() + " " + type).strip();
  }

  /** The metrics of PRONE and Kafka, with their types and labels. The JVM's vary with the JVM. */
  List<String> metrics() {
    List<String> lines = new ArrayList<>();
    for (String line : Launched.get(httpPort, "/metrics").body().lines().toList()) {
      if (line.matches("# TYPE (prone|kafka|process_cpu)_.*")) {
        lines.add(line.substring("# TYPE ".length()).replace(" ", " is a "));
      } else if (line.startsWith("prone_")) {
        String name = line.split("[{ ]", 2)[0];
        LABEL
            .matcher(line)
            .results()
            .map(
                label ->
                    label.group(1)
                        + (LABELS_WITH_FIXED_VALUES.contains(label.group(1))
                            ? "=" + label.group(2)
                            : ""))
            .forEach(label -> lines.add(name + " has the label " + label));
      }
    }
    return lines;
  }

  @Override
  public void close() {
    service.close();
  }
}
