package dev.prone.cli;

import dev.prone.support.BadInputException;
import dev.prone.support.Ports;
import dev.prone.web.WebServer;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the dashboard, the API and the metrics are served, and to whom. */
final class HttpOptions {
  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The port of the dashboard, the API and the metrics (default: 8080).")
  private int port = 8080;

  @Option(
      names = "--http-host",
      paramLabel = "ADDRESS",
      description =
          "Where they listen (default: 127.0.0.1). Others need --http-token or --http-open.")
  private String host = Ports.LOOPBACK;

  @Option(
      names = "--http-token",
      paramLabel = "TOKEN",
      description = "The secret of every request.")
  private @Nullable String token;

  @Option(
      names = "--admin-token",
      paramLabel = "TOKEN",
      description = "The secret for changing settings and forgetting streams.")
  private @Nullable String adminToken;

  @Option(names = "--http-open", description = "Answer anyone, with no token.")
  private boolean open;

  /** Checked here, so that a mistake shows before anything is started. */
  WebServer.Options options() {
    checkSecret("--http-token", token);
    checkSecret("--admin-token", adminToken);
    if (adminToken != null && adminToken.equals(token)) {
      throw new BadInputException(
          "--admin-token is the same as --http-token, which devices hold. Give another.");
    }
    String address = host.replaceAll("^\\[|]$", "");
    if (!isLoopback(address) && token == null && !open) {
      throw new BadInputException(
          "--http-host "
              + host
              + " would show every stream to other machines. Set a secret with --http-token or"
              + " PRONE_HTTP_TOKEN, or waive it with --http-open.");
    }
    return new WebServer.Options(
        address, Ports.claimable(address, port, "--http-port"), token, open);
  }

  @Nullable String adminToken() {
    return adminToken;
  }

  private static void checkSecret(String option, @Nullable String secret) {
    if (secret != null && !secret.matches("[!-~]+")) {
      throw new BadInputException(
          option
              + " is empty, or holds a space or a character that is not ASCII. 'openssl rand -hex 24' makes a good one.");
    }
  }

  private static boolean isLoopback(String address) {
    try {
      if (address.isEmpty()) {
        throw new UnknownHostException();
      }
      return InetAddress.getByName(address).isLoopbackAddress();
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "--http-host is '"
              + address
              + "', which is no address. Give 0.0.0.0 for all, with no port.",
          e);
    }
  }
}
