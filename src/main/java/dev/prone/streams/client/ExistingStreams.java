package dev.prone.streams.client;

import dev.prone.format.output.ReplayTally;
import dev.prone.streams.ReplayTag;
import dev.prone.support.Listed;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The streams that a file would meet, as their statuses tell.
 *
 * @param joined those of its own that exist, unless they are replaceable
 * @param replaceable those from which an earlier replay can be taken back
 * @param kept those that keep the earlier replay, since they have learned more after it
 */
public record ExistingStreams(Set<String> joined, Set<String> replaceable, Set<String> kept) {
  private static final int NAMED = 3;

  public static ExistingStreams find(
      Cluster cluster, Predicate<String> inFile, @Nullable ReplayTag earlier) {
    ExistingStreams found =
        new ExistingStreams(new LinkedHashSet<>(), new LinkedHashSet<>(), new LinkedHashSet<>());
    try (Published published = new Published(cluster.impatient())) {
      published.statuses(
          (stream, status) -> {
            Optional<ReplayTally> tally =
                status == null || earlier == null
                    ? Optional.empty()
                    : ReplayTally.find(status, earlier.id());
            boolean replaceable = tally.filter(ReplayTally::replaceable).isPresent();
            set(found.joined, stream, status != null && !replaceable && inFile.test(stream));
            set(found.replaceable, stream, replaceable);
            set(found.kept, stream, !replaceable && tally.filter(t -> t.total() > 0).isPresent());
          });
    }
    return found;
  }

  private static void set(Set<String> streams, String stream, boolean member) {
    if (member) {
      streams.add(stream);
    } else {
      streams.remove(stream);
    }
  }

  public String describe() {
    return exist(joined) + describeKept().map(more -> " " + more).orElse("");
  }

  /** Says that these streams exist. */
  public static String exist(Set<String> streams) {
    return (streams.size() == 1 ? "The stream %s exists." : "The streams %s exist.")
        .formatted(names(streams));
  }

  public Optional<String> describeKept() {
    return kept.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The first pass cannot be taken out of %s, as other readings were learned after it."
                .formatted(names(kept)));
  }

  private static String names(Set<String> streams) {
    return Listed.first(NAMED, streams, id -> "'" + id + "'");
  }
}
