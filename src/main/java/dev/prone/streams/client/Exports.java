package dev.prone.streams.client;

import dev.prone.forecast.Learner;
import dev.prone.streams.Topic;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import dev.prone.streams.store.DurableLearner;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.BytesDeserializer;
import org.apache.kafka.common.utils.Bytes;

/** Reads a stream's learner out of the changelog, with no help from a running service. */
public final class Exports {
  private Exports() {}

  /**
   * As last committed. Of a stream that an earlier release learned twice, the half that saw more.
   */
  public static Optional<Learner> learner(Cluster cluster, String stream) {
    return learner(cluster, stream, partition -> true);
  }

  /** The same, where only these partitions are searched. */
  public static Optional<Learner> learner(Cluster cluster, String stream, IntPredicate partitions) {
    try (PartitionReader<Bytes> log = new PartitionReader<>(cluster, new BytesDeserializer())) {
      return log.partitions(Topic.CHANGELOG).stream()
          .filter(each -> partitions.test(each.partition()))
          .flatMap(each -> recover(log.read(each), stream).stream())
          .max(Comparator.comparingLong(Learner::accepted));
    }
  }

  private static Optional<Learner> recover(
      Stream<ConsumerRecord<Bytes, byte[]>> log, String stream) {
    Map<Bytes, byte[]> stored = new HashMap<>();
    log.filter(record -> Kind.CHECKPOINT.holds(record.key()) || Kind.JOURNAL.holds(record.key()))
        .filter(record -> ChunkedStore.stream(record.key()).equals(stream))
        .forEach(record -> stored.put(record.key(), record.value()));
    return DurableLearner.recover(new ChunkedStore(stored::get, stored::put), stream)
        .map(DurableLearner::learner);
  }
}
