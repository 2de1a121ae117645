package dev.prone.cli;

import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Polling;
import dev.prone.streams.client.Sender;
import dev.prone.streams.client.StatusWatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "reset", description = "Forgets all that one stream has learned.")
final class ResetCommand extends ClusterCommand {
  @Parameters(paramLabel = "STREAM", description = "The stream's id.")
  private String stream;

  @Override
  void run(Cluster given) {
    Cluster cluster = given.evenWithNoRoom("prone-reset");
    try (Sender sender = new Sender(cluster)) {
      if (!sender.knows(stream)) {
        throw unknown(stream);
      }
      try (StatusWatch watch = new StatusWatch(cluster, stream)) {
        sender.forget(stream);
        sender.flush();
        tell(Polling.until(watch::wasForgotten, PATIENCE) ? "Forgot '" + stream + "'." : NOT_YET);
      }
    }
  }
}
