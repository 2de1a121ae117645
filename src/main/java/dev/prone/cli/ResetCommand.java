package dev.prone.cli;

import dev.prone.streams.Partitioner;
import dev.prone.streams.Sender;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "reset",
    description = "Forgets all that one stream has learned. Its next reading starts it afresh.",
    defaultValueProvider = Environment.class)
final class ResetCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private ClientOptions client;

  @Parameters(paramLabel = "STREAM", description = "The stream's id.")
  private String stream;

  @Override
  public void run() {
    KafkaFailures.explaining(
        client.cluster(),
        cluster -> {
          try (Sender sender = new Sender(cluster, Partitioner.JAVA);
              Statuses statuses = new Statuses(cluster)) {
            // A stream that has only just begun gets its first status within moments.
            if (!sender.knows(stream)
                && !statuses.await(stream, Optional::isPresent, Statuses.MOMENT)) {
              throw Statuses.unknown(stream);
            }
            long before = statuses.accepted(stream);
            sender.forget(stream);
            sender.flush();
            boolean done =
                statuses.await(
                    stream,
                    status -> status.isEmpty() || status.get().path("accepted").asLong() < before,
                    Statuses.PATIENCE);
            spec.commandLine()
                .getErr()
                .println(done ? "Forgot '" + stream + "'." : "Sent. " + Statuses.NOT_YET);
          }
        });
  }
}
