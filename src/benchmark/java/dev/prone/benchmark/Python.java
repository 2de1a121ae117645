package dev.prone.benchmark;

import dev.prone.Launched;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a reference on one thread of OpenBLAS, with the kernels that it picks for the processor. */
final class Python {
  private Python() {}

  /** The number that one of the scripts prints. */
  static double number(Path scratch, String script, Object... arguments) {
    List<Object> words =
        new ArrayList<>(List.of("env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE"));
    words.addAll(List.of("OPENBLAS_NUM_THREADS=1", "/usr/bin/python3"));
    words.add(Path.of("src/benchmark/python", script).toAbsolutePath());
    words.addAll(List.of(arguments));
    try (Launched python = Launched.command(scratch, words.toArray())) {
      if (python.awaitExit() != 0) {
        throw new IllegalStateException(
            "Install python3-scipy and libopenblas0-pthread: " + python.output());
      }
      return Double.parseDouble(python.output().strip());
    }
  }
}
