package dev.prone.bridge.kafka;

import static dev.prone.bridge.kafka.AvroRecordsTest.encoded;
import static dev.prone.bridge.kafka.AvroRecordsTest.record;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Launched;
import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.RefusedException;
import dev.prone.forecast.RejectedException;
import dev.prone.format.input.RecordRules;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.format.output.Json;
import dev.prone.streams.client.Cluster;
import dev.prone.web.Site;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A topic of the user's own, between a real registry and a real learner. */
@ExtendWith(Site.Brief.class)
class InputTopicIT {
  private static final String FIELDS =
      """
      {"type": "record", "name": "Tank", "fields": [
        {"name": "sampled", "type": {"type": "long", "logicalType": "timestamp-millis"}}, %s]}
      """;
  private static final Schema FIRST =
      new Schema.Parser().parse(FIELDS.formatted("{\"name\": \"level\", \"type\": \"int\"}"));
  private static final Schema SECOND =
      new Schema.Parser()
          .parse(
              FIELDS.formatted(
                  "{\"name\": \"flow\", \"type\": [\"null\", \"float\"], \"default\": null}, {\"name\": \"level\", \"type\": \"double\"}"));

  private static Apicurio apicurio;

  private final Site site;
  private final String topic = "own-" + UUID.randomUUID();
  private final KafkaProducer<byte[], byte[]> producer;
  private MeterRegistry meters;

  InputTopicIT(Site site) {
    this.site = site;
    try (Admin admin = site.cluster().admin()) {
      Cluster.await(admin.createTopics(List.of(new NewTopic(topic, 3, (short) 1))).all());
    }
    Map<String, Object> config = site.cluster().over(Map.of("linger.ms", 0));
    producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @BeforeAll
  static void startRegistry(@TempDir Path folder) {
    apicurio = new Apicurio(folder);
  }

  @AfterAll
  static void stopRegistry() {
    if (apicurio != null) {
      apicurio.close();
    }
  }

  @AfterEach
  void stopProducer() {
    producer.close();
  }

  private BridgeThread relay(String registry) {
    meters = new SimpleMeterRegistry();
    BridgeContext context = new BridgeContext(site.writer(), RecordRules.BUILT_IN, 10_000, meters);
    SchemaRegistry schemas = registry == null ? null : new SchemaRegistry(registry);
    return BridgeThread.start("topic", context, new TopicRelay(List.of(topic), schemas, context));
  }

  private void awaitUp(int state) {
    Site.until(() -> meters.get("prone.bridge.up").gauge().value() == state);
  }

  private void send(byte[] key, byte[] value) throws Exception {
    producer.send(new ProducerRecord<>(topic, key, value)).get();
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  private static byte[] framed(int id, byte[] datum) {
    return ByteBuffer.allocate(5 + datum.length).put((byte) 0).putInt(id).put(datum).array();
  }

  private byte[] avro(Schema schema, Object... values) throws IOException {
    return framed(
        apicurio.register(topic + "-" + schema.getName(), schema.toString(), "AVRO"),
        encoded(schema, record(schema, values)));
  }

  private static long minute(int count) {
    return 1_772_366_400_000L + 60_000L * count;
  }

  private List<String> rejections() {
    return site.get("api/rejected?limit=1000")
        .get("records")
        .valueStream()
        .filter(each -> each.path("topic").asText().equals(topic))
        .map(each -> each.get("message").asText())
        .toList();
  }

  @Test
  void schemasEvolveAndOnlyWhatCanNeverBeReadIsRejected() throws Exception {
    Schema keySchema = SchemaBuilder.record("Key").fields().requiredString("id").endRecord();
    byte[] key = avro(keySchema, "evolving");
    byte[] whole = avro(FIRST, minute(0), 10);
    int json =
        apicurio.register(
            topic + "-json", "{\"$schema\": \"http://json-schema.org/draft-07/schema#\"}", "JSON");
    int protobuf =
        apicurio.register(
            topic + "-proto", "syntax = \"proto3\"; message M { int32 a = 1; }", "PROTOBUF");
    send(key, whole);
    send(key, Arrays.copyOf(whole, whole.length - 1));
    send(key, framed(999_999, new byte[1]));
    send(key, framed(protobuf, new byte[] {0, 8, 1}));
    send(key, null);
    send(key, avro(SECOND, minute(1), 0.1f, 11.5));
    send(key, framed(json, utf8("{\"time\": " + minute(2) + ", \"level\": 12, \"flow\": 0.2}")));

    try (BridgeThread relay = relay(apicurio.url())) {
      site.awaitAccepted("evolving", 3);
    }

    JsonNode forecast = site.get("api/streams/evolving/forecast");
    assertThat(forecast.get("step").asDouble()).isEqualTo(60);
    assertThat(forecast.get("observed").toString()).isEqualTo("{\"level\":12.0,\"flow\":0.2}");
    assertThat(site.inputs("evolving"))
        .extracting(each -> each.get("level").asDouble())
        .containsExactly(10.0, 11.5, 12.0);
    Site.until(() -> rejections().size() >= 3);
    assertThat(rejections()).hasSize(3);
    assertThat(rejections().toString()).contains("does not fit", "no schema 999999", "PROTOBUF");
  }

  @Test
  void withoutItsRegistryARecordWaitsAndAfterRestartsEachIsLearnedOnce() throws Exception {
    byte[] key = utf8("patient");
    byte[] ofNewSchema = avro(SECOND, minute(2), null, 2.0);
    byte[] ofKnownSchema = avro(FIRST, minute(1), 1);
    send(key, avro(FIRST, minute(0), 0));
    try (BridgeThread relay = relay(apicurio.url())) {
      site.awaitAccepted("patient", 1);
      apicurio.freeze();
      try {
        send(key, ofKnownSchema);
        send(key, ofNewSchema);
        send(key, utf8("{\"time\": " + minute(3) + ", \"level\": 3}"));
        awaitUp(0);
        site.awaitAccepted("patient", 2);
        assertThat(site.inputs("patient")).hasSize(2);
      } finally {
        apicurio.thaw();
      }
      site.awaitAccepted("patient", 4);
    }

    String absent = "http://127.0.0.1:" + Launched.freePort();
    try (BridgeThread relay = relay(absent)) {
      awaitUp(1);
      send(key, avro(FIRST, minute(4), 4));
      awaitUp(0);
    }
    try (BridgeThread relay = relay(apicurio.url())) {
      site.awaitAccepted("patient", 5);
    }

    assertThat(site.inputs("patient"))
        .extracting(each -> each.get("level").asInt())
        .containsExactly(0, 1, 2, 3, 4);
    assertThat(rejections()).isEmpty();
  }

  @Test
  void aWrongAddressOrNoRegistryIsNoFaultOfTheRecord() throws IOException {
    byte[] value = avro(FIRST, minute(0), 0);
    SchemaRegistry wrongPath =
        new SchemaRegistry(apicurio.url().replace("//", "//me:secret@") + "/wrong");

    for (SchemaRegistry registry : Arrays.asList(wrongPath, null)) {
      assertThatThrownBy(
              () ->
                  new TopicRecords(registry, new SnapshotFormat())
                      .convert(topic, null, value, new RecordHeaders()))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("records wait")
          .hasMessageNotContaining("secret");
    }
  }

  @Test
  void plainRecordsAreNamedByTheirKeyOrByThemselvesOrByTheTopic() throws Exception {
    send(ByteBuffer.allocate(Long.BYTES).putLong(4711).array(), utf8("{\"a\": 1}"));
    send(null, utf8("{\"stream\": \"self-named\", \"a\": 1}"));
    send(null, utf8("{\"a\": 1}"));

    try (BridgeThread relay = relay(null)) {
      for (String stream : List.of("4711", "self-named", topic)) {
        site.awaitAccepted(stream, 1);
      }
    }

    assertThat(meters.counter("prone.bridge.records", "source", TopicRelay.SOURCE).count())
        .isEqualTo(3);
  }

  @Test
  void aSchemaIsFoundByAnIdInAHeaderOrOfEightBytes() throws IOException {
    // Content that is registered twice makes Apicurio's two kinds of id differ.
    apicurio.register(topic + "-a", SECOND.toString(), "AVRO");
    apicurio.register(topic + "-b", SECOND.toString(), "AVRO");
    int id = apicurio.register(topic + "-value", FIRST.toString(), "AVRO");
    long global = apicurio.globalId(topic + "-value");
    byte[] datum = encoded(FIRST, record(FIRST, minute(0), 7));
    TopicRecords records =
        new TopicRecords(new SchemaRegistry(apicurio.url()), new SnapshotFormat());
    byte[] longId = ByteBuffer.allocate(Long.BYTES).putLong(global).array();
    byte[] prefixed =
        ByteBuffer.allocate(9 + datum.length).put((byte) 0).put(longId).put(datum).array();

    assertThat(global).isNotEqualTo(id);
    assertThat(
            List.of(
                records.convert(
                    topic,
                    null,
                    datum,
                    new RecordHeaders().add("__value_schema_id", framed(id, new byte[0]))),
                records.convert(
                    topic, null, datum, new RecordHeaders().add("apicurio.value.globalId", longId)),
                records.convert(topic, null, prefixed, new RecordHeaders())))
        .allMatch(each -> Json.tree(each.value()).get("level").asInt() == 7);
    prefixed[5] = 1;
    assertThatThrownBy(() -> records.convert(topic, null, prefixed, new RecordHeaders()))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining("has no schema");
  }

  @Test
  void aLargeNumberIsNoSchemasIdAndAJsonKeyLosesItsQuotes() {
    int text = apicurio.register(topic + "-text", "\"string\"", "AVRO");
    int json =
        apicurio.register(
            topic + "-json", "{\"$schema\": \"http://json-schema.org/draft-07/schema#\"}", "JSON");
    TopicRecords records =
        new TopicRecords(new SchemaRegistry(apicurio.url()), new SnapshotFormat());
    Function<byte[], String> name =
        key -> records.convert(topic, key, utf8("{\"a\": 1}"), new RecordHeaders()).key();
    byte[] ambiguous = framed(text, new byte[] {4, 'o', 'k'});

    assertThat(name.apply(ByteBuffer.allocate(8).putLong(20_000_000).array()))
        .isEqualTo("20000000");
    assertThat(name.apply(ByteBuffer.allocate(8).putLong(1L << 50).array()))
        .isEqualTo("" + (1L << 50));
    assertThat(name.apply(ambiguous)).isEqualTo("" + ByteBuffer.wrap(ambiguous).getLong());
    assertThat(name.apply(framed(json, utf8("\"pump-7\"")))).isEqualTo("pump-7");
    apicurio.register(topic + "-key", "\"string\"", "AVRO");
    assertThat(
            new TopicRecords(new SchemaRegistry(apicurio.url()), new SnapshotFormat())
                .convert(topic, ambiguous, utf8("1"), new RecordHeaders())
                .key())
        .isEqualTo("ok");
  }
}
