package dev.prone.streams;

import dev.prone.streams.service.EmbeddedBroker;
import java.nio.file.Path;
import java.util.Map;

/**
 * Stands in for a cluster of the user's, and like one leaves it to the system to flush its logs.
 */
public final class TestBroker {
  private TestBroker() {}

  /** Port 0 picks a free one. */
  public static EmbeddedBroker start(Path folder, int port) {
    Map<String, String> unflushed = Map.of("log.flush.interval.messages", "" + Long.MAX_VALUE);
    return EmbeddedBroker.start(folder, port, EmbeddedBroker.DEFAULT_MAX_BYTES, unflushed);
  }
}
