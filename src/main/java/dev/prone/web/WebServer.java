package dev.prone.web;

import dev.prone.bridge.http.HttpBridge;
import dev.prone.recording.Geometries;
import dev.prone.streams.client.Cluster;
import dev.prone.support.Ports;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.eclipse.jetty.http.UriCompliance;
import org.jspecify.annotations.Nullable;

/** Serves the dashboard, the API, the metrics and the health routes. */
public final class WebServer implements AutoCloseable {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  /** Room for a stream's id and its channels' names, percent-encoded. */
  private static final int REQUEST_HEAD_BYTES = 64 << 10;

  /**
   * Where it listens, and for whom.
   *
   * @param token what every request for data must bring
   * @param open whether, with no token, it answers to other names than localhost
   */
  public record Options(String host, int port, @Nullable String token, boolean open) {
    @Override
    public String toString() {
      return host + ":" + port;
    }
  }

  private final Options options;
  private final Sources sources;
  private final Events events;
  private final Javalin server;

  /**
   * Starts at once; the cluster need not be up yet, nor its topics made.
   *
   * @param bridge null if it takes no readings
   * @param management null if it changes nothing
   */
  public WebServer(
      Options options,
      Cluster cluster,
      PrometheusMeterRegistry registry,
      BooleanSupplier ready,
      Geometries geometries,
      @Nullable HttpBridge bridge,
      @Nullable Management management) {
    Failures failures = new Failures(cluster);
    this.options = options;
    this.sources = Sources.of(cluster);
    Supplier<Health> health = () -> Health.of(ready.getAsBoolean(), management);
    Access access = new Access(options, management);
    this.events = new Events(failures, health);
    Api api = new Api(sources, events, geometries);
    this.server =
        Javalin.create(
            config -> {
              tune(config);
              config.routes.exception(Exception.class, failures::reply);
              config.routes.exception(HttpResponseException.class, failures::reply);
              guard(config.routes, access);
              Api.get(config.routes, "/api/health", query -> health.get());
              monitor(config.routes, registry, ready);
              Assets.addTo(config.routes);
              api.addTo(config.routes);
              if (management != null) {
                new AdminRoutes(sources, management).addTo(config.routes, access);
              }
              if (bridge != null) {
                new WriteRoutes(bridge, failures).addTo(config.routes);
                new InfluxRoutes(bridge).addTo(config.routes);
              }
            });
    server.start(options.host(), options.port());
  }

  private static void tune(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.http.prefer405over404 = true;
    config.jetty.modifyServer(jetty -> jetty.setErrorHandler(Failures::replyToMalformed));
    config.jetty.modifyHttpConfiguration(
        http -> {
          http.setRequestHeaderSize(REQUEST_HEAD_BYTES);
          // Ids may hold slashes, dots and percent signs. No path leads to the file system.
          http.setUriCompliance(UriCompliance.UNSAFE);
        });
  }

  private static void guard(RoutesConfig routes, Access access) {
    routes.before(WebServer::protect);
    routes.before(access::check);
    routes.get("/api/session", request -> Replies.json(request, access.session(request)));
    routes.post("/api/session", access::signIn);
    routes.delete("/api/session", access::signOut);
  }

  private static void protect(Context request) {
    request
        .header("Content-Security-Policy", POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "no-referrer")
        .header("Cache-Control", "no-store");
  }

  private static void monitor(
      RoutesConfig routes, PrometheusMeterRegistry registry, BooleanSupplier ready) {
    routes.get("/metrics", request -> Replies.metrics(request, registry.scrape()));
    routes.get("/health/live", request -> Replies.json(request, Map.of("live", true)));
    Handler readiness =
        request -> {
          if (!ready.getAsBoolean()) {
            throw new Problem(
                503,
                "The learner is not processing records: it is starting, or Kafka does not answer.",
                "Wait a little; if this lasts, see the service's log.");
          }
          Replies.json(request, Map.of("ready", true));
        };
    routes.get("/health/ready", readiness);
    // Left to Javalin, HEAD would always get 200.
    routes.head("/health/ready", readiness);
  }

  /** For a browser. */
  public String address() {
    String host = options.host();
    if (host.equals("0.0.0.0") || host.equals("::")) {
      host = Ports.LOOPBACK;
    }
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/";
  }

  @Override
  public void close() {
    events.close();
    server.stop();
    sources.close();
  }
}
