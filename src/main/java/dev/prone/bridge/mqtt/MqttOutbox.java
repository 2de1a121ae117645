package dev.prone.bridge.mqtt;

import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.mqtt.MqttLink.Refusal;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;

/** Gets each message to the broker, or finds out why it never will. */
final class MqttOutbox implements AutoCloseable {
  /** In MQTT 3.1.1 a broker refuses by hanging up. So many times on one message is no chance. */
  private static final int HANG_UPS = 3;

  private static final Duration LIMIT_LASTS = Duration.ofMinutes(1);
  private static final Refusal HANGS_UP =
      new Refusal(
          Reason.TOO_LARGE, "it hangs up on the message, as when that is over its max_packet_size");

  record Message(String topic, byte[] payload) {
    int size() {
      return topic.length() + payload.length;
    }
  }

  private final MqttBroker broker;
  private final String clientId = "pronepub" + UUID.randomUUID().toString().substring(0, 8);
  private final BridgeThread thread;
  private MqttLink link;

  // So that a stream of oversized forecasts does not cost a connection each.
  private int largestTaken;
  private int smallestFatal = Integer.MAX_VALUE;
  private long fatalAt;

  MqttOutbox(MqttBroker broker, BridgeThread thread) {
    this.broker = broker;
    this.thread = thread;
    this.link = broker.connect(clientId, null);
  }

  void requireConnection() {
    if (!link.connected()) {
      link.close();
      link = broker.connect(clientId, null);
    }
  }

  /** Throws a {@code RefusedException} in an outage. */
  void publish(List<Message> messages, BiConsumer<Message, RejectedException> refused) {
    if (System.nanoTime() - fatalAt > LIMIT_LASTS.toNanos()) {
      smallestFatal = Integer.MAX_VALUE;
    }
    List<CompletableFuture<Optional<Refusal>>> answers = messages.stream().map(this::send).toList();
    for (int i = 0; i < messages.size(); i++) {
      Message message = messages.get(i);
      settle(message, answers.get(i))
          .ifPresent(why -> refused.accept(message, explained(message, why)));
    }
  }

  private RejectedException explained(Message message, Refusal refusal) {
    return new RejectedException(
        Objects.requireNonNull(refusal.reason()),
        "%s does not take these %s bytes: %s. Check its limit on size, and the user's rights."
            .formatted(broker, message.payload.length, refusal.why()));
  }

  private CompletableFuture<Optional<Refusal>> send(Message message) {
    return message.size() >= smallestFatal && largestTaken > 0
        ? CompletableFuture.completedFuture(Optional.of(HANGS_UP))
        : link.publish(message.topic(), message.payload());
  }

  /** Sends a message again, on its own, until its fate is sure. */
  private Optional<Refusal> settle(Message message, CompletableFuture<Optional<Refusal>> first) {
    int hangUps = 0;
    for (CompletableFuture<Optional<Refusal>> answer = first; ; answer = send(message)) {
      try {
        Optional<Refusal> refusal = MqttLink.await(answer);
        if (refusal.isEmpty() || refusal.get().reason() != null) {
          largestTaken = refusal.isEmpty() ? Math.max(largestTaken, message.size()) : largestTaken;
          return refusal;
        }
        if (!thread.backOff(broker + " says '" + refusal.get().why() + "', so messages wait.")) {
          throw broker.lost();
        }
      } catch (CompletionException unanswered) {
        if (unanswered.getCause() instanceof java.util.concurrent.TimeoutException) {
          throw broker.lost();
        }
        requireConnection();
        if (++hangUps == HANG_UPS) {
          if (message.size() > largestTaken) {
            smallestFatal = Math.min(smallestFatal, message.size());
          }
          fatalAt = System.nanoTime();
          return Optional.of(HANGS_UP);
        }
      }
    }
  }

  @Override
  public void close() {
    link.close();
  }
}
