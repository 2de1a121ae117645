package dev.prone.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.StateFormat;
import dev.prone.streams.Sender;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "import",
    description = {
      "Gives a stream the state in a file from export or 'fit --state', so that it starts warm.",
      "A model that the stream had is retired. The service's configuration must give the stream the dictionaries that the state was learned with."
    },
    defaultValueProvider = Environment.class)
final class ImportCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private ClientOptions client;
  @Mixin private PartitionerOption partitioner;

  @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's id.")
  private String stream;

  @Parameters(index = "1", paramLabel = "FILE", description = "The state file to read.")
  private Path file;

  @Override
  public void run() {
    byte[] state = read();
    long accepted = StateFormat.read(state).accepted();
    KafkaFailures.explaining(
        client.cluster(),
        cluster -> {
          try (Sender sender = partitioner.sender(cluster);
              Statuses statuses = new Statuses(cluster)) {
            Optional<JsonNode> before = statuses.of(stream);
            sender.sendState(stream, state);
            sender.flush();
            boolean done =
                statuses.await(
                    stream,
                    status ->
                        !status.equals(before)
                            && status
                                .filter(now -> now.path("accepted").asLong() >= accepted)
                                .isPresent(),
                    Statuses.PATIENCE);
            if (done
                && statuses
                    .of(stream)
                    .filter(now -> now.path("diagnostics").isNull())
                    .isPresent()) {
              spec.commandLine()
                  .getErr()
                  .println(
                      "'"
                          + stream
                          + "' has no model after the import. If the state held one, the service gives the stream other dictionaries: see its alerts.");
            } else {
              spec.commandLine()
                  .getErr()
                  .println(
                      done
                          ? "'" + stream + "' goes on from " + accepted + " inputs."
                          : "Sent. " + Statuses.NOT_YET);
            }
          }
        });
  }

  private byte[] read() {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file + " (" + e + "). Check its path.", e);
    }
  }
}
