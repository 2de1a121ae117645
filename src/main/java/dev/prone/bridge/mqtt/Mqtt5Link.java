package dev.prone.bridge.mqtt;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.exceptions.ConnectionFailedException;
import com.hivemq.client.mqtt.exceptions.MqttEncodeException;
import com.hivemq.client.mqtt.lifecycle.MqttDisconnectSource;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuthBuilder;
import com.hivemq.client.mqtt.mqtt5.message.connect.Mqtt5Connect;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAckReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.publish.puback.Mqtt5PubAckReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import dev.prone.bridge.Arrivals;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.recording.Refusal;
import io.reactivex.Flowable;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** MQTT 5, which lets a client bound what the broker sends it. */
final class Mqtt5Link extends MqttLink {
  /** Well above what is taken, because the broker drops a larger message without a word. */
  private static final int MAX_PACKET_BYTES = 4 << 20;

  private static final Set<Mqtt5PubAckReasonCode> PASSING =
      Set.of(Mqtt5PubAckReasonCode.QUOTA_EXCEEDED, Mqtt5PubAckReasonCode.PACKET_IDENTIFIER_IN_USE);

  private final Mqtt5AsyncClient client;

  private volatile boolean badProperties;

  Mqtt5Link(MqttClientBuilder common, @Nullable String user, byte @Nullable [] password) {
    Mqtt5ClientBuilder builder =
        common
            .useMqttVersion5()
            .addDisconnectedListener(
                end ->
                    badProperties =
                        end.getSource() == MqttDisconnectSource.CLIENT
                            && end.getCause() instanceof Mqtt5DisconnectException);
    if (user != null) {
      Mqtt5SimpleAuthBuilder.Complete auth = Mqtt5SimpleAuth.builder().username(user);
      builder = builder.simpleAuth((password == null ? auth : auth.password(password)).build());
    }
    client = builder.buildAsync();
  }

  /** An older broker says that it does not know the version, or just hangs up. */
  static boolean mayBeUnknownTo(RuntimeException failure) {
    return failure.getCause() instanceof Mqtt5ConnAckException answer
        ? answer.getMqttMessage().getReasonCode()
            == Mqtt5ConnAckReasonCode.UNSUPPORTED_PROTOCOL_VERSION
        : !(failure.getCause() instanceof ConnectionFailedException);
  }

  @Override
  Flowable<MqttMessage> messages() {
    return client
        .toRx()
        .publishes(MqttGlobalPublishFilter.ALL, true)
        .map(
            sent ->
                new MqttMessage(
                    sent.getTopic(),
                    sent.getPayloadAsBytes(),
                    sent.getQos() != MqttQos.AT_MOST_ONCE,
                    sent.isRetain(),
                    Arrivals.now(),
                    sent::acknowledge));
  }

  @Override
  boolean open(boolean keepSession) {
    // No Receive Maximum: Mosquitto 2.0.11 overruns it, for which the client would hang up.
    return await(
            client
                .connectWith()
                .keepAlive(KEEP_ALIVE_SECONDS)
                .cleanStart(!keepSession)
                .sessionExpiryInterval(keepSession ? Mqtt5Connect.NO_SESSION_EXPIRY : 0)
                .restrictions()
                .maximumPacketSize(MAX_PACKET_BYTES)
                .applyRestrictions()
                .send())
        .isSessionPresent();
  }

  @Override
  CompletableFuture<?> subscribe(MqttTopicFilter filter) {
    return client
        .subscribeWith()
        .topicFilter(filter)
        .qos(MqttQos.AT_LEAST_ONCE)
        .retainHandling(Mqtt5RetainHandling.DO_NOT_SEND)
        .send();
  }

  @Override
  CompletableFuture<Optional<Refusal>> publish(String topic, byte[] payload) {
    return client
        .publishWith()
        .topic(topic)
        .qos(MqttQos.AT_LEAST_ONCE)
        .contentType("application/json")
        .payload(payload)
        .send()
        .handle(
            (result, failure) ->
                refusal(failure != null ? failure : result.getError().orElse(null)));
  }

  private static Optional<Refusal> refusal(@Nullable Throwable failure) {
    if (failure instanceof Mqtt5PubAckException answer) {
      Mqtt5PubAckReasonCode code = answer.getMqttMessage().getReasonCode();
      return Optional.of(
          new Refusal(PASSING.contains(code) ? null : Reason.MALFORMED, MqttBroker.words(code)));
    } else if (failure instanceof MqttEncodeException) {
      return Optional.of(new Refusal(Reason.TOO_LARGE, "packet too large"));
    } else if (failure != null) {
      throw new CompletionException(failure);
    }
    return Optional.empty();
  }

  @Override
  boolean metBadProperties() {
    return badProperties;
  }

  @Override
  MqttClient client() {
    return client;
  }

  @Override
  CompletableFuture<Void> disconnect() {
    return client.disconnect();
  }
}
