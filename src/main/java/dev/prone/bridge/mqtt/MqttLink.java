package dev.prone.bridge.mqtt;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttVersion;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import dev.prone.forecast.RejectedException.Reason;
import io.reactivex.Flowable;
import io.reactivex.disposables.Disposable;
import io.reactivex.disposables.Disposables;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** One connection to the broker. The client has separate types for each version of the protocol. */
abstract class MqttLink implements AutoCloseable {
  static final int KEEP_ALIVE_SECONDS = 20;
  private static final int PATIENCE_SECONDS = 30;

  /**
   * Why the broker does not take a message.
   *
   * @param reason null if it may take it later
   */
  record Refusal(@Nullable Reason reason, String why) {}

  private Disposable messages = Disposables.empty();
  private boolean resumed;

  /** With an inbox, the broker keeps the session for ever, and messages await acknowledgement. */
  void connect(@Nullable Consumer<MqttMessage> inbox) {
    if (inbox != null) {
      // Before connecting, since a kept session's messages come at once.
      messages = messages().subscribe(inbox::accept, ended -> {});
    }
    resumed = open(inbox != null);
  }

  abstract Flowable<MqttMessage> messages();

  /** Returns whether the broker still had the session. */
  abstract boolean open(boolean keepSession);

  /** At QoS 1, or 0 if the broker grants no more. Fails if it grants nothing. */
  abstract CompletableFuture<?> subscribe(MqttTopicFilter filter);

  /** At QoS 1. Fails if there is no answer. */
  abstract CompletableFuture<Optional<Refusal>> publish(String topic, byte[] payload);

  abstract MqttClient client();

  abstract CompletableFuture<Void> disconnect();

  boolean connected() {
    return client().getState().isConnected();
  }

  boolean resumed() {
    return resumed;
  }

  /** Whether the client hung up on a message whose properties it could not decode. */
  boolean metBadProperties() {
    return false;
  }

  String version() {
    return client().getConfig().getMqttVersion() == MqttVersion.MQTT_5_0 ? "5" : "3.1.1";
  }

  @Override
  public void close() {
    // Lets the acknowledgements that are under way get out first.
    disconnect().exceptionally(gone -> null).completeOnTimeout(null, 1, TimeUnit.SECONDS).join();
    // Only now: the client acknowledges by itself what comes while nobody listens.
    if (!connected()) {
      messages.dispose();
    }
  }

  static <T> T await(CompletableFuture<T> answer) {
    try {
      return answer.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
      throw new CompletionException(e.getCause() == null ? e : e.getCause());
    }
  }
}
