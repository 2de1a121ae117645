package dev.prone.bridge.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import dev.prone.bridge.Arrivals;
import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.Forwarder;
import dev.prone.bridge.InputRecord;
import dev.prone.bridge.InputWriter;
import dev.prone.bridge.Leadership;
import dev.prone.bridge.RefusedException;
import dev.prone.forecast.Alert;
import dev.prone.forecast.RejectedException;
import dev.prone.format.input.Input;
import dev.prone.format.input.ShapeAdvisor;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes MQTT messages to the input topic, and acknowledges each once Kafka has it. Of several
 * instances one reads, and another takes over its session, with all that is unacknowledged.
 */
public final class MqttReader implements BridgeThread.Work {
  public static final String SOURCE = "mqtt";

  private static final Logger LOG = LoggerFactory.getLogger(MqttReader.class);
  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

  private static final int MAX_BATCH = 500;

  private final MqttBroker broker;
  private final MqttTopics topics;
  private final @Nullable String givenClientId;
  private final BridgeContext context;
  private final SnapshotFormat format;
  private final ShapeAdvisor advisor = new ShapeAdvisor();
  private final Forwarder forwarder;

  /** MQTT 3.1.1 has no properties, so it gets past a message that has bad ones. */
  private boolean inVersion3;

  private long warnedAt = System.nanoTime() - BETWEEN_WARNINGS.toNanos();

  /**
   * With no client id, it takes one that is the same for all instances and for no other service.
   */
  public MqttReader(
      MqttBroker broker, MqttTopics topics, @Nullable String clientId, BridgeContext context) {
    this.broker = broker;
    this.topics = topics;
    this.givenClientId = clientId;
    this.context = context;
    this.format = context.format();
    this.forwarder = new Forwarder(SOURCE, context);
  }

  @Override
  public void run(BridgeThread thread) {
    String clientId = givenClientId != null ? givenClientId : usualClientId();
    try (Leadership turn = new Leadership(context.cluster(), "mqtt-" + clientId)) {
      while (thread.running()) {
        if (turn.held()) {
          try {
            read(clientId, turn, thread);
          } catch (RefusedException problem) {
            thread.backOff(String.valueOf(problem.getMessage()));
          }
        } else if (turn.decided()) {
          thread.working("Another instance reads " + broker + ". This one stands by.");
        }
      }
    }
  }

  /** Every broker takes 23 letters and digits. */
  private String usualClientId() {
    try (Topics existing = new Topics(context.cluster())) {
      Uuid input = Objects.requireNonNull(existing.existing().get(Topic.SNAPSHOTS)).topicId();
      return "prone" + HexFormat.of().toHexDigits(input.getLeastSignificantBits());
    }
  }

  /**
   * Acknowledges as soon after connecting as it can. Mosquitto 2.0.11 sends a whole backlog at
   * once, and past 65,535 messages that breaks the connection: each one must then get some of them
   * done.
   */
  private void read(String clientId, Leadership turn, BridgeThread thread) {
    MqttInbox inbox = new MqttInbox();
    boolean hadSession = turn.note().filter(broker.toString()::equals).isPresent();
    try (MqttLink link =
        inVersion3
            ? broker.connect(MqttBroker.Version.V3_1_1, clientId, inbox::add)
            : broker.connect(clientId, inbox::add)) {
      Map<MqttTopicFilter, CompletableFuture<?>> subscriptions = new HashMap<>();
      topics.filters().forEach(filter -> subscriptions.put(filter, link.subscribe(filter)));
      if (!hadSession) {
        turn.leaveNote(broker.toString());
      } else if (!link.resumed()) {
        reportLostSession(thread);
      }
      String news =
          "Reading %s from %s, in MQTT %s, as %s."
              .formatted(topics.filters(), broker, link.version(), clientId);
      while (thread.running() && turn.held() && link.connected()) {
        if (subscribed(subscriptions)) {
          thread.working(news);
        }
        relay(inbox, thread);
      }
      if (!link.connected()) {
        // The broker sends the others again.
        write(
            inbox.take(Integer.MAX_VALUE).stream().filter(message -> !message.assured()).toList(),
            thread);
        inVersion3 = link.metBadProperties();
        throw inVersion3
            ? RefusedException.unavailable(
                "A message from " + broker + " breaks the rules of MQTT 5.",
                "The next connection speaks 3.1.1, which can read it.")
            : broker.lost();
      }
    }
  }

  private void reportLostSession(BridgeThread thread) {
    String message =
        broker
            + " no longer had this service's session, so what was published since the connection ended is lost. Let the broker keep sessions on disk, and for longer than an outage lasts.";
    Alert lost = new Alert(0, null, Alert.Kind.INPUT_LOST, null, message, null);
    thread.retry(() -> forwarder.write(context.writer().momentary(SOURCE, lost)));
  }

  private boolean subscribed(Map<MqttTopicFilter, CompletableFuture<?>> subscriptions) {
    subscriptions.forEach(
        (filter, answer) -> {
          if (answer.isCompletedExceptionally()) {
            throw RefusedException.unavailable(
                broker + " refused the filter " + filter + ".", "Let the user read it.");
          }
        });
    return subscriptions.values().stream().allMatch(CompletableFuture::isDone);
  }

  private void relay(MqttInbox inbox, BridgeThread thread) {
    List<MqttMessage> batch = inbox.take(Math.min(MAX_BATCH, context.maxRate()));
    write(batch, thread);
    batch.forEach(message -> message.acknowledge().run());

    long dropped = inbox.takeDropped();
    if (dropped > 0) {
      forwarder.countRefused(dropped);
      warn(
          "Messages of QoS 0 come faster than they can be written, and some are dropped. Send them with QoS 1.");
    }
  }

  private void write(List<MqttMessage> batch, BridgeThread thread) {
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    BiConsumer<String, String> advice =
        (stream, text) ->
            records.addAll(context.writer().momentary(stream, ShapeAdvisor.alert(text)));
    for (MqttMessage message : batch.stream().filter(topics::holdsReadings).toList()) {
      String topic = message.topic().toString();
      try {
        records.addAll(readings(topic, message, advice));
      } catch (RuntimeException failure) {
        RejectedException why =
            advisor.advised(format, Forwarder.cause(failure), text -> advice.accept(topic, text));
        records.add(forwarder.rejection(topic, topic, message.payload(), why));
      }
    }
    if (forwarder.pace(records.size())) {
      warn("Readings come faster than --max-rate allows, and have to wait. Raise it.");
    }
    // A new connection would lose the waiting messages of QoS 0, and the times at which the others
    // came.
    thread.retry(() -> forwarder.write(records));
  }

  private List<ProducerRecord<String, byte[]>> readings(
      String topic, MqttMessage message, BiConsumer<String, String> advice) {
    InputWriter writer = context.writer();
    writer.requireFit(message.payload().length);
    Instant arrival = message.arrival();
    Function<Input, String> streamOf = input -> Objects.requireNonNullElse(input.stream(), topic);
    List<Input> inputs =
        advisor
            .check(format, format.read(message.payload(), arrival), streamOf, arrival, advice)
            .inputs();
    return InputRecord.of(Arrivals.completed(inputs, topic, arrival)).stream()
        .map(writer::addressed)
        .toList();
  }

  private void warn(String message) {
    if (System.nanoTime() - warnedAt >= BETWEEN_WARNINGS.toNanos()) {
      warnedAt = System.nanoTime();
      LOG.warn(message);
    }
  }
}
