package dev.prone.streams;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The records by which one task hands another an input, or tells it a stream's home. A value begins
 * with the partition that it is for, and the time by which Kafka Streams orders it there.
 */
final class Routed {
  /** For the partition that the stream's name hashes to. */
  static final int BY_NAME = -1;

  /** Holds the number of a piece and their count, or nothing in a {@link Notice}. */
  static final String HEADER = "prone-routed";

  /** What release 0.2.0 sent to each half of a stream that it learned twice. */
  static final String SPLIT_HEADER = "prone-notice";

  private static final int PREFIX_BYTES = Integer.BYTES + Long.BYTES;

  /**
   * Where a stream lives.
   *
   * @param home {@link #BY_NAME} once it is forgotten
   * @param claim the number of the claim that this answers
   */
  record Notice(int home, long claim) {}

  private Routed() {}

  /**
   * For inputs that name their streams, or a {@code RejectedException} for them all.
   *
   * @param alone whether the record can go as it is
   */
  static List<Record<String, Output>> byName(
      Arrival whole, List<Input> inputs, boolean alone, long now) {
    Map<String, List<Input>> byStream = new LinkedHashMap<>();
    for (Input input : inputs) {
      String stream = input.stream();
      if (stream == null || stream.isEmpty()) {
        throw new RejectedException(
            Reason.NO_STREAM,
            "The record has no key and names no stream. Give the stream's name as the key, or in a 'stream' field.");
      }
      Arrival.requireName(stream);
      byStream.computeIfAbsent(stream, name -> new ArrayList<>()).add(input);
    }

    RecordOrigin origin = whole.origin().unkeyed();
    List<Record<String, Output>> routed = new ArrayList<>();
    byStream.forEach(
        (stream, own) -> {
          for (Snapshot snapshot : SnapshotFormat.snapshots(own)) {
            byte[] value = alone ? whole.value() : SnapshotFormat.record(snapshot);
            Arrival named = new Arrival(stream, value, origin, null, false, whole.sentAt());
            routed.addAll(input(named, BY_NAME, now));
          }
        });
    return routed;
  }

  /** In pieces that any broker takes. They are stamped now, or retention could delete them. */
  static List<Record<String, Output>> input(Arrival arrival, int partition, long now) {
    List<byte[]> chunks = ChunkedStore.chunks(arrival.write());
    List<Record<String, Output>> pieces = new ArrayList<>();
    for (byte[] chunk : chunks) {
      ByteBuffer value = value(partition, arrival.sentAt(), chunk.length).put(chunk);
      ByteBuffer place = ByteBuffer.allocate(3 * Integer.BYTES);
      place.putInt(pieces.size()).putInt(chunks.size()).putInt(arrival.origin().hashCode());
      pieces.add(record(arrival.stream(), value, place.array(), now));
    }
    return pieces;
  }

  static Record<String, Output> notice(String stream, int partition, Notice notice, long now) {
    ByteBuffer value = value(partition, 0, Integer.BYTES + Long.BYTES);
    value.putInt(notice.home()).putLong(notice.claim());
    return record(stream, value, new byte[0], now);
  }

  private static ByteBuffer value(int partition, long time, int length) {
    return ByteBuffer.allocate(PREFIX_BYTES + length).putInt(partition).putLong(time);
  }

  @SuppressWarnings("ByteBufferBackingArray") // It comes from value, and so has its whole array.
  private static Record<String, Output> record(
      String stream, ByteBuffer value, byte[] place, long now) {
    return new Record<>(
        stream,
        new Output(Topic.ROUTED, value.array()),
        now,
        new RecordHeaders().add(HEADER, place));
  }

  static Optional<Set<Integer>> partition(Output routed) {
    int partition = ByteBuffer.wrap(routed.value()).getInt();
    return partition == BY_NAME ? Optional.empty() : Optional.of(Set.of(partition));
  }

  /** When the input was first sent, so that it keeps its place among those that came directly. */
  static long time(ConsumerRecord<Object, Object> record) {
    return record.headers().lastHeader(HEADER) != null && record.value() instanceof byte[] value
        ? ByteBuffer.wrap(value).getLong(Integer.BYTES)
        : Math.max(0, record.timestamp());
  }

  static Notice notice(byte[] value) {
    ByteBuffer bytes = ByteBuffer.wrap(value).position(PREFIX_BYTES);
    return new Notice(bytes.getInt(), bytes.getLong());
  }

  /** The input as {@link Arrival#write} gave it, or null until its last piece has come. */
  static byte @Nullable [] input(ChunkedStore store, String stream, byte[] header, byte[] value) {
    ByteBuffer place = ByteBuffer.wrap(header);
    int piece = place.getInt();
    int count = place.getInt();
    // Pieces from several partitions may come mixed.
    long first = (long) place.getInt() << Integer.SIZE;
    byte[] bytes = Arrays.copyOfRange(value, PREFIX_BYTES, value.length);
    if (piece + 1 < count) {
      store.put(Kind.PIECE, stream, first + piece, bytes);
      return null;
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream(bytes.length);
    for (int earlier = 0; earlier < piece; earlier++) {
      Optional.ofNullable(store.get(Kind.PIECE, stream, first + earlier))
          .ifPresent(whole::writeBytes);
      store.delete(Kind.PIECE, stream, first + earlier);
    }
    whole.writeBytes(bytes);
    return whole.toByteArray();
  }
}
