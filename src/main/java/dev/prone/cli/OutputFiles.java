package dev.prone.cli;

import dev.prone.format.StateFormat;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Checks the files that a command is to write, before it does the work. */
final class OutputFiles {
  private OutputFiles() {}

  /** Refuses outputs that cannot be written, or that are one of the inputs or each other. */
  static void check(List<Path> outputs, List<Path> inputs) throws IOException {
    List<Path> taken = new ArrayList<>(inputs);
    for (Path output : outputs) {
      Path place = place(output);
      for (Path other : taken) {
        boolean bothExist = Files.isRegularFile(place) && Files.isRegularFile(other);
        if (bothExist
            ? Files.isSameFile(place, other)
            : !Files.exists(place) && place.equals(other)) {
          throw refusal(output, "this command already reads or writes that file");
        }
      }
      taken.add(place);
    }
  }

  /** A state replaces only another, so that a slip of the hand destroys no recording. */
  static void checkState(Path output, List<Path> inputs) throws IOException {
    check(List.of(output), inputs);
    if (Files.isRegularFile(output) && Files.size(output) > 0) {
      try (InputStream old = Files.newInputStream(output)) {
        if (!StateFormat.recognises(old.readNBytes(Long.BYTES))) {
          throw refusal(output, "it exists, and holds something other than a state");
        }
      }
    }
  }

  private static Path place(Path output) throws IOException {
    Path folder = output.toAbsolutePath().getParent();
    if (output.toString().equals("-")) {
      throw refusal(output, "standard output carries the summary");
    }
    if (folder == null || Files.isDirectory(output)) {
      throw refusal(output, "it is a folder");
    }
    if (!Files.isDirectory(folder)) {
      throw refusal(output, "there is no folder " + folder);
    }
    if (!Files.isWritable(Files.exists(output) ? output : folder)) {
      throw refusal(output, "permission is denied");
    }
    return folder.toRealPath().resolve(output.getFileName());
  }

  private static BadInputException refusal(Path output, String cause) {
    return new BadInputException(
        "Cannot write '" + output + "': " + cause + ". Name another file.");
  }
}
