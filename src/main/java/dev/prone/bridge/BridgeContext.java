package dev.prone.bridge;

import dev.prone.format.input.RecordRules;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.streams.client.Cluster;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * What all ways in share.
 *
 * @param maxRate the readings a second that each of them may pass on
 */
public record BridgeContext(
    InputWriter writer, RecordRules rules, int maxRate, MeterRegistry registry) {
  public Cluster cluster() {
    return writer.cluster();
  }

  /** With the parser that the learners use. Keep one for each thread. */
  public SnapshotFormat format() {
    return new SnapshotFormat(rules);
  }
}
