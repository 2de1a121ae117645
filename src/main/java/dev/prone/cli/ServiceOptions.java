package dev.prone.cli;

import dev.prone.bridge.InputWriter;
import dev.prone.bridge.http.HttpBridge;
import dev.prone.bridge.prometheus.PrometheusBridge;
import dev.prone.cli.Converters.Size;
import dev.prone.format.Configuration;
import dev.prone.recording.Geometries;
import dev.prone.streams.Learners;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.service.EmbeddedBroker;
import dev.prone.streams.service.Service;
import dev.prone.web.Management;
import dev.prone.web.Metrics;
import dev.prone.web.WebServer;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of serve and demo, and the service that they describe. */
final class ServiceOptions {
  private static final long READY_POLL_MILLIS = 50;

  @Mixin private ClientOptions client;
  @Mixin private BrokerOptions broker;
  @Mixin private HttpOptions http;
  @Mixin private BridgeOptions bridges;

  @Mixin private PartitionsOption partitions;
  @Mixin private DeliveryOptions delivery;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      description = "Heap for learners, such as 512m; the rest wait on disk (default: a third).")
  private @Nullable Size memory;

  @Option(
      names = "--expire-after",
      paramLabel = "TIME",
      description = "Forget a stream with no input for this long, such as 30d (default: never).")
  private @Nullable Duration expiry;

  @Option(
      names = "--labelled-streams",
      paramLabel = "N",
      description = "How many streams get metrics under their own name (default: 100).")
  private @Nullable Integer labelledStreams;

  BrokerOptions broker() {
    return broker;
  }

  /** Starts everything and says where it listens. Empty if it was stopped before it was ready. */
  Optional<Cluster> start(Lifetime lifetime, Configuration given, PrintWriter out) {
    delivery.check();
    int inputPartitions = partitions.count();
    WebServer.Options web = http.options();
    bridges.check(client.cluster().prefix());
    PrometheusMeterRegistry registry = lifetime.keep(new Metrics()).registry();
    Configuration configuration = given.adjusted(PrometheusBridge::knowingCounters);
    Geometries geometries = new Geometries(configuration);
    Learners learners = learners(registry, configuration);
    Cluster cluster = client.named().orElseGet(() -> embedded(lifetime, registry));
    Path state = broker.claim("state", lifetime);
    Service service;
    try {
      service = lifetime.keep(Service.start(cluster, learners, state, inputPartitions, registry));
    } catch (KafkaException failure) {
      throw KafkaFailures.explained(failure, cluster);
    }
    service.onFailure(failure -> lifetime.fail(KafkaFailures.explained(failure, cluster)));
    InputWriter writer = lifetime.keep(new InputWriter(cluster));
    HttpBridge writes = bridges.start(lifetime, writer, configuration, registry);
    Management management = new Management(service, writer, http.adminToken(), delivery::troubles);
    WebServer server =
        lifetime.keep(
            new WebServer(web, cluster, registry, service::ready, geometries, writes, management));
    out.println("Kafka: " + cluster.address());
    out.println("Dashboard: " + server.address());
    while (!service.ready()) {
      if (!lifetime.pause(READY_POLL_MILLIS)) {
        return Optional.empty();
      }
    }
    delivery.start(lifetime, cluster, server.address(), registry);
    return Optional.of(cluster);
  }

  private Cluster embedded(Lifetime lifetime, PrometheusMeterRegistry registry) {
    EmbeddedBroker started = broker.startBroker(lifetime);
    started.bindTo(registry);
    return client.at(started.address()).embedded(started::noRoom);
  }

  private Learners learners(PrometheusMeterRegistry registry, Configuration configuration) {
    Learners.Builder builder = Learners.builder().configuration(configuration).metrics(registry);
    Optional.ofNullable(memory).map(Size::bytes).ifPresent(builder::memory);
    Optional.ofNullable(expiry).ifPresent(builder::expireAfter);
    Optional.ofNullable(labelledStreams).ifPresent(builder::labelledStreams);
    return builder.build();
  }
}
