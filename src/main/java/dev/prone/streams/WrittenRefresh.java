package dev.prone.streams;

import dev.prone.forecast.Diagnostics;
import dev.prone.format.ModelFormat;
import dev.prone.format.output.RecordFormat;
import org.jspecify.annotations.Nullable;

/** Diagnostics with their record, and perhaps with their model's. */
record WrittenRefresh(Diagnostics diagnostics, byte[] record, @Nullable ModelParts model) {
  static WrittenRefresh whole(String stream, Diagnostics diagnostics) {
    return new WrittenRefresh(
        diagnostics,
        RecordFormat.diagnostics(stream, diagnostics),
        ModelParts.of(stream, diagnostics.model()));
  }

  /** A larger model waits for a pause: sending it at every refresh would flood the broker. */
  static WrittenRefresh ifSmall(String stream, Diagnostics diagnostics) {
    return ModelFormat.mostBytes(stream, diagnostics.model()) <= RecordFormat.MAX_BYTES
        ? whole(stream, diagnostics)
        : new WrittenRefresh(diagnostics, RecordFormat.diagnostics(stream, diagnostics), null);
  }
}
