package dev.prone.cli;

import dev.prone.forecast.Snapshot;
import java.io.PrintWriter;
import java.util.function.BiConsumer;

/** The options of every command that reads recordings. */
final class FileOptions {
  /**
   * Hands each snapshot of a file to {@code sink} with its stream's id, in order, under a progress
   * bar. Remarks on how the file was read go to {@code err}.
   *
   * @param file a path, or - for standard input
   */
  void read(String file, PrintWriter err, BiConsumer<String, Snapshot> sink) {
    err.println("Reading " + file);
    throw new UnsupportedOperationException();
  }
}
