package dev.prone.streams;

import dev.prone.forecast.Alert;
import dev.prone.format.UnreadableStateException;
import dev.prone.format.output.Json;
import dev.prone.streams.store.LearnerCache;
import dev.prone.support.BadInputException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A task's streams that cannot be worked on. Their stored state is left alone. The list is not
 * stored, so that a restart, perhaps of a mended release, tries again.
 */
final class SetAside {
  private static final Logger LOG = LoggerFactory.getLogger(SetAside.class);
  private static final int MAX_CAUSE_LENGTH = 500;

  /**
   * Why a stream is set aside.
   *
   * @param newer whether a newer release wrote its state. Its inputs then wait for that release
   */
  record Cause(String message, boolean newer) {}

  private final LearnerCache cache;
  private final Publisher publisher;
  private final Map<String, Cause> causes = new HashMap<>();

  SetAside(LearnerCache cache, Publisher publisher) {
    this.cache = cache;
    this.publisher = publisher;
  }

  @Nullable Cause cause(String stream) {
    return causes.get(stream);
  }

  boolean contains(String stream) {
    return causes.containsKey(stream);
  }

  boolean isNewer(String stream) {
    Cause cause = causes.get(stream);
    return cause != null && cause.newer();
  }

  boolean remove(String stream) {
    return causes.remove(stream) != null;
  }

  /** Works on a stream unless it is set aside, which it is if the work fails. */
  void attempt(String stream, Runnable work) {
    try {
      if (!contains(stream)) {
        work.run();
      }
    } catch (RuntimeException failure) {
      add(stream, failure);
    }
    publisher.flush();
  }

  /** Drops a stream's object, which may be half changed. Throws what is not the stream's fault. */
  Cause add(String stream, RuntimeException failure) {
    if (failure instanceof KafkaException) {
      throw failure;
    }
    cache.drop(stream);
    publisher.discard();
    boolean newer = failure instanceof UnreadableStateException state && state.isNewer();
    String why = failure instanceof BadInputException ? "" + failure.getMessage() : "" + failure;
    String message =
        "The stream is set aside with its stored state kept, and its inputs %s or it is reset. The cause: %s"
            .formatted(
                newer
                    ? "wait until it moves to a newer release"
                    : "are rejected until the service restarts",
                why.substring(0, Math.min(why.length(), MAX_CAUSE_LENGTH)));
    LOG.error("The stream {} is set aside", Json.quoted(stream), failure);
    publisher.setAside(stream, new Alert(0, null, Alert.Kind.SET_ASIDE, null, message, null));
    publisher.flush();
    Cause cause = new Cause(message, newer);
    causes.put(stream, cause);
    return cause;
  }
}
