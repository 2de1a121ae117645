package dev.prone.support;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Checks a port before a server is started on it, so that a clash is one clear line. */
@Internal
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  private static final int HIGHEST = 65_535;

  private Ports() {}

  /**
   * The port, or for 0 some free one.
   *
   * @param flag with which the user chooses another
   */
  public static int claimable(String host, int port, String flag) {
    if (port < 0 || port > HIGHEST) {
      throw new BadInputException(
          flag + " is " + port + "; give a port from 1 to " + HIGHEST + ", or 0 for any free one.");
    }
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new IllegalStateException(
          "Port "
              + port
              + " on "
              + host
              + " is in use or not allowed ("
              + e.getMessage()
              + "). Stop what holds it, or choose another with "
              + flag
              + ".",
          e);
    }
  }
}
