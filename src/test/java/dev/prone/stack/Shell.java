package dev.prone.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.Launched;
import java.nio.file.Path;

/** Runs the tools around PRONE. */
final class Shell {
  private Shell() {}

  /** What a command prints. It must succeed. */
  static String run(Path folder, Object... words) {
    try (Launched command = Launched.command(folder, words)) {
      int status = command.awaitExit();
      assertThat(status).as("%s printed: %s", words[0], command.output()).isZero();
      return command.output();
    }
  }
}
