package dev.prone.cli;

import dev.prone.support.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Checks the files that a command names before it starts anything slow. */
final class Recordings {
  private Recordings() {}

  static void requireReadable(String file) {
    if (!file.equals("-")
        && (!Files.isReadable(Path.of(file)) || Files.isDirectory(Path.of(file)))) {
      throw new BadInputException(
          "Cannot read '" + file + "'. Give the path of a file, or - for standard input.");
    }
  }
}
