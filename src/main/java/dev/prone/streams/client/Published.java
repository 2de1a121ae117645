package dev.prone.streams.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.output.FieldParts;
import dev.prone.format.output.Json;
import dev.prone.streams.ModelParts;
import dev.prone.streams.Topic;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Looks up what the learners have published, from the output topics alone. Not thread-safe. */
public final class Published implements AutoCloseable {
  private static final int ATTEMPTS = 3;

  /** Records of other tasks, stamped up to this much later, may lie among the parts of a whole. */
  private static final long MAX_DISORDER_MILLIS = 60_000;

  private final Cluster cluster;
  private final PartitionReader<String> log;

  public Published(Cluster cluster) {
    this.cluster = cluster;
    this.log = PartitionReader.of(cluster);
  }

  /** Gives every stream's status records, oldest first, and null once it is forgotten. */
  public void statuses(BiConsumer<String, byte @Nullable []> reader) {
    log.partitions(Topic.STATUS).stream()
        .flatMap(log::read)
        .filter(record -> record.key() != null)
        .forEach(record -> reader.accept(record.key(), record.value()));
  }

  public Optional<byte[]> status(String stream) {
    return latest(Topic.STATUS, stream).map(ConsumerRecord::value);
  }

  /** Empty if compaction or retention has taken it. */
  public Optional<ConsumerRecord<String, byte[]>> recordAt(
      Topic topic, int partition, long offset) {
    return log.read(new TopicPartition(cluster.name(topic), partition), offset, offset + 1)
        .findFirst();
  }

  /** Of a compacted topic. Empty if the stream has none, or is forgotten. */
  public Optional<ConsumerRecord<String, byte[]>> latest(Topic topic, String stream) {
    return likeliestFirst(topic, stream)
        .flatMap(each -> last(each, record -> stream.equals(record.key()), Long.MAX_VALUE))
        .findFirst()
        .filter(record -> record.value() != null);
  }

  private Stream<ConsumerRecord<String, byte[]>> last(
      TopicPartition partition, Predicate<ConsumerRecord<String, byte[]>> wanted, long bytes) {
    return new Lookback(wanted, 1, bytes)
        .search(log, partition, log.start(partition), log.end(partition)).stream();
  }

  /**
   * A stream's last records between two timestamps, oldest first. It reads backwards through a
   * bounded stretch, so in a busy partition it may find fewer than there are.
   */
  public List<ConsumerRecord<String, byte[]>> newest(
      TopicPartition partition, String stream, long since, long until, int most) {
    long start = log.at(partition, since);
    long end = Math.min(log.at(partition, until), log.end(partition));
    return new Lookback(
            record -> stream.equals(record.key()) && record.value() != null,
            most,
            Lookback.STRETCH_BYTES)
        .search(log, partition, start, end);
  }

  /** Gives the reader some streams' last records, and returns whether it has searched them all. */
  public boolean search(
      Topic topic,
      Predicate<String> streams,
      int most,
      Consumer<ConsumerRecord<String, byte[]>> reader) {
    boolean complete = true;
    for (TopicPartition partition : log.partitions(topic)) {
      Lookback lookback =
          new Lookback(
              record -> streams.test(Objects.toString(record.key(), "")),
              most,
              Lookback.STRETCH_BYTES);
      lookback.search(log, partition, log.start(partition), log.end(partition)).forEach(reader);
      complete &= lookback.isComplete();
    }
    return complete;
  }

  /** By bisection, a stream's last record that passes a test, where those that do come first. */
  public Optional<byte[]> lastThat(
      TopicPartition partition, String stream, Predicate<byte[]> test) {
    byte[] last = null;
    for (long from = log.start(partition), to = log.end(partition); from < to; ) {
      long middle = from + (to - from) / 2;
      ConsumerRecord<String, byte[]> next =
          log.read(partition, middle, to)
              .filter(record -> stream.equals(record.key()))
              .findFirst()
              .orElse(null);
      if (next != null && test.test(next.value())) {
        last = next.value();
        from = next.offset() + 1;
      } else {
        to = middle;
      }
    }
    return Optional.ofNullable(last);
  }

  /** The message with which an input was rejected, if it was lately. */
  Optional<String> rejection(String stream, int partition, long offset) {
    Predicate<ConsumerRecord<String, byte[]>> itself =
        record ->
            stream.equals(record.key())
                && ("" + partition).equals(header(record, "partition"))
                && ("" + offset).equals(header(record, "offset"));
    return log.partitions(Topic.REJECTED).stream()
        .flatMap(each -> last(each, itself, Lookback.STRETCH_BYTES))
        .findFirst()
        .map(record -> header(record, "message"));
  }

  public static @Nullable String header(ConsumerRecord<?, ?> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null || header.value() == null
        ? null
        : new String(header.value(), StandardCharsets.UTF_8);
  }

  /** The forecast whose parts bear this timestamp, as one record. Empty if they are gone. */
  public Optional<byte[]> field(String stream, long stamp) {
    Supplier<Stream<byte[]>> parts =
        () ->
            stamped(likeliestFirst(Topic.FIELDS, stream), stamp, stream::equals)
                .map(ConsumerRecord::value);
    int count = parts.get().findFirst().map(part -> FieldParts.place(part).parts()).orElse(0);
    List<byte[]> found = parts.get().limit(count).toList();
    return count > 0 && found.size() == count
        ? Optional.of(FieldParts.join(found))
        : Optional.empty();
  }

  /** A stream's latest model record, whole, however many parts it took. */
  public Optional<byte[]> model(String stream) {
    return whole(Topic.MODELS, stream);
  }

  /** The model that the stream had before it last began afresh. */
  public Optional<byte[]> retiredModel(String stream) {
    return whole(Topic.RETIRED_MODELS, stream);
  }

  private Optional<byte[]> whole(Topic topic, String stream) {
    // Compaction may take a model's parts while they are read; its successor is then there.
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Optional<ConsumerRecord<String, byte[]>> latest = latest(topic, stream);
      Optional<byte[]> whole = latest.flatMap(record -> joined(topic, record));
      if (latest.isEmpty() || whole.isPresent()) {
        return whole;
      }
    }
    throw new IllegalStateException(
        "Parts of the model are missing from %s. Try again after its next refresh."
            .formatted(cluster.name(Topic.MODEL_PARTS)));
  }

  private Optional<byte[]> joined(Topic topic, ConsumerRecord<String, byte[]> record) {
    JsonNode head = Json.tree(record.value());
    if (!head.has(ModelParts.COUNT)) {
      return Optional.of(record.value());
    }
    List<String> keys =
        IntStream.range(0, head.get(ModelParts.COUNT).asInt())
            .mapToObj(
                part -> ModelParts.key(topic, record.key(), head.path("model").asLong(), part))
            .toList();
    List<ConsumerRecord<String, byte[]>> parts =
        stamped(log.partitions(Topic.MODEL_PARTS).stream(), record.timestamp(), keys::contains)
            .limit(keys.size())
            .sorted(Comparator.comparing(part -> keys.indexOf(part.key())))
            .toList();
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    parts.forEach(part -> whole.writeBytes(part.value()));
    return parts.size() == keys.size() ? Optional.of(whole.toByteArray()) : Optional.empty();
  }

  private Stream<ConsumerRecord<String, byte[]>> stamped(
      Stream<TopicPartition> partitions, long stamp, Predicate<String> keys) {
    return partitions
        .flatMap(
            each ->
                log.read(each, log.at(each, stamp), log.end(each))
                    .takeWhile(record -> record.timestamp() < stamp + MAX_DISORDER_MILLIS))
        .filter(
            record ->
                record.timestamp() == stamp && record.value() != null && keys.test(record.key()));
  }

  /** Where the key hashes to comes first; the others hold it only if the topic was grown. */
  private Stream<TopicPartition> likeliestFirst(Topic topic, String stream) {
    List<TopicPartition> partitions = new ArrayList<>(log.partitions(topic));
    int hash = Utils.toPositive(Utils.murmur2(stream.getBytes(StandardCharsets.UTF_8)));
    Collections.rotate(partitions, -hash);
    return partitions.stream();
  }

  @Override
  public void close() {
    log.close();
  }
}
