package dev.prone.cli;

import dev.prone.bridge.delivery.Delivery;
import dev.prone.bridge.delivery.Receiver;
import dev.prone.streams.client.Cluster;
import dev.prone.support.BadInputException;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where alerts are sent. */
final class DeliveryOptions {
  @Option(
      names = "--alertmanager",
      paramLabel = "URL",
      description = "Send alerts to this Alertmanager; repeat it for each member of a cluster.")
  private List<String> alertmanagers = new ArrayList<>();

  @Option(
      names = "--webhook",
      paramLabel = "URL",
      description = "Post alerts as JSON, which Slack and Mattermost show; repeatable.")
  private List<String> webhooks = new ArrayList<>();

  @Option(
      names = "--dashboard-url",
      paramLabel = "URL",
      description = "Where alerts link to (default: the dashboard's own address).")
  private @Nullable String dashboard;

  private final List<Delivery> running = new CopyOnWriteArrayList<>();
  private final Instant launched = Instant.now();

  /** Shows a mistake before anything is started. */
  void check() {
    receivers();
    links("");
  }

  private List<Receiver> receivers() {
    return Stream.concat(
            numbered(alertmanagers, Receiver::alertmanager), numbered(webhooks, Receiver::webhook))
        .toList();
  }

  /** A variable holds several addresses with spaces between them. */
  private static Stream<Receiver> numbered(
      List<String> given, BiFunction<String, Integer, Receiver> kind) {
    List<String> addresses =
        given.stream().flatMap(text -> Stream.of(text.strip().split("\\s+", -1))).toList();
    return IntStream.range(0, addresses.size()).mapToObj(i -> kind.apply(addresses.get(i), i + 1));
  }

  private String links(String listening) {
    if (dashboard == null) {
      return listening;
    }
    URI address = Receiver.parse("--dashboard-url", dashboard);
    if (address.getUserInfo() != null
        || address.getQuery() != null
        || address.getFragment() != null) {
      throw new BadInputException(
          "--dashboard-url goes into every alert, so give it with no login, '?' or '#'.");
    }
    return address.toASCIIString().replaceFirst("/*$", "/");
  }

  /** Once the service has made its topics. */
  void start(Lifetime lifetime, Cluster cluster, String listening, MeterRegistry registry) {
    for (Receiver receiver : receivers()) {
      running.add(
          lifetime.keep(Delivery.start(cluster, receiver, links(listening), launched, registry)));
    }
  }

  List<Delivery.Trouble> troubles() {
    return running.stream().flatMap(delivery -> delivery.trouble().stream()).toList();
  }
}
