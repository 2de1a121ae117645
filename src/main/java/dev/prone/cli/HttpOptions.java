package dev.prone.cli;

import dev.prone.support.Ports;
import dev.prone.web.WebServer;
import picocli.CommandLine.Option;

/** Where the dashboard, the API and the metrics are served. */
final class HttpOptions {
  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "Of the dashboard, the API and the metrics (default: 8080).")
  private int port = 8080;

  /** Checked here, so that a mistake shows before anything is started. */
  WebServer.Options options() {
    return new WebServer.Options(
        Ports.LOOPBACK, Ports.claimable(Ports.LOOPBACK, port, "--http-port"));
  }
}
