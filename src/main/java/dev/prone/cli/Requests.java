package dev.prone.cli;

import dev.prone.support.BadInputException;
import java.time.Duration;

/** What the commands that ask something of the learner have in common. */
final class Requests {
  static final Duration PATIENCE = Duration.ofSeconds(15);
  static final String NOT_YET =
      "Sent. The learner has not got to it yet: it is behind, or not running.";

  private Requests() {}

  static BadInputException unknown(String stream) {
    return new BadInputException(
        "There is no stream '"
            + stream
            + "'. 'prone inspect' lists the streams, and the dashboard's Rejected page the inputs that were refused.");
  }
}
