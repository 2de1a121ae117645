package dev.prone.cli;

import dev.prone.streams.client.Topics;
import dev.prone.support.BadInputException;
import picocli.CommandLine.Option;

/** The option of the commands that create the topics. */
final class PartitionsOption {
  private static final int MOST = 10_000;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Partitions for each topic that has to be created: at most this many threads can share the work (default: "
              + Topics.DEFAULT_PARTITIONS
              + ").")
  private int count = Topics.DEFAULT_PARTITIONS;

  int count() {
    if (count < 1 || count > MOST) {
      throw new BadInputException(
          "--partitions is " + count + "; give a number from 1 to " + MOST + ".");
    }
    return count;
  }
}
