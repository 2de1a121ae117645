package dev.prone.web;

import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Published;
import dev.prone.support.Limits;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** All that reads the output topics. None of it touches Kafka until it is asked something. */
record Sources(
    Cluster cluster,
    Readers readers,
    Directory directory,
    Subscriptions subscriptions,
    IncidentList incidents)
    implements AutoCloseable {
  private static final int HEAP_PER_DIRECTORY = 8;

  static Sources of(Cluster cluster) {
    Readers readers = new Readers(cluster);
    Directory directory = new Directory(cluster, readers, Limits.HEAP / HEAP_PER_DIRECTORY);
    return new Sources(
        cluster, readers, directory, new Subscriptions(cluster), new IncidentList(cluster));
  }

  ConsumerRecord<String, byte[]> status(String stream) {
    return directory.status(stream).orElseThrow(() -> Problem.unknownStream(stream));
  }

  <T> T lookUp(Function<Published, T> reading) {
    return readers.use(reading);
  }

  /** The output topics are partitioned alike, so a stream's records are where its status is. */
  TopicPartition beside(ConsumerRecord<String, byte[]> status, Topic topic) {
    return new TopicPartition(cluster.name(topic), status.partition());
  }

  /** The last records of a status's stream between two timestamps, oldest first. */
  List<ConsumerRecord<String, byte[]>> newest(
      ConsumerRecord<String, byte[]> status, Topic topic, long since, long until, int most) {
    return lookUp(topics -> topics.newest(beside(status, topic), status.key(), since, until, most));
  }

  @Override
  public void close() {
    subscriptions.close();
    incidents.close();
    directory.close();
    readers.close();
  }
}
