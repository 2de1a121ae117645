package dev.prone.web;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.InputWriter;
import dev.prone.bridge.delivery.Delivery;
import dev.prone.bridge.http.HttpBridge;
import dev.prone.bridge.prometheus.PrometheusBridge;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.format.Configuration;
import dev.prone.format.input.RecordRules;
import dev.prone.recording.Geometries;
import dev.prone.streams.Learners;
import dev.prone.streams.Reader;
import dev.prone.streams.TestBroker;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Sender;
import dev.prone.streams.service.EmbeddedBroker;
import dev.prone.streams.service.Service;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.StoreScope;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** A real broker, learner and web server, started once for all the tests that take one. */
public final class Site implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("prone.patience", 90));

  private static final String CONFIGURATION =
      """
      streams:
        - match: "wide*"
          trial: [{type: terms, terms: ["c0", "c1"]}]
          horizon: 2
        - match: "far*"
          trial: [{type: identity}]
          horizon: 3000
        - {match: "sea*", shape: [30, 70], horizon: 8}
        - {match: "node_*", horizon: 100}
        - match: reservoir
          quantiles: [0.9, 0.1, 0.25, 0.5, 0.75]
        - {match: "cistern*", limits: {level: {above: 95}}}
        - {match: "house*", controls: [outside], totals: 1d, horizon: 48}
        - match: mill
          kinds: {rotor: angle, sawtooth: plain, door: state, turns: counter, load: {min: 0}}
      """;

  private final Path folder;
  private final EmbeddedBroker broker;
  private final Service service;
  private final Sender sender;
  private final Cluster cluster;
  private final Client client;
  private final InputWriter writer;

  final AtomicReference<List<Delivery.Trouble>> troubles = new AtomicReference<>(List.of());

  private Site() {
    try {
      folder = Files.createTempDirectory("prone-web");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    broker = TestBroker.start(folder.resolve("kafka"), 0);
    cluster = Cluster.at(broker.address());
    Configuration configuration =
        Configuration.parse(CONFIGURATION).adjusted(PrometheusBridge::knowingCounters);
    Learners learners = Learners.builder().configuration(configuration).build();
    service = Service.start(cluster, learners, folder.resolve("state"), 2, registry());
    writer = new InputWriter(cluster);
    client =
        new Client(
            new WebServer(
                options(null),
                cluster,
                registry(),
                service::ready,
                new Geometries(configuration),
                bridge(writer, 100_000, idle(cluster)),
                new Management(service, writer, null, troubles::get)));
    until(service::ready);
    sender = new Sender(cluster);
  }

  static WebServer.Options options(String token) {
    return new WebServer.Options("127.0.0.1", 0, token, false);
  }

  public static PrometheusMeterRegistry registry() {
    return new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  }

  /** One that only reads. */
  static WebServer server(WebServer.Options options, Cluster cluster, BooleanSupplier ready) {
    return new WebServer(
        options, cluster, registry(), ready, new Geometries(Configuration.DEFAULTS), null, null);
  }

  /** A further instance, which does no learning. */
  static Client instance(Cluster cluster, WebServer.Options options) {
    return new Client(server(options, cluster, () -> true));
  }

  /** One that takes readings, in bodies of up to 2 MiB. */
  static Client instance(InputWriter writer, WebServer.Options options, int rate) {
    return instance(writer, options, rate, idle(writer.cluster()));
  }

  /** One that changes this service, for those who bring the admin token. */
  Client managing(WebServer.Options options, String adminToken) {
    return new Client(
        new WebServer(
            options,
            cluster,
            registry(),
            () -> true,
            new Geometries(Configuration.DEFAULTS),
            null,
            new Management(service, writer, adminToken, List::of)));
  }

  /** It holds nothing open until it is used. */
  static PrometheusBridge idle(Cluster cluster) {
    return new PrometheusBridge(cluster, List.of(), 1);
  }

  static Client instance(
      InputWriter writer, WebServer.Options options, int rate, PrometheusBridge prometheus) {
    return new Client(
        new WebServer(
            options,
            writer.cluster(),
            registry(),
            () -> true,
            new Geometries(Configuration.DEFAULTS),
            bridge(writer, rate, prometheus),
            null));
  }

  static HttpBridge bridge(InputWriter writer, int rate, PrometheusBridge prometheus) {
    return new HttpBridge(
        new BridgeContext(writer, RecordRules.BUILT_IN, rate, registry()), 2 << 20, prometheus);
  }

  public InputWriter writer() {
    return writer;
  }

  public static void until(Callable<Boolean> condition) {
    await().atMost(PATIENCE).until(condition);
  }

  public Cluster cluster() {
    return cluster;
  }

  /** The same broker, with topics of its own that do not exist yet. */
  public Cluster cluster(String prefix) {
    return new Cluster(cluster.address(), prefix, Map.of());
  }

  Client client() {
    return client;
  }

  Sender sender() {
    return sender;
  }

  static double wave(long step) {
    return 10 + Math.sin(step / 4.0);
  }

  /** Sends some steps of a circle, on the channels a and b. */
  void feed(String stream, int from, int to) {
    feed(stream, List.of("a", "b"), from, to);
  }

  void feed(String stream, List<String> channels, int from, int to) {
    for (int step = from; step < to; step++) {
      double[] values = new double[channels.size()];
      for (int c = 0; c < values.length; c++) {
        values[c] = wave(step + 6L * c);
      }
      sender.send(stream, new Reading(null, channels, values));
    }
    sender.flush();
  }

  /** Sends some steps of a channel called level, at so many seconds apart. */
  void feed(String stream, Instant start, int step, int from, int to, IntToDoubleFunction level) {
    for (int k = from; k < to; k++) {
      sender.send(
          stream,
          new Reading(
              new Time.Dated(start.plusSeconds((long) step * k)),
              List.of("level"),
              level.applyAsDouble(k)));
    }
    awaitAccepted(stream, to);
  }

  public void awaitAccepted(String stream, int inputs) {
    String route = "api/streams/-/status?id=" + Client.encoded(stream);
    until(() -> client.get(route).path("accepted").asInt() >= inputs);
  }

  /** What the input topic holds of a stream at this moment. */
  public List<JsonNode> inputs(String stream) {
    try (Reader reader = new Reader(cluster, Topic.SNAPSHOTS)) {
      return reader.toEnd().of(stream).stream().map(Client::json).toList();
    }
  }

  /** The answer of a route of the API. */
  public JsonNode get(String route) {
    return client.get(route);
  }

  void sendText(String key, String value) throws Exception {
    try (KafkaProducer<String, byte[]> producer = cluster.producer()) {
      byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
      producer.send(new ProducerRecord<>(cluster.name(Topic.SNAPSHOTS), key, bytes)).get();
    }
  }

  @Override
  public void close() throws IOException {
    sender.close();
    client.close();
    writer.close();
    service.close();
    broker.close();
    Utils.delete(folder.toFile());
  }

  /** Gives a test class the site, which stays open for the further classes of this JVM. */
  public static class Shared implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Site.class;
    }

    @Override
    public Site resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getStore(scope(), ExtensionContext.Namespace.create(getClass()))
          .computeIfAbsent(Site.class, key -> new Site(), Site.class);
    }

    /** With several JVMs, Maven makes a request of its own for each class. */
    StoreScope scope() {
      return StoreScope.LAUNCHER_SESSION;
    }
  }

  /** For a class that runs long before the web tests, so that no site idles until then. */
  public static final class Brief extends Shared {
    @Override
    StoreScope scope() {
      return StoreScope.EXECUTION_REQUEST;
    }
  }
}
