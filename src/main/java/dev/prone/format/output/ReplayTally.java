package dev.prone.format.output;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.prone.support.Internal;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * What a stream has accepted of one replay of a file, as its status tells.
 *
 * @param replaceable whether the replay can be taken back, as nothing else was learned since
 */
@Internal
public record ReplayTally(
    String id, @JsonProperty("new") long newest, long older, long held, boolean replaceable) {
  public static final ReplayTally NONE = new ReplayTally("", 0, 0, 0, false);

  /** In a status record. */
  public static Optional<ReplayTally> find(byte[] status, String id) {
    // Most statuses are of other streams, and are spared the parser.
    if (!new String(status, StandardCharsets.ISO_8859_1).contains(id)) {
      return Optional.empty();
    }
    return Json.tree(status)
        .path("replays")
        .valueStream()
        .filter(each -> each.path("id").asText().equals(id))
        .map(each -> Json.mapper().convertValue(each, ReplayTally.class))
        .findFirst();
  }

  public long total() {
    return newest + older + held;
  }

  public ReplayTally plus(ReplayTally other, int times) {
    return new ReplayTally(
        id,
        newest + times * other.newest,
        older + times * other.older,
        held + times * other.held,
        replaceable);
  }
}
