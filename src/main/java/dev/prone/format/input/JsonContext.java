package dev.prone.format.input;

import com.fasterxml.jackson.core.JsonPointer;
import java.time.Instant;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the readers of one JSON record share, and what they notice in it beside its readings. */
final class JsonContext {
  private static final int MAX_TEXTS = 100;

  final RecordKeys keys;
  final Values values;
  final @Nullable Instant arrival;

  /** Reads a record that this one holds as text. */
  final Function<String, List<Input>> embedded;

  /** The keys whose text was passed over. */
  final Set<String> texts = new LinkedHashSet<>();

  /** Each time that was read on a zone's clock, with the later one that it may also mean. */
  final Map<Instant, Instant> localTimes = new HashMap<>();

  /** The inputs whose streams' names leave out which process sent them. */
  final IdentityHashMap<Input, Processes.Run> runs = new IdentityHashMap<>();

  /** The key that was taken for the time because it holds a date. */
  @Nullable String guessedTimeKey;

  @Nullable UnreadField unread;

  /** Where a rule found no values. */
  @Nullable JsonPointer emptyPlace;

  JsonContext(
      RecordKeys keys,
      Values values,
      @Nullable Instant arrival,
      Function<String, List<Input>> embedded) {
    this.keys = keys;
    this.values = values;
    this.arrival = arrival;
    this.embedded = embedded;
  }

  void passOver(String key) {
    if (texts.size() < MAX_TEXTS) {
      texts.add(key);
    }
  }

  /** Keeps the first that shows harm. A second device within one record does. */
  void suspect(@Nullable UnreadField found) {
    if (unread == null) {
      unread = found;
    } else if (found != null
        && !unread.certain()
        && (found.certain() || !Objects.equals(found.device(), unread.device()))) {
      unread = new UnreadField(true, found.device(), found.wording());
    }
  }

  /** Whether the record can be read rightly only in the light of those before it. */
  boolean needsEarlierRecords() {
    return guessedTimeKey != null || !localTimes.isEmpty() || !runs.isEmpty();
  }
}
