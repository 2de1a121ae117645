package dev.prone.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.Launched;
import dev.prone.Needs;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The archive, unpacked under a path with spaces, and serving with no option but the environment.
 */
final class Installation implements AutoCloseable {
  static final String TOKEN = "token-in-no-metric";
  static final String PASSWORD = "password-in-no-metric";

  final int kafkaPort = Launched.freePort();
  final int httpPort = Launched.freePort();
  final Path folder;
  final Path home;

  private final Launched service;

  Installation(Path parent) throws IOException {
    folder = Files.createDirectory(parent.resolve("My Programs"));
    home = unpack(folder);
    Files.writeString(
        folder.resolve("prone.yaml"),
        "streams: [{match: 'wave*', delays: 3, trial: [{type: polynomial, degree: 1}]}]");
    Files.writeString(
        folder.resolve("client.properties"), "num.stream.threads=3\nssl.key.password=" + PASSWORD);
    Map<String, Object> environment =
        Map.ofEntries(
            Map.entry("PRONE_KAFKA_PORT", kafkaPort),
            Map.entry("PRONE_HTTP_PORT", httpPort),
            Map.entry("PRONE_HTTP_TOKEN", TOKEN),
            Map.entry("PRONE_DATA_DIR", "our data"),
            Map.entry("PRONE_CONFIG", "prone.yaml"),
            Map.entry("PRONE_HORIZON", 3),
            Map.entry("PRONE_PARTITIONS", 2),
            Map.entry("PRONE_MEMORY", "64m"),
            Map.entry("PRONE_LABELLED_STREAMS", 2),
            Map.entry("PRONE_EXPIRE_AFTER", ""),
            Map.entry("PRONE_KAFKA_CONFIG", "client.properties"),
            Map.entry("PRONE_CLIENT_NUM_STREAM_THREADS", 2));
    service = launch(environment, "serve");
  }

  /** Unpacks the archive there, and returns the folder that holds the launcher. */
  static Path unpack(Path folder) {
    String name = "prone-" + System.getProperty("prone.version");
    Shell.run(folder, "tar", "xzf", Path.of("target", name + ".tar.gz").toAbsolutePath());
    return folder.resolve(name);
  }

  Launched launch(Map<String, Object> environment, String... args) {
    List<Object> words = new ArrayList<>();
    words.add("env");
    words.add(Launched.quickJavaOpts());
    environment.forEach((name, value) -> words.add(name + "=" + value));
    words.add(home.resolve("prone"));
    words.addAll(List.of(args));
    return Launched.command(folder, words.toArray());
  }

  void awaitReady() {
    service.awaitOutput("Ready.");
  }

  String output() {
    return service.output();
  }

  String kafka() {
    return "127.0.0.1:" + kafkaPort;
  }

  void send(String stream, List<String> records) throws IOException {
    Path file = Files.createTempFile(folder, "records", ".txt");
    Files.write(
        file, records.stream().map(record -> stream + "\u001f" + record + "\u001e").toList());
    Shell.run(
        folder,
        Needs.program("kcat"),
        "-P",
        "-b",
        kafka(),
        "-t",
        "prone.snapshots",
        "-K",
        "\\x1f",
        "-D",
        "\\x1e\\n",
        "-l",
        file);
  }

  String metrics() throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + "/metrics"))
            .header("Authorization", "Bearer " + TOKEN)
            .build();
    var response = HttpClient.newHttpClient().send(request, BodyHandlers.ofString());
    assertThat(response.statusCode()).isEqualTo(200);
    return response.body();
  }

  @Override
  public void close() {
    service.close();
  }
}
