package dev.prone.cli;

import dev.prone.forecast.shared.SettingChecks;
import dev.prone.streams.client.Topics;
import picocli.CommandLine.Option;

/** The option of the commands that create the topics. */
final class PartitionsOption {
  private static final int MOST = 10_000;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Partitions of each new topic, and so the most threads (default: ${DEFAULT-VALUE}).")
  private int count = Topics.DEFAULT_PARTITIONS;

  int count() {
    return SettingChecks.within("--partitions", count, 1, MOST);
  }
}
