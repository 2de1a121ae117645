package dev.prone.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Hook;
import dev.prone.Launched;
import dev.prone.cli.Run;
import dev.prone.forecast.Settings;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Topics;
import dev.prone.streams.service.EmbeddedBroker;
import dev.prone.streams.service.Service;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A broker with TLS, SASL and access control, and a user who may not create topics. */
class SecuredClusterIT {
  private static final String STORE_SECRET = "store-s3cret";
  private static final String USER_SECRET = "user-s3cret";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static String secured;

  @BeforeAll
  static void startBroker() {
    Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
    try (Launched keys =
        Launched.command(
            folder,
            keytool,
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=test",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            "keys.p12",
            "-storepass",
            STORE_SECRET)) {
      assertThat(keys.awaitExit()).isZero();
    }
    secured = "127.0.0.1:" + Launched.freePort();
    Map<String, String> config = new HashMap<>();
    config.put("listeners", "SECURED://" + secured);
    config.put("advertised.listeners", "SECURED://" + secured);
    config.put("listener.security.protocol.map", "SECURED:SASL_SSL");
    config.put("sasl.enabled.mechanisms", "PLAIN");
    config.put(
        "listener.name.secured.plain.sasl.jaas.config",
        LOGIN + "user_learner=\"" + USER_SECRET + "\";");
    config.put("ssl.keystore.location", folder.resolve("keys.p12").toString());
    config.put("ssl.keystore.password", STORE_SECRET);
    config.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    config.put("super.users", "User:ANONYMOUS");
    broker =
        EmbeddedBroker.start(folder.resolve("broker"), 0, EmbeddedBroker.DEFAULT_MAX_BYTES, config);
    allowReadingAndWriting();
  }

  /** The rights that the docs ask for, and no others. */
  private static void allowReadingAndWriting() {
    List<AclBinding> rights = new ArrayList<>();
    Map.of(
            ResourceType.TOPIC,
                List.of(AclOperation.READ, AclOperation.WRITE, AclOperation.DESCRIBE_CONFIGS),
            ResourceType.GROUP, List.of(AclOperation.READ),
            ResourceType.TRANSACTIONAL_ID, List.of(AclOperation.WRITE))
        .forEach(
            (type, operations) ->
                operations.forEach(
                    operation ->
                        rights.add(
                            new AclBinding(
                                new ResourcePattern(type, "prone.", PatternType.PREFIXED),
                                new AccessControlEntry(
                                    "User:learner", "*", operation, AclPermissionType.ALLOW)))));
    try (var admin = Cluster.at(broker.address()).admin()) {
      Cluster.await(admin.createAcls(rights).all());
      await()
          .until(
              () ->
                  Cluster.await(admin.describeAcls(AclBindingFilter.ANY).values()).size()
                      == rights.size());
    }
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private static Path client(String credentials) throws IOException {
    return Files.write(
        Files.createTempFile(folder, "client", ".properties"),
        List.of(
            "bootstrap.servers=" + secured,
            "security.protocol=SASL_SSL",
            "sasl.mechanism=PLAIN",
            "sasl.jaas.config=" + LOGIN + credentials,
            "ssl.truststore.location=" + folder.resolve("keys.p12"),
            "ssl.truststore.password=" + STORE_SECRET));
  }

  @Test
  void existingTopicsAreEnoughAndNoSecretShows() throws Exception {
    Path client = client("username=\"learner\" password=\"" + USER_SECRET + "\";");
    Run refused = Run.prone("topics", "--kafka-config", client);
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err()).contains("may not create", "prone topics");
    assertThat(Run.prone("topics", "--bootstrap-server", broker.address()).status()).isZero();

    int port = Launched.freePort();
    List<String> everyLog = Launched.quick("-DPRONE_LOG=DEBUG");
    Path limits =
        Files.writeString(folder.resolve("limits.yaml"), "defaults: {limits: {a: {above: 1}}}");
    try (Hook hook = new Hook();
        Launched service =
            Launched.prone(
                folder,
                everyLog,
                "serve",
                "--kafka-config",
                client,
                "--http-port",
                port,
                "--config",
                limits,
                "--webhook",
                "http://me:s3cret@" + hook.host() + "/s3cret?s3cret",
                "--alertmanager",
                "http://me:s3cret@" + hook.host() + "/s3cret");
        Reader statuses = new Reader(Cluster.at(broker.address()), Topic.STATUS)) {
      hook.answerWith(500);
      service.awaitReady(port);
      Path recording = Files.write(folder.resolve("pump.jsonl"), Signals.waves(1, 40));
      assertThat(Run.prone("replay", recording, "--kafka-config", client).status()).isZero();
      statuses.awaitText("pump", "\"accepted\":40");
      service.awaitOutput("The webhook does not take alerts (HTTP status 500)");
      hook.answerWith(200);
      await()
          .atMost(Launched.PATIENCE)
          .until(() -> hook.taken().stream().map(JsonNode::isArray).distinct().count() == 2);
      assertThat(hook.taken().toString())
          .contains("127.0.0.1:" + port + "/#/stream?id=pump")
          .doesNotContain("s3cret");
      assertThat(Launched.get(port, "/metrics").body())
          .contains(
              "prone_deliveries_total{receiver=\"webhook\",result=\"failed\"",
              "prone_delivery_lag_seconds{receiver=\"webhook\"");
      assertThat(Run.prone("inspect", "pump", "--kafka-config", client).out())
          .contains("Singular values");
      for (String route :
          List.of("/", "/metrics", "/health/ready", "/api/streams", "/api/streams/pump/model")) {
        assertThat(Launched.get(port, route).body()).doesNotContain("s3cret");
      }
      service.signal("TERM");
      assertThat(service.awaitExit()).isZero();
      assertThat(service.output().contains("sasl.jaas.config"))
          .as("the log shows the settings")
          .isTrue();
      assertThat(
              service
                  .output()
                  .lines()
                  .filter(line -> line.contains("s3cret") || line.contains(" ERROR ")))
          .isEmpty();
    }
  }

  private static Cluster withDocumentedRights(Cluster open) throws IOException {
    Properties login = new Properties();
    login.load(
        new StringReader(
            Files.readString(client("username=\"learner\" password=\"" + USER_SECRET + "\";"))));
    return new Cluster(
        secured,
        open.prefix(),
        login.stringPropertyNames().stream()
            .collect(Collectors.toMap(name -> name, login::getProperty)));
  }

  @Test
  void aGrownInputLeavesTheOldPartitionsRunningUntilAnAdministratorActs() throws Exception {
    Cluster open = new Cluster(broker.address(), "prone.grown.", Map.of());
    // The group looks at the topic again at once, where it would after five minutes.
    Cluster cluster = withDocumentedRights(open).withDefaults(Map.of("metadata.max.age.ms", 200));
    Object[] prepare = {
      "topics",
      "--bootstrap-server",
      open.address(),
      "--topic-prefix",
      open.prefix(),
      "--partitions",
      1
    };
    assertThat(Run.prone(prepare).status()).isZero();
    List<String> waves = Signals.waves(1, 30);
    Learners learners = Learners.automatic();
    Path state = folder.resolve("grown");
    MeterRegistry before = new SimpleMeterRegistry();
    MeterRegistry after = new SimpleMeterRegistry();
    try (Topics topics = new Topics(open);
        Reader forecasts = new Reader(open, Topic.FORECASTS)) {
      try (Service service = Service.start(cluster, learners, state, 1, before)) {
        Signals.send(open, 0, "old", waves.subList(0, 10));
        forecasts.awaitCount("old", 10);
        topics
            .admin()
            .createPartitions(Map.of(open.name(Topic.SNAPSHOTS), NewPartitions.increaseTo(3)))
            .all()
            .get();
        await().atMost(Launched.PATIENCE).until(() -> unread(before) == 2);
        Signals.send(open, 2, "new", waves);
        Signals.send(open, 0, "old", waves.subList(10, 20));
        forecasts.awaitCount("old", 20);
      }
      try (Service restarted = Service.start(cluster, learners, state, 1, after)) {
        Signals.send(open, 0, "old", waves.subList(20, 30));
        forecasts.awaitCount("old", 30);
        await().atMost(Launched.PATIENCE).until(restarted::ready);
        assertThat(unread(after)).isEqualTo(2);
        assertThat(forecasts.toEnd().of("new")).isEmpty();
        assertThat(topics.check(topics.existing()).problems())
            .singleElement()
            .asString()
            .contains("has 3 partitions", "changelog has only 1", "'prone topics'");

        assertThat(Run.prone(prepare).status()).isZero();
        for (String stream : List.of("old", "new")) {
          Signals.assertSame(
              forecasts.awaitCount(stream, 30),
              Signals.forecasts(stream, Settings.DEFAULTS, waves));
        }
        assertThat(unread(after)).isZero();
      }
    }
  }

  private static double unread(MeterRegistry registry) {
    return registry.get("prone.unread.partitions").gauge().value();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "username=\"learner\" password=\"wrong-s3cret\";",
        "username=\"learner\" password=wrong s3cret;"
      })
  void badCredentialsGetOneLineWithNoSecret(String credentials) throws Exception {
    try (Launched service =
        Launched.prone(
            folder,
            "serve",
            "--kafka-config",
            client(credentials),
            "--http-port",
            0,
            "--data-dir",
            "refused")) {
      assertThat(service.awaitExit()).isNotZero();
      assertThat(service.output()).contains("--kafka-config").doesNotContain("s3cret", "\tat ");
    }
  }
}
