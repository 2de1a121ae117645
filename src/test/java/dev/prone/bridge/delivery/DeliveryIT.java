package dev.prone.bridge.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Hook;
import dev.prone.Launched;
import dev.prone.Needs;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.format.Configuration;
import dev.prone.streams.Learners;
import dev.prone.streams.TestBroker;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Sender;
import dev.prone.streams.client.Tail;
import dev.prone.streams.service.EmbeddedBroker;
import dev.prone.streams.service.Service;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From readings to receivers, through a real broker and a real Alertmanager. */
class DeliveryIT {
  private static final String ODD_NAME = "tank \"ü\" <1> & 水#";

  @TempDir private static Path folder;
  private static EmbeddedBroker broker;
  private static Cluster cluster;
  private static Service service;
  private static Sender sender;
  private static int receivers;

  @AutoClose private final Hook hook = new Hook();
  private final List<Delivery> deliveries = new ArrayList<>();

  /** Gives each test groups of its own. */
  private final int number = ++receivers;

  DeliveryIT() throws IOException {}

  @BeforeAll
  static void start() {
    broker = TestBroker.start(folder.resolve("kafka"), 0);
    cluster = Cluster.at(broker.address());
    Learners learners =
        Learners.builder()
            .configuration(Configuration.parse("defaults: {limits: {level: {above: 95}}}"))
            .build();
    service =
        Service.start(cluster, learners, folder.resolve("state"), 2, new SimpleMeterRegistry());
    until(service::ready);
    sender = new Sender(cluster);
  }

  @AfterAll
  static void stop() {
    sender.close();
    service.close();
    broker.close();
  }

  @AfterEach
  void stopDelivering() {
    deliveries.forEach(Delivery::close);
    deliveries.clear();
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Launched.PATIENCE).until(condition);
  }

  private MeterRegistry deliver(Receiver receiver) {
    return deliver(receiver, Incidents.GAP);
  }

  private MeterRegistry deliver(Receiver receiver, Duration gap) {
    MeterRegistry registry = new SimpleMeterRegistry();
    deliveries.add(
        new Delivery(cluster, receiver, Notices.DASHBOARD, Instant.now(), gap, registry));
    return registry;
  }

  /** With each alert an incident of its own. */
  private MeterRegistry deliverToHook() {
    return deliver(Receiver.webhook("http://" + hook.host(), number), Duration.ofMillis(-1));
  }

  /** With dates an hour apart, so that the stream does not fall silent. */
  private static void read(String stream, int from, int to, double level) {
    for (int hour = from; hour < to; hour++) {
      sender.send(
          stream,
          new Reading(
              new Time.Dated(Notices.BEGAN.plus(Duration.ofHours(hour))), List.of("level"), level));
    }
    sender.flush();
  }

  private static void overfill(String stream) {
    read(stream, 0, 2, 99);
  }

  private static void drain(String stream) {
    read(stream, 2, 40, 50);
  }

  private static void awaitPublished(String stream, String status) {
    List<String> statuses = new ArrayList<>();
    Tail.Reader reader =
        record ->
            Notice.of(0, record.value())
                .filter(notice -> notice.text("stream").equals(stream))
                .ifPresent(notice -> statuses.add(notice.text("status")));
    try (Tail tail = new Tail(cluster, reader)) {
      until(
          () ->
              tail.catchUp(
                      Topic.EPISODES,
                      new Tail.Demand(Duration.ZERO, Long.MAX_VALUE, Launched.PATIENCE))
                  && statuses.contains(status));
    }
  }

  private List<JsonNode> taken(String stream) {
    return hook.taken().stream()
        .filter(body -> body.at("/alert/stream").asText().equals(stream))
        .toList();
  }

  private List<String> statuses(String stream) {
    return taken(stream).stream().map(body -> body.get("status").asText()).toList();
  }

  @Test
  void nothingIsLostWhileTheReceiverAndThenTheDeliveryAreDownAndTheLearnerGoesOn() {
    hook.answerWith(503);
    MeterRegistry metrics = deliverToHook();
    overfill("a");
    drain("a");
    awaitPublished("a", "resolved");
    until(() -> metrics.get("prone.delivery.lag").gauge().value() > 0);
    until(
        () ->
            deliveries
                .get(0)
                .trouble()
                .filter(shown -> shown.cause().contains("503") && shown.waiting() >= 2)
                .isPresent());
    stopDelivering();
    overfill("b");
    drain("b");
    awaitPublished("b", "resolved");

    hook.answerWith(200);
    deliverToHook();
    until(() -> taken("b").size() == 2);

    assertThat(statuses("a")).isEqualTo(statuses("b")).containsExactly("firing", "resolved");
    assertThat(hook.calls())
        .filteredOn(call -> call.body().at("/alert/stream").asText().equals("a"))
        .extracting(call -> call.body().get("id"))
        .containsOnly(taken("a").get(0).get("id"));
    assertThat(taken("a").get(0).get("link").asText())
        .isEqualTo("https://prone.example/#/stream?id=a&channel=level");
  }

  @Test
  void oneOfTwoInstancesDeliversAndTheOtherTakesOverWhereItStopped() {
    MeterRegistry first = deliverToHook();
    overfill("c");
    until(() -> !taken("c").isEmpty());
    MeterRegistry second = deliverToHook();
    try (Admin admin = cluster.admin()) {
      String group = "prone." + Receiver.webhook("http://" + hook.host(), number);
      until(
          () ->
              admin.describeConsumerGroups(List.of(group)).all().get().get(group).members().size()
                  == 2);
    }
    overfill("d");
    until(() -> !taken("d").isEmpty());
    assertThat(sent(first)).isPositive();
    assertThat(sent(second)).isZero();

    deliveries.get(0).close();
    drain("c");
    until(() -> statuses("c").contains("resolved"));

    assertThat(statuses("c")).containsExactly("firing", "resolved");
  }

  private static double sent(MeterRegistry registry) {
    return registry.get("prone.deliveries").tag("result", "sent").counter().count();
  }

  @Test
  void aNewReceiverGetsWhatIsOpenAndNotWhatHadEnded() {
    overfill("over");
    drain("over");
    awaitPublished("over", "resolved");
    overfill("open");
    awaitPublished("open", "firing");

    deliverToHook();
    until(() -> !taken("open").isEmpty());

    assertThat(taken("over")).isEmpty();
  }

  @Test
  void anAlertmanagerThatComesLateAndRestartsNotifiesOfTheAlertAndItsEnd() throws IOException {
    Path program = Needs.program("prometheus-alertmanager");
    int port = Launched.freePort();
    Receiver receiver =
        Receiver.alertmanager("http://127.0.0.1:" + port, number, Duration.ofSeconds(1));
    MeterRegistry metrics = deliver(receiver);
    List.of("one", "another", ODD_NAME).forEach(DeliveryIT::overfill);
    List.of("one", "another", ODD_NAME).forEach(stream -> awaitPublished(stream, "firing"));
    until(() -> metrics.get("prone.deliveries").tag("result", "failed").counter().count() > 0);

    try (Launched alertmanager = alertmanager(program, port)) {
      until(() -> !notified("firing").isEmpty());
      assertThat(alertmanager.output()).doesNotContain("level=error");
    }
    JsonNode alert = notified("firing").get(0);
    assertThat(hook.taken())
        .filteredOn(body -> body.at("/groupLabels/incident").equals(alert.at("/labels/incident")))
        .singleElement()
        .satisfies(
            body ->
                assertThat(body.findValuesAsText("stream")).contains("one", "another", ODD_NAME));
    assertThat(alert.get("labels").toString())
        .contains(
            "\"alertname\":\"ProneLimit\"", "\"channel\":\"level\"", "\"severity\":\"critical\"");
    assertThat(alert.at("/annotations/summary").asText()).contains("has passed 95");
    assertThat(URLDecoder.decode(alert.get("generatorURL").asText(), StandardCharsets.UTF_8))
        .contains("#/stream?id=" + ODD_NAME);

    stopDelivering();
    hook.calls().clear();
    try (Launched alertmanager = alertmanager(program, port)) {
      deliver(receiver);
      until(() -> !notified("firing").isEmpty());
      drain(ODD_NAME);
      until(() -> !notified("resolved").isEmpty());
      assertThat(alertmanager.output()).doesNotContain("level=error");
    }
    assertThat(notified("resolved").get(0).get("fingerprint")).isEqualTo(alert.get("fingerprint"));
  }

  /** The shipped configuration, made quick, with the hook as its receiver. */
  private Launched alertmanager(Path program, int port) throws IOException {
    Path home = Files.createTempDirectory(folder, "alertmanager");
    String config =
        Files.readString(Path.of("monitoring/alertmanager.yml"))
                .replaceAll("(group_wait|group_interval): .*", "$1: 200ms")
            + "    webhook_configs: [{url: 'http://"
            + hook.host()
            + "'}]\n";
    return Launched.command(
        home,
        program,
        "--config.file=" + Files.writeString(home.resolve("alertmanager.yml"), config),
        "--storage.path=" + home,
        "--web.listen-address=127.0.0.1:" + port,
        "--cluster.listen-address=");
  }

  private List<JsonNode> notified(String status) {
    return hook.taken().stream()
        .flatMap(body -> body.get("alerts").valueStream())
        .filter(
            alert ->
                alert.at("/labels/stream").asText().equals(ODD_NAME)
                    && alert.get("status").asText().equals(status))
        .toList();
  }
}
