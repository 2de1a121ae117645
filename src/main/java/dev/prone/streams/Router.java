package dev.prone.streams;

import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.Input;
import dev.prone.format.SnapshotFormat;
import dev.prone.support.Limits;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Finds each input's stream. A keyed record goes straight to its learner. One with no key may be on
 * any partition, so it is sent round again under the name that it holds.
 */
final class Router extends ContextualProcessor<byte[], byte[], Object, Object> {
  private final SnapshotFormat format = new SnapshotFormat();
  private final Meters meters;

  Router(Meters meters) {
    this.meters = meters;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    byte[] key = record.key();
    try {
      if (key == null || key.length == 0) {
        routed(record).forEach(named -> context().forward(named, ServiceTopology.OUTPUTS));
      } else {
        context().forward(record.withKey(text(key)), ServiceTopology.LEARNERS);
      }
    } catch (RejectedException why) {
      meters.count(why.reason());
      byte[] kept =
          key == null ? null : Arrays.copyOf(key, Math.min(key.length, RecordOrigin.MAX_KEY_BYTES));
      long now = context().currentSystemTimeMs();
      context()
          .forward(
              RecordOrigin.of(record, context()).rejection(kept, record.value(), why, now),
              ServiceTopology.UNNAMED);
    }
  }

  private static String text(byte[] key) {
    String stream = new String(key, StandardCharsets.UTF_8);
    if (stream.indexOf('\uFFFD') >= 0
        && !Arrays.equals(key, stream.getBytes(StandardCharsets.UTF_8))) {
      throw new RejectedException(
          Reason.NO_STREAM, "The key is not UTF-8 text. Send the stream's name as a string.");
    }
    return stream;
  }

  private List<Record<String, Output>> routed(Record<byte[], byte[]> record) {
    byte[] value = record.value();
    if (value == null) {
      throw new RejectedException(
          Reason.NO_STREAM, "The tombstone has no key. Give the stream to forget as the key.");
    }
    List<Input> inputs = format.read(value);
    RecordOrigin origin = RecordOrigin.of(record, context());
    List<Record<String, Output>> routed = new ArrayList<>();
    for (Input input : inputs) {
      String stream = input.stream();
      if (stream == null || stream.isEmpty()) {
        throw new RejectedException(
            Reason.NO_STREAM,
            "The record has no key and names no stream. Give the stream's name as the key, or in a 'stream' field.");
      }
      byte[] single = inputs.size() == 1 ? value : SnapshotFormat.record(input.snapshot());
      if (single.length > Reorder.MAX_BYTES || stream.length() > Limits.NAME_LENGTH) {
        throw new RejectedException(
            Reason.TOO_LARGE,
            "With no key, a snapshot may have "
                + Reorder.MAX_BYTES
                + " bytes and a name of "
                + Limits.NAME_LENGTH
                + " characters. Give it a key.");
      }
      Headers headers = Reorder.ordered(origin.carriedBy(), time(input.snapshot()));
      routed.add(
          new Record<>(
              stream, new Output(Topic.ROUTED, single), context().currentSystemTimeMs(), headers));
    }
    return routed;
  }

  /** 0 keeps the order of arrival. Trajectories may share times, so they are not sorted. */
  private static double time(Snapshot snapshot) {
    Time time =
        snapshot instanceof Reading reading && reading.trajectory() == null ? reading.time() : null;
    return time == null ? 0 : time.value();
  }
}
