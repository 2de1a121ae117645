package dev.prone.bridge.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.prone.Launched;
import dev.prone.bridge.RefusedException;
import dev.prone.forecast.RejectedException;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.format.output.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the real registry of the other tests cannot show, against a stand-in for Confluent's. */
class SchemaRegistryTest {
  private static final String GUID = "89791762-2336-4186-9674-299b90a802e2";
  private static final Schema SCHEMA =
      SchemaBuilder.record("Tank").fields().requiredInt("level").endRecord();

  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final List<String> asked = new CopyOnWriteArrayList<>();
  private final SchemaRegistry registry =
      new SchemaRegistry("http://127.0.0.1:" + server.getAddress().getPort());
  private volatile boolean down;

  SchemaRegistryTest() throws IOException {
    server.createContext("/", this::answer);
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      asked.add(path);
      boolean known = path.equals("/schemas/guids/" + GUID);
      exchange.sendResponseHeaders(down ? 500 : known ? 200 : 404, 0);
      exchange
          .getResponseBody()
          .write(
              Json.write(
                  known ? Map.of("schema", SCHEMA.toString()) : Map.of("error_code", 40403)));
    }
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  /**
   * Confluent's header is the byte 1, and then the GUID's bytes in the order that it is written.
   */
  private String converted(String guid) throws IOException {
    Headers headers =
        new RecordHeaders()
            .add("__value_schema_id", HexFormat.of().parseHex("01" + guid.replace("-", "")));
    byte[] datum = AvroRecordsTest.encoded(SCHEMA, AvroRecordsTest.record(SCHEMA, 7));
    return new String(
        new TopicRecords(registry, new SnapshotFormat()).convert("t", null, datum, headers).value(),
        UTF_8);
  }

  @Test
  void aSchemaIsFoundOnceByItsGuidAndAnUnknownGuidRejectsTheRecord() throws IOException {
    String other = GUID.replace('8', 'f');

    assertThat(List.of(converted(GUID), converted(GUID))).containsOnly("{\"level\":7}");
    assertThat(asked).hasSize(1);
    assertThatThrownBy(() -> converted(other))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining("has no schema " + other);
  }

  @Test
  void anOutageHoldsOffQuestionsOfSubjectsAsItDoesThoseOfSchemas() {
    down = true;
    for (int partition = 0; partition < 50; partition++) {
      assertThatThrownBy(() -> registry.hasSubject("t-key"))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("status 500");
    }
    assertThat(asked).hasSizeLessThan(10);

    down = false;
    Awaitility.await()
        .atMost(Launched.PATIENCE)
        .ignoreException(RefusedException.class)
        .until(() -> !registry.hasSubject("t-key"));
  }
}
