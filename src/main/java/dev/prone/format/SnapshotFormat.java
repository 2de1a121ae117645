package dev.prone.format;

import dev.prone.forecast.Snapshot;
import dev.prone.support.Internal;
import java.util.List;

/** Input records to and from bytes. An instance remembers names, so keep one for each thread. */
@Internal
public final class SnapshotFormat {
  /** The snapshots in one record's value: at least one, or a {@code RejectedException}. */
  public List<Input> read(byte[] value) {
    throw new UnsupportedOperationException();
  }

  /** As one line of JSON, in the {@code time} and {@code values} form or as a pair. */
  public static byte[] json(Snapshot snapshot) {
    throw new UnsupportedOperationException();
  }

  /** As a record's value: JSON, or the binary form for a wide array. Reads back exactly. */
  public static byte[] record(Snapshot snapshot) {
    throw new UnsupportedOperationException();
  }
}
