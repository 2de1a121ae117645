package dev.prone.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.prone.Launched;
import dev.prone.Needs;
import dev.prone.bridge.prometheus.PrometheusBridge;
import dev.prone.bridge.prometheus.SeriesSelector;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.xerial.snappy.Snappy;

/** A real Prometheus writes a real node exporter's series, and scrapes their forecasts back. */
@ExtendWith(Site.Shared.class)
class RemoteWriteIT {
  private static final String CONFIGURATION =
      """
      remote_write:
        - url: http://%1$s/api/v1/write
          authorization: {credentials: secret}
          queue_config: {batch_send_deadline: 100ms}
      scrape_configs:
        - job_name: node
          scrape_interval: 250ms
          static_configs: [{targets: ["%2$s"]}]
        - job_name: prone-forecasts
          scrape_interval: 1s
          metrics_path: /metrics/forecasts
          params: {ahead: [5s]}
          honor_labels: true
          authorization: {credentials: secret}
          static_configs: [{targets: ["%1$s"]}]
      """;

  private final Site site;
  private final int port = Launched.freePort();
  private final String node = "127.0.0.1:" + Launched.freePort();
  @TempDir Path folder;

  RemoteWriteIT(Site site) {
    this.site = site;
  }

  private PrometheusBridge bridge(int cap, String... selectors) {
    return new PrometheusBridge(
        site.cluster(), Stream.of(selectors).map(SeriesSelector::new).toList(), cap);
  }

  private Launched prometheus(Client prone) throws IOException {
    String config =
        CONFIGURATION.formatted(URI.create(prone.server().address()).getAuthority(), node);
    return Launched.command(
        folder,
        Needs.program("prometheus"),
        "--config.file=" + Files.writeString(folder.resolve("prometheus.yml"), config),
        "--storage.tsdb.path=series",
        "--web.listen-address=127.0.0.1:" + port);
  }

  private JsonNode query(String promql) {
    HttpResponse<String> answer =
        Launched.get(port, "/api/v1/query?query=" + Client.encoded(promql));
    return Client.json(answer == null || answer.statusCode() != 200 ? "{}" : answer.body())
        .at("/data/result");
  }

  private String stream(String metric) {
    return metric + "{instance=\"" + node + "\",job=\"node\"}";
  }

  @Test
  void chosenSeriesAreLearnedAndTheirForecastsComeBack() throws IOException {
    Launched exporter =
        Launched.command(
            folder,
            Needs.program("prometheus-node-exporter"),
            "--web.listen-address=" + node,
            "--web.disable-exporter-metrics",
            "--collector.disable-defaults",
            "--collector.time",
            "--collector.stat");
    try (exporter;
        PrometheusBridge bridge =
            bridge(
                1000, "up{job='node'}", "{__name__=~'node_(time_seconds|forks_total)|prone_.*'}");
        Client prone = Site.instance(site.writer(), Site.options("secret"), 10_000, bridge);
        Launched prometheus = prometheus(prone)) {
      // The clock is a series whose future is known.
      String expected = "prone_forecast_value{metric='node_time_seconds',job='node',ahead='5s'}";
      Site.until(() -> !query("abs(%s - timestamp(%<s) - 5) < 0.5".formatted(expected)).isEmpty());

      exporter.close();
      Site.until(
          () ->
              site.inputs(stream("up")).stream()
                  .skip(10)
                  .anyMatch(up -> up.at("/values/value").asInt() == 0));

      JsonNode stored = query("node_forks_total[10m]").at("/0/values");
      Site.until(() -> site.inputs(stream("node_forks_total")).size() >= stored.size());
      assertThat(site.inputs(stream("node_forks_total")))
          .extracting(
              sent ->
                  Instant.parse(sent.get("time").asText()).toEpochMilli()
                      + " "
                      + sent.at("/values/counter").asLong())
          .isEqualTo(
              stored
                  .valueStream()
                  .map(
                      sample ->
                          Math.round(sample.get(0).asDouble() * 1000)
                              + " "
                              + sample.get(1).asText())
                  .toList());
      assertThat(site.get("api/streams?search=job%3D%22node").findValuesAsText("stream"))
          .containsOnly(stream("up"), stream("node_time_seconds"), stream("node_forks_total"));
      assertThat(
              site.get(Client.route(stream("node_forks_total"), "diagnostics"))
                  .at("/kinds/counter")
                  .toString())
          .contains("counter");
      assertThat(prometheus.output()).doesNotContain("non-recoverable");
    }
  }

  /** One sample of each metric, at a time in milliseconds. */
  private static byte[] request(long millis, double value, String... metrics) throws IOException {
    UnknownFieldSet.Field.Builder all = UnknownFieldSet.Field.newBuilder();
    for (String metric : metrics) {
      UnknownFieldSet label =
          message(
              bytes(ByteString.copyFromUtf8("__name__")), bytes(ByteString.copyFromUtf8(metric)));
      UnknownFieldSet sample =
          message(
              UnknownFieldSet.Field.newBuilder()
                  .addFixed64(Double.doubleToRawLongBits(value))
                  .build(),
              UnknownFieldSet.Field.newBuilder().addVarint(millis).build());
      all.addLengthDelimited(
          message(bytes(label.toByteString()), bytes(sample.toByteString())).toByteString());
    }
    return Snappy.compress(
        UnknownFieldSet.newBuilder().addField(1, all.build()).build().toByteArray());
  }

  private static UnknownFieldSet.Field bytes(ByteString content) {
    return UnknownFieldSet.Field.newBuilder().addLengthDelimited(content).build();
  }

  private static UnknownFieldSet message(
      UnknownFieldSet.Field first, UnknownFieldSet.Field second) {
    return UnknownFieldSet.newBuilder().addField(1, first).addField(2, second).build();
  }

  @Test
  void theCapHoldsForALaterInstanceAndWhatIsBadIsRefused() throws IOException {
    List<String> others = site.get("api/streams?search=%7B").findValuesAsText("stream");
    int cap =
        (int) others.stream().filter(name -> name.matches("[\\w:]+\\{(\\w+=\".*\")?}")).count() + 2;
    double stale = Double.longBitsToDouble(0x7ff0000000000002L);
    try (PrometheusBridge bridge = bridge(cap);
        Client first = Site.instance(site.writer(), Site.options(null), 100, bridge)) {
      assertThat(first.post("api/v1/write", request(0, stale, "gone", "one")).statusCode())
          .isEqualTo(204);
      HttpResponse<String> answer =
          first.post("api/v1/write", request(1000, 1, "one", "two", "three"));

      assertThat(answer.statusCode()).isEqualTo(400);
      assertThat(answer.body()).contains("three{}", "--prometheus-max-series");
      assertThat(first.post("api/v1/write", "\n\nplain text").body()).contains("Snappy");
      assertThat(first.post("api/v1/write", Snappy.compress(new byte[17 << 20])).statusCode())
          .isEqualTo(413);
      String version2 = "application/x-protobuf;proto=io.prometheus.write.v2.Request";
      assertThat(first.post("api/v1/write", "", "Content-Type", version2).statusCode())
          .isEqualTo(415);
      assertThat(first.get("metrics/forecasts?ahead=soon").get("cure").asText()).contains("15m");
    }
    site.awaitAccepted("one{}", 1);
    site.awaitAccepted("two{}", 1);

    try (PrometheusBridge bridge = bridge(cap);
        Client later = Site.instance(site.writer(), Site.options(null), 100, bridge)) {
      assertThat(later.post("api/v1/write", request(2000, 2, "three", "one")).statusCode())
          .isEqualTo(400);
    }
    assertThat(site.inputs("one{}"))
        .extracting(sent -> sent.at("/values/value").asInt())
        .containsExactly(1, 2);
    assertThat(site.inputs("three{}")).isEmpty();
  }

  @Test
  void noSampleOfVmagentsBacklogIsLostOverItsParallelQueues() throws Exception {
    int count = 1200;
    try (Client prone = Site.instance(site.writer(), Site.options(null), 10_000, bridge(1000));
        Launched agent =
            Launched.command(
                folder,
                Needs.program("vmagent"),
                "-httpListenAddr=127.0.0.1:" + port,
                "-remoteWrite.url="
                    + prone.server().address().replaceFirst("/$", "")
                    + "/api/v1/write",
                "-remoteWrite.maxRowsPerBlock=20",
                "-remoteWrite.queues=4")) {
      Site.until(() -> Launched.status(port, "/health") == 200);
      String lines =
          IntStream.range(0, count)
              .mapToObj(
                  k ->
                      "backlog_level{job=\"agent\"} %s %d\n"
                          .formatted(Math.sin(k / 9.0), 1_772_366_400_000L + 15_000L * k))
              .collect(Collectors.joining());
      HttpRequest post =
          HttpRequest.newBuilder(
                  URI.create("http://127.0.0.1:" + port + "/api/v1/import/prometheus"))
              .POST(HttpRequest.BodyPublishers.ofString(lines))
              .build();
      HttpClient.newHttpClient().send(post, HttpResponse.BodyHandlers.discarding());

      site.awaitAccepted("backlog_level{job=\"agent\"}", count);
    }
  }
}
