package dev.prone.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.Json;
import dev.prone.streams.Cluster;
import dev.prone.streams.Published;
import dev.prone.support.BadInputException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** Watches a stream's status, to tell the user whether a command has taken effect. */
final class Statuses implements AutoCloseable {
  static final Duration MOMENT = Duration.ofSeconds(3);
  static final Duration PATIENCE = Duration.ofSeconds(15);
  static final String NOT_YET = "The learner has not got to it yet: it is behind, or not running.";

  private static final Duration POLL = Duration.ofMillis(200);

  private final Published published;

  Statuses(Cluster cluster) {
    published = new Published(cluster);
  }

  static BadInputException unknown(String stream) {
    return new BadInputException(
        "There is no stream '" + stream + "'. 'prone inspect' lists the streams.");
  }

  Optional<JsonNode> of(String stream) {
    return published.status(stream).map(Json::tree);
  }

  long accepted(String stream) {
    return of(stream).map(status -> status.path("accepted").asLong()).orElse(0L);
  }

  /** Returns whether the status came to be as wanted in time. */
  boolean await(String stream, Predicate<Optional<JsonNode>> wanted, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!wanted.test(of(stream))) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
    return true;
  }

  @Override
  public void close() {
    published.close();
  }
}
