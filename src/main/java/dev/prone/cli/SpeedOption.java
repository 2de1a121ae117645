package dev.prone.cli;

import dev.prone.streams.client.Replay;
import dev.prone.support.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of the commands that replay recordings. */
final class SpeedOption {
  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description =
          "How much faster than the recording's own clock: 1 is real time (default: replay as fast as possible, demo at a pace to watch).")
  private @Nullable Double factor;

  void check() {
    if (factor != null && !(factor > 0)) {
      throw new BadInputException("--speed is " + factor + "; give a positive factor, such as 60.");
    }
  }

  /** The pace for one file, with these seconds between snapshots unless a speed was given. */
  Replay.Pace pace(double otherwise) {
    return factor == null ? snapshot -> otherwise : Replay.speed(factor);
  }
}
