package dev.prone.bridge.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.Launched;
import dev.prone.bridge.BridgeThread;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.streams.client.Cluster;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a broker of MQTT 5 that answers each message with the next of some reason codes. */
class MqttOutboxTest {
  private static final int SUCCESS = 0;
  private static final int NOT_AUTHORIZED = 0x87;
  private static final int PACKET_IDENTIFIER_IN_USE = 0x91;
  private static final int QUOTA_EXCEEDED = 0x97;

  private final List<RejectedException> refused = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {QUOTA_EXCEEDED, PACKET_IDENTIFIER_IN_USE})
  void aRefusalThatPassesMakesTheMessageWait(int code) throws Exception {
    assertThat(publishAnsweredWith(code, SUCCESS)).containsExactly("forecast", "forecast");
    assertThat(refused).isEmpty();
  }

  @Test
  void aLastingRefusalIsRejectedWithItsOwnCause() throws Exception {
    assertThat(publishAnsweredWith(NOT_AUTHORIZED)).containsExactly("forecast");
    assertThat(refused).extracting(RejectedException::reason).containsExactly(Reason.MALFORMED);
    assertThat(refused.get(0)).hasMessageContaining("not authorized");
  }

  /** Returns the payloads that the broker got. */
  private List<String> publishAnsweredWith(int... codes) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      server.setSoTimeout((int) Launched.PATIENCE.toMillis());
      MqttBroker broker =
          new MqttBroker(
              "mqtt://127.0.0.1:" + server.getLocalPort(), null, null, MqttBroker.Version.V5);
      CompletableFuture<Void> settled = new CompletableFuture<>();
      BridgeThread.Work publish =
          thread -> {
            try (MqttOutbox outbox = new MqttOutbox(broker, thread)) {
              byte[] payload = "forecast".getBytes(StandardCharsets.UTF_8);
              outbox.publish(
                  List.of(new MqttOutbox.Message("t", payload)),
                  (message, why) -> refused.add(why));
            }
            settled.complete(null);
            throw broker.lost();
          };
      try (BridgeThread thread = new BridgeThread("test", Cluster.at("unused"), publish);
          Socket client = server.accept()) {
        List<String> payloads = answer(client, codes);
        settled.get(Launched.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        return payloads;
      }
    }
  }

  private static List<String> answer(Socket client, int... codes) throws IOException {
    client.setSoTimeout((int) Launched.PATIENCE.toMillis());
    DataInputStream in = new DataInputStream(client.getInputStream());
    packet(in);
    client.getOutputStream().write(new byte[] {0x20, 3, 0, 0, 0});
    List<String> payloads = new ArrayList<>();
    for (int code : codes) {
      // A topic of one letter, the packet's id, the properties with their length, and the payload.
      byte[] publish = packet(in);
      int start = 6 + publish[5];
      payloads.add(new String(publish, start, publish.length - start, StandardCharsets.UTF_8));
      client.getOutputStream().write(new byte[] {0x40, 3, publish[3], publish[4], (byte) code});
    }
    return payloads;
  }

  /** What follows the fixed header of a packet of under 128 bytes. */
  private static byte[] packet(DataInputStream in) throws IOException {
    in.readByte();
    return in.readNBytes(in.readByte());
  }
}
