package dev.prone.bridge.mqtt;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuthBuilder;
import com.hivemq.client.mqtt.mqtt3.message.publish.Mqtt3Publish;
import dev.prone.bridge.Arrivals;
import dev.prone.recording.Refusal;
import io.reactivex.Flowable;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** MQTT 3.1.1, in which a broker cannot say that it refuses a message. */
final class Mqtt3Link extends MqttLink {
  private final Mqtt3AsyncClient client;

  Mqtt3Link(MqttClientBuilder common, @Nullable String user, byte @Nullable [] password) {
    Mqtt3SimpleAuthBuilder.Complete auth =
        user == null ? null : Mqtt3SimpleAuth.builder().username(user);
    Mqtt3SimpleAuth credentials =
        auth == null ? null : (password == null ? auth : auth.password(password)).build();
    client = common.useMqttVersion3().simpleAuth(credentials).buildAsync();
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
    return await(
            client.connectWith().keepAlive(KEEP_ALIVE_SECONDS).cleanSession(!keepSession).send())
        .isSessionPresent();
  }

  @Override
  CompletableFuture<?> subscribe(MqttTopicFilter filter) {
    return client.subscribeWith().topicFilter(filter).qos(MqttQos.AT_LEAST_ONCE).send();
  }

  @Override
  CompletableFuture<Optional<Refusal>> publish(String topic, byte[] payload) {
    Mqtt3Publish message =
        Mqtt3Publish.builder().topic(topic).qos(MqttQos.AT_LEAST_ONCE).payload(payload).build();
    return client.publish(message).thenApply(acknowledged -> Optional.empty());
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
