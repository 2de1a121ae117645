package dev.prone.web;

import dev.prone.streams.Cluster;
import io.javalin.Javalin;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.function.BooleanSupplier;

/** Serves the metrics and the health routes. */
public final class WebServer implements AutoCloseable {
  /** Where it listens. */
  public record Options(String host, int port) {}

  private final Javalin server;
  private final Options options;

  private WebServer(Javalin server, Options options) {
    this.server = server;
    this.options = options;
  }

  /** Returns at once; the cluster need not be up yet, nor its topics made. */
  public static WebServer start(
      Options options, Cluster cluster, PrometheusMeterRegistry registry, BooleanSupplier ready) {
    Javalin server =
        Javalin.create(
            config -> {
              config.routes.get(
                  "/metrics",
                  request ->
                      request
                          .contentType("text/plain; version=0.0.4; charset=utf-8")
                          .result(registry.scrape()));
              config.routes.get("/health/live", request -> request.result("live"));
              config.routes.get(
                  "/health/ready", request -> request.status(ready.getAsBoolean() ? 200 : 503));
            });
    return new WebServer(server.start(options.host(), options.port()), options);
  }

  /** For a browser. */
  public String address() {
    return "http://" + options.host() + ":" + server.port() + "/";
  }

  @Override
  public void close() {
    server.stop();
  }
}
