package dev.prone.cli;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.streams.ReplayTag;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Replay;
import dev.prone.streams.client.ReplayCounts;
import dev.prone.streams.client.ReplayProgress;
import dev.prone.streams.client.Sender;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "replay",
    description = "Sends recordings to the service, and says how many of their readings were new.")
final class ReplayCommand extends ClusterCommand {
  /** The news is read on the way, or a long replay would outlast what the topics keep of it. */
  private static final int READINGS_PER_LOOK = 200;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = FileOptions.RECORDINGS)
  private List<String> files;

  @Mixin private ReplayOptions options;
  @Mixin private RulesOption rules;
  @Mixin private FileOptions reading;

  @Override
  void run(Cluster cluster) {
    options.check();
    rules.applyTo(reading);
    reading.check(files);
    try (Sender sender = new Sender(cluster)) {
      options.meet(cluster, reading, files, err());
      files.forEach(file -> replay(file, cluster, sender));
    }
  }

  private void replay(String file, Cluster cluster, Sender sender) {
    Replay replay = options.replay(file, sender, 0);
    try (ReplayProgress learning = follow(cluster, replay.tag())) {
      Map<Reason, Long> unreadable =
          reading.read(
              file,
              err(),
              (stream, snapshot) -> {
                options.send(stream, snapshot, replay, err());
                if (learning != null && replay.sent() % READINGS_PER_LOOK == 0) {
                  learning.counts();
                }
              });
      sender.flush();
      tell(
          "Sent %s snapshots from %s to %s."
              .formatted(replay.sent(), file, cluster.name(Topic.SNAPSHOTS)));
      if (learning != null) {
        learning.noteSent(replay.sent());
        learning.noteUnreadable(unreadable.values().stream().mapToLong(count -> count).sum());
        report(learning, replay.sent());
      }
    }
  }

  /** Null for a Kafka user who may only write. */
  private static @Nullable ReplayProgress follow(Cluster cluster, ReplayTag replay) {
    try {
      return new ReplayProgress(cluster, replay);
    } catch (AuthorizationException mayOnlyWrite) {
      return null;
    }
  }

  private void report(ReplayProgress learning, long sent) {
    ReplayCounts counts;
    try (Progress bar = Progress.on(err())) {
      counts = learning.await(true, now -> bar.progress("Learning", sent - now.pending(), sent));
    }
    if (counts.pending() < sent) {
      tell(
          "%s new, %s known, %s older, %s rejected."
              .formatted(counts.newest(), counts.known(), counts.older(), counts.rejected()));
    }
    if (counts.held() > 0) {
      tell(counts.held() + " lie so far from the others that they may be misdated, and are held.");
    }
    learning.firstRejection().ifPresent(why -> tell("The first to be rejected: " + why));
    if (counts.pending() > 0) {
      tell(counts.pending() + " wait in Kafka. The learner is behind, or not running.");
    }
  }
}
