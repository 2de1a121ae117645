package dev.prone.streams.service;

import dev.prone.streams.client.Cluster;
import dev.prone.support.BadInputException;
import dev.prone.support.Ports;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node Kafka in this process, on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private final KafkaRaftServer server;
  private final int port;

  private EmbeddedBroker(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts on the data in a folder, which it makes if need be. Port 0 picks a free one. */
  public static EmbeddedBroker start(Path folder, int port) {
    return start(folder, port, Map.of());
  }

  /** With further broker properties. One that it sets itself, such as listeners, is added to. */
  public static EmbeddedBroker start(Path folder, int wantedPort, Map<String, String> more) {
    String logs = folder.toAbsolutePath().normalize().toString();
    if (logs.contains(",")) {
      throw new BadInputException(
          "Kafka cannot keep data under '"
              + logs
              + "', as the path holds a comma. Choose another --data-dir.");
    }
    int port = Ports.claimable(Ports.LOOPBACK, wantedPort, "--kafka-port");
    Map<String, String> config = config(logs, port);
    more.forEach((key, value) -> config.merge(key, value, (own, added) -> own + "," + added));
    if (Files.exists(folder.resolve("meta.properties"))) {
      unregisterEarlierRun(logs);
    } else {
      format(logs);
    }
    return new EmbeddedBroker(started(config), port);
  }

  private static KafkaRaftServer started(Map<String, String> config) {
    KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(config, false), Time.SYSTEM);
    server.startup();
    return server;
  }

  private static void stop(KafkaRaftServer server) {
    server.shutdown();
    server.awaitShutdown();
  }

  /**
   * Has the controller, alone, drop the broker that ran here before. After a kill, the new broker
   * would otherwise act as that one's leader until it is fenced, and Kafka can then complete a
   * transaction without writing its markers: consumers hang, or see aborted records.
   */
  private static void unregisterEarlierRun(String logs) {
    String controller = freeAddress();
    KafkaRaftServer server = started(controllerConfig(logs, controller));
    try (Admin admin =
        Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_CONTROLLERS_CONFIG, controller))) {
      Cluster.await(admin.unregisterBroker(NODE).all());
    } catch (BrokerIdNotRegisteredException alreadyGone) {
      // That run was stopped before it had registered.
    } finally {
      stop(server);
    }
  }

  private static String freeAddress() {
    return Ports.LOOPBACK + ":" + Ports.claimable(Ports.LOOPBACK, 0, "");
  }

  private static Map<String, String> controllerConfig(String logs, String controller) {
    Map<String, String> config = new HashMap<>();
    config.put("process.roles", "controller");
    config.put("node.id", "" + NODE);
    config.put("log.dirs", logs);
    config.put("listeners", CONTROLLER + "://" + controller);
    config.put("controller.listener.names", CONTROLLER);
    config.put("controller.quorum.voters", NODE + "@" + controller);
    return config;
  }

  private static Map<String, String> config(String logs, int port) {
    String clients = "CLIENTS://" + Ports.LOOPBACK + ":" + port;
    Map<String, String> config = controllerConfig(logs, freeAddress());
    config.put("process.roles", "broker,controller");
    config.put("listeners", clients + "," + config.get("listeners"));
    config.put("advertised.listeners", clients);
    config.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
    config.put("inter.broker.listener.name", "CLIENTS");
    // There is no other broker to take over, so fencing this one on a busy machine only does harm.
    config.put("broker.session.timeout.ms", "" + Integer.MAX_VALUE);
    // A topic made by accident, before the learner makes it, would lack its settings.
    config.put("auto.create.topics.enable", "false");
    config.put("offsets.topic.replication.factor", "1");
    config.put("offsets.topic.num.partitions", "1");
    config.put("transaction.state.log.replication.factor", "1");
    config.put("transaction.state.log.min.isr", "1");
    config.put("transaction.state.log.num.partitions", "1");
    config.put("share.coordinator.state.topic.replication.factor", "1");
    config.put("share.coordinator.state.topic.min.isr", "1");
    // A learner that forgot its offsets would learn its input twice.
    config.put("offsets.retention.minutes", "" + Integer.MAX_VALUE);
    // The rest makes starts and restarts quick, and keeps the heap small.
    config.put("group.initial.rebalance.delay.ms", "0");
    config.put("group.min.session.timeout.ms", "1000");
    config.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    config.put("broker.heartbeat.interval.ms", "1000");

    config.put("log.cleaner.dedupe.buffer.size", "" + (32 << 20));
    config.put("num.io.threads", "4");
    config.put("num.network.threads", "2");
    return config;
  }

  private static void format(String logs) {
    try {
      new Formatter()
          .setPrintStream(
              new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(logs)
          .setMetadataLogDirectory(logs)
          .setControllerListenerName(CONTROLLER)
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new IllegalStateException("Kafka could not prepare " + logs + ": " + e.getMessage(), e);
    }
  }

  /** What clients give as their bootstrap server. */
  public String address() {
    return Ports.LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    stop(server);
  }
}
