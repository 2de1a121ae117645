package dev.prone.cli;

import dev.prone.format.StateFormat;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Polling;
import dev.prone.streams.client.Sender;
import dev.prone.streams.client.StatusWatch;
import dev.prone.support.BadInputException;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Starts a stream from a state file, and retires any model that it had.",
      "The service must give the stream the dictionaries that the state was learned with."
    })
final class ImportCommand extends ClusterCommand {
  @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's id.")
  private String stream;

  @Parameters(index = "1", paramLabel = "FILE", description = "From 'export' or 'fit --state'.")
  private Path file;

  @Override
  void run(Cluster cluster) {
    byte[] state = read(file);
    if (!StateFormat.recognises(state)) {
      throw new BadInputException(
          file + " is not a state file. Make one with 'prone export' or 'prone fit --state'.");
    }
    long accepted = StateFormat.read(state).accepted();
    try (Sender sender = new Sender(cluster);
        StatusWatch watch = new StatusWatch(cluster, stream)) {
      sender.sendState(stream, state);
      sender.flush();
      boolean done =
          Polling.until(() -> watch.wasRenewed() || sender.refusal(stream).isPresent(), PATIENCE);
      Optional<String> refusal = sender.refusal(stream);
      if (refusal.isPresent()) {
        throw new BadInputException(refusal.get());
      }
      tell(done ? "'" + stream + "' goes on from " + accepted + " inputs." : NOT_YET);
    }
  }
}
