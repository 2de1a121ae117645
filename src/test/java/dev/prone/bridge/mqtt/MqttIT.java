package dev.prone.bridge.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Launched;
import dev.prone.Needs;
import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.InputWriter;
import dev.prone.bridge.mqtt.MqttBroker.Version;
import dev.prone.forecast.Alert;
import dev.prone.format.input.RecordRules;
import dev.prone.format.output.Json;
import dev.prone.format.output.RecordFormat;
import dev.prone.streams.Reader;
import dev.prone.streams.Topic;
import dev.prone.streams.client.NoRoom;
import dev.prone.web.Site;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The bridge between a real Mosquitto and a real learner. */
@ExtendWith(Site.Brief.class)
class MqttIT {
  private final Site site;
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private final String clientId = "test" + UUID.randomUUID().toString().substring(0, 8);
  @TempDir Path folder;

  MqttIT(Site site) {
    this.site = site;
  }

  @AfterEach
  void stop() throws Exception {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }

  private <T extends AutoCloseable> T keep(T resource) {
    started.push(resource);
    return resource;
  }

  private BridgeContext context(MeterRegistry meters, int rate) {
    return new BridgeContext(site.writer(), RecordRules.BUILT_IN, rate, meters);
  }

  /** Returns once it reads, or stands by. */
  private BridgeThread read(MqttBroker broker, MqttTopics topics, MeterRegistry meters, int rate) {
    BridgeContext context = context(meters, rate);
    BridgeThread thread =
        keep(
            BridgeThread.start("mqtt", context, new MqttReader(broker, topics, clientId, context)));
    Site.until(() -> meters.get("prone.bridge.up").tag("source", "mqtt").gauge().value() == 1);
    return thread;
  }

  private BridgeThread read(String url, Version version, String filter, MeterRegistry meters) {
    return read(
        new MqttBroker(url, null, null, version),
        new MqttTopics(List.of(filter), null),
        meters,
        10_000);
  }

  private List<Integer> numbers(String stream) {
    return site.inputs(stream).stream().map(record -> record.findValue("k").asInt()).toList();
  }

  private static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  @ParameterizedTest
  @CsvSource({"ANY, p5", "V3_1_1, p2"})
  void messagesAreLearnedAndAnsweredAndTheAnswersAreNotLearned(Version version, String logged)
      throws IOException {
    Mosquitto mosquitto = keep(new Mosquitto(folder));
    MqttBroker broker = new MqttBroker(mosquitto.url(), null, null, version);
    MqttTopics topics = new MqttTopics(List.of("#"), "out/");
    String home = "home-" + logged + "/";
    mosquitto.publish(home + "temp", List.of("-40"), "-r");
    Launched watcher = keep(mosquitto.subscribe("out/#"));
    BridgeContext context = context(registry, 1);
    keep(BridgeThread.start("mqtt-publish", context, new MqttPublisher(broker, topics, context)));
    read(broker, topics, registry, 10_000);
    Instant before = Instant.now().truncatedTo(ChronoUnit.MICROS);

    mosquitto.publish(home + "temp", List.of("21.5", "21.5", "22"));
    // Home Assistant's statestream retains all that it sends.
    mosquitto.publish(home + "door", List.of("ON"), "-q 0 -r");
    mosquitto.publish(home + "any", List.of("{\"stream\": \"" + home + "a+b#\", \"k\": 1}"));
    mosquitto.publish(home + "log", List.of("it rained"));
    mosquitto.publish(home + "photo", List.of("1".repeat(1_100_000)));
    publishAlert(home + "door", "Quiet.");

    watcher.awaitOutput(
        "out/forecasts/" + home + "temp {\"stream\":\"" + home + "temp\",\"sequence\":2");
    watcher.awaitOutput("out/forecasts/" + home + "a%2Bb%23 {");
    watcher.awaitOutput("out/alerts/" + home + "door {");
    mosquitto.publish(home + "last", List.of("0"));
    site.awaitAccepted(home + "last", 1);
    List<JsonNode> temp = site.inputs(home + "temp");
    assertThat(temp)
        .extracting(record -> record.at("/values/value").asDouble())
        .containsExactly(21.5, 21.5, 22.0);
    assertThat(Instant.parse(temp.get(0).get("time").asText())).isBetween(before, Instant.now());
    assertThat(registry.counter("prone.bridge.records", "source", "mqtt").count()).isEqualTo(6);
    Site.until(() -> site.get("api/rejected?search=" + home).get("records").size() >= 2);
    assertThat(site.get("api/rejected?search=" + home).findValuesAsText("reason"))
        .containsExactlyInAnyOrder("not-json", "too-large");
    assertThat(mosquitto.log()).contains(" as " + clientId + " (" + logged + ", c0");
  }

  @Test
  void withNoRoomEvenMessagesOfQos0WaitAndKeepTheirTimes() throws IOException {
    Mosquitto mosquitto = keep(new Mosquitto(folder));
    AtomicReference<Optional<NoRoom>> noRoom = new AtomicReference<>(Optional.empty());
    InputWriter writer = keep(new InputWriter(site.cluster().embedded(noRoom::get)));
    BridgeContext context = new BridgeContext(writer, RecordRules.BUILT_IN, 10_000, registry);
    MqttBroker broker = new MqttBroker(mosquitto.url(), null, null, Version.ANY);
    MqttTopics topics = new MqttTopics(List.of("full"), null);
    keep(BridgeThread.start("mqtt", context, new MqttReader(broker, topics, clientId, context)));
    Site.until(() -> registry.get("prone.bridge.up").gauge().value() == 1);

    noRoom.set(Optional.of(new NoRoom("It is full.", "Wait.")));
    mosquitto.publish("full", List.of("{\"k\": 0}", "{\"k\": 1}"), "-q 0");
    Site.until(() -> registry.get("prone.bridge.up").gauge().value() == 0);
    mosquitto.publish("full", List.of("{\"k\": 2}"));
    assertThat(numbers("full")).isEmpty();
    Instant freed = Instant.now();
    noRoom.set(Optional.empty());

    site.awaitAccepted("full", 3);
    assertThat(numbers("full")).isEqualTo(upTo(3));
    assertThat(Instant.parse(site.inputs("full").get(2).get("time").asText())).isBefore(freed);
  }

  private void publishAlert(String stream, String message) {
    byte[] alert =
        RecordFormat.alert(stream, new Alert(0, null, Alert.Kind.SILENT, null, message, null));
    site.writer()
        .deliver(Stream.of(new ProducerRecord<>(site.cluster().name(Topic.ALERTS), stream, alert)));
  }

  @Test
  void tlsAndAPasswordAreUsedAndWrongOnesAreExplained() throws IOException {
    int securePort = Launched.freePort();
    Path certificate = folder.resolve("broker.pem");
    shell(
        Needs.program("openssl")
            + " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout broker.key"
            + " -out broker.pem -subj /CN=broker -addext subjectAltName=IP:127.0.0.1");
    shell(Needs.program("mosquitto_passwd") + " -c -b passwords 'the user@ttn' 'p@ss:word'");
    Mosquitto mosquitto =
        keep(
            new Mosquitto(
                folder,
                "password_file passwords",
                "listener " + securePort + " 127.0.0.1",
                "certfile broker.pem",
                "keyfile broker.key"));
    String url = "mqtts://the%20user@ttn@127.0.0.1:" + securePort;

    read(
        new MqttBroker(url, "p@ss:word", certificate, Version.ANY),
        new MqttTopics(List.of("secure"), null),
        registry,
        100);
    mosquitto.publish("secure", List.of("1"));

    site.awaitAccepted("secure", 1);
    assertThat(mosquitto.log()).contains("u'the user@ttn'");
    for (Version version : List.of(Version.V5, Version.V3_1_1)) {
      assertThatThrownBy(
              () -> new MqttBroker(url, "wrong", certificate, version).connect("x", null))
          .hasMessageContainingAll("not authorized", "--mqtt-password");
    }
    assertThatThrownBy(() -> new MqttBroker(url, null, null, Version.ANY).connect("x", null))
        .hasMessageContainingAll("TLS", "--mqtt-ca");
    String otherName = url.replace("127.0.0.1", "localhost");
    assertThatThrownBy(
            () -> new MqttBroker(otherName, null, certificate, Version.ANY).connect("x", null))
        .hasMessageContaining("TLS");
  }

  private void shell(String command) {
    try (Launched shell = Launched.command(folder, "sh", "-c", command)) {
      assertThat(shell.awaitExit()).as(shell.output()).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"V5", "V3_1_1"})
  void whatAKilledBrokerSendsAgainIsNotLearnedTwice(Version version) throws IOException {
    Mosquitto mosquitto = keep(new Mosquitto(folder, "autosave_interval 0"));
    String stream = "again/" + version;
    read(mosquitto.url(), version, stream + "/#", new SimpleMeterRegistry()).close();
    // More than a learner remembers.
    List<String> queued = Mosquitto.readings(0, 300);
    mosquitto.publish(stream, queued);
    mosquitto.saveNow();
    mosquitto.awaitSaved(queued.get(299));
    read(mosquitto.url(), version, stream + "/#", registry);
    // Its date is no time, so that the same message is a new reading.
    List<String> alike = Collections.nCopies(3, "{\"created_at\": \"2026-03-01\", \"k\": 1}");
    mosquitto.publish(stream + "/door", alike);
    site.awaitAccepted(stream, 300);
    site.awaitAccepted(stream + "/door", 3);

    mosquitto.kill();
    mosquitto.start();
    mosquitto.publish(stream + "/door", alike);
    mosquitto.publish(stream, Mosquitto.readings(300, 310));

    Site.until(() -> numbers(stream).contains(309));
    assertThat(mosquitto.logged("Sending PUBLISH to " + clientId)).isGreaterThanOrEqualTo(310);
    site.awaitAccepted(stream, 310);
    try (Reader forecasts = new Reader(site.cluster(), Topic.FORECASTS)) {
      assertThat(forecasts.toEnd().of(stream))
          .extracting(record -> Json.tree(record.getBytes(UTF_8)).at("/observed/k").asInt())
          .isEqualTo(upTo(310));
    }
    site.awaitAccepted(stream + "/door", 6);
  }

  @Test
  void ofTwoInstancesOneReadsWithinTheRateAndTheOtherTakesOver() throws IOException {
    Mosquitto mosquitto = keep(new Mosquitto(folder, "autosave_interval 0"));
    MqttBroker broker = new MqttBroker(mosquitto.url(), null, null, Version.ANY);
    MeterRegistry standby = new SimpleMeterRegistry();
    BridgeThread first = read(broker, new MqttTopics(List.of("pair"), null), registry, 20);
    read(mosquitto.url(), Version.ANY, "pair", standby);

    mosquitto.publish("pair", Mosquitto.readings(0, 3000));
    site.awaitAccepted("pair", 1);
    assertThat(standby.counter("prone.bridge.records", "source", "mqtt").count()).isZero();
    assertThat(numbers("pair")).hasSizeLessThan(3000);
    first.close();

    Site.until(() -> numbers("pair").contains(2999));
    assertThat(numbers("pair").stream().distinct()).isEqualTo(upTo(3000));
  }

  @Test
  void aBrokerThatRefusesVersion5IsAskedInTheOlderOne() throws Exception {
    try (ServerSocket old = new ServerSocket(0, 2, InetAddress.getLoopbackAddress())) {
      String url = "mqtt://127.0.0.1:" + old.getLocalPort();
      CompletableFuture<MqttLink> link =
          CompletableFuture.supplyAsync(
              () -> new MqttBroker(url, null, null, Version.ANY).connect("x", null));
      try (Socket first = answerAsVersion3(old);
          Socket second = answerAsVersion3(old);
          MqttLink made = link.get()) {
        assertThat(first.getPort()).isNotEqualTo(second.getPort());
        assertThat(made.version()).isEqualTo("3.1.1");
      }
    }
  }

  /** The ninth byte of CONNECT is the protocol's level, and the return code 1 refuses it. */
  private static Socket answerAsVersion3(ServerSocket server) throws IOException {
    server.setSoTimeout((int) Launched.PATIENCE.toMillis());
    Socket client = server.accept();
    byte level = client.getInputStream().readNBytes(9)[8];
    client.getOutputStream().write(new byte[] {0x20, 2, 0, (byte) (level == 4 ? 0 : 1)});
    return client;
  }

  @ParameterizedTest
  @EnumSource(names = {"V5", "V3_1_1"})
  void aMessageThatIsTooLargeForTheBrokerIsRejectedAndTheRestGoOn(Version version)
      throws IOException {
    Mosquitto mosquitto = keep(new Mosquitto(folder, "max_packet_size 2000"));
    String prefix = "small-" + version;
    Launched watcher = keep(mosquitto.subscribe(prefix + "/alerts/#"));
    BridgeContext context = context(registry, 1);
    MqttBroker broker = new MqttBroker(mosquitto.url(), null, null, version);
    keep(
        BridgeThread.start(
            "mqtt-publish",
            context,
            new MqttPublisher(broker, new MqttTopics(List.of(), prefix), context)));

    publishAlert("bulky", "Long. ".repeat(500));
    publishAlert("bulky", "Short.");

    watcher.awaitOutput("Short.");
    Site.until(
        () ->
            site.get("api/rejected?search=" + prefix + "/alerts/bulky")
                .toString()
                .matches(".*too-large.*packet.*"));
  }

  @Test
  void aMessageThatBreaksTheRulesOfVersion5StopsNothing() throws IOException {
    Mosquitto mosquitto = keep(new Mosquitto(folder));
    read(mosquitto.url(), Version.ANY, "unruly", registry);

    mosquitto.publish(
        "unruly", Mosquitto.readings(0, 1), "-V 5 -D publish response-topic 'reply/#'");
    mosquitto.publish("unruly", Mosquitto.readings(1, 3));

    site.awaitAccepted("unruly", 3);
  }

  @Test
  void qos0WaitsForTheServiceAndALostSessionRaisesAnAlert() throws IOException {
    Mosquitto mosquitto = keep(new Mosquitto(folder));
    read(mosquitto.url(), Version.ANY, "zigbee2mqtt/#", new SimpleMeterRegistry()).close();
    mosquitto.publish("zigbee2mqtt/bridge/info", List.of("{\"channel\": 11}"));
    mosquitto.publish("zigbee2mqtt/lamp/set", List.of("{\"brightness\": 11}"));
    mosquitto.publish("zigbee2mqtt/lamp/set/color/x", List.of("0.3"));
    mosquitto.publish("zigbee2mqtt/lamp", Mosquitto.readings(0, 2), "-q 0");
    BridgeThread second = read(mosquitto.url(), Version.ANY, "zigbee2mqtt/#", registry);
    site.awaitAccepted("zigbee2mqtt/lamp", 2);
    assertThat(registry.counter("prone.bridge.records", "source", "mqtt").count()).isEqualTo(2);
    String lost = mosquitto.url() + " no longer had";
    assertThat(site.get("api/alerts").toString()).doesNotContain(lost);

    second.close();
    new MqttBroker(mosquitto.url(), null, null, Version.ANY).connect(clientId, null).close();
    read(mosquitto.url(), Version.ANY, "zigbee2mqtt/#", new SimpleMeterRegistry());

    Site.until(() -> site.get("api/alerts").toString().contains(lost));
  }
}
