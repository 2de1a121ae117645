package dev.prone.web;

import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Tail;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The newest records of a topic, in a form fit to show. */
final class Recent<T> implements Tail.Reader, AutoCloseable {
  private static final int MOST = 1000;
  private static final Tail.Demand DEMAND =
      new Tail.Demand(Duration.ofMillis(400), MOST, Duration.ofSeconds(8));

  /** Newest first. */
  record Page<T>(int total, int offset, int limit, List<T> records) {}

  private record Entry<T>(long stamp, int partition, long offset, String key, T shown) {}

  private final Topic topic;
  private final Function<ConsumerRecord<String, byte[]>, T> form;
  private final Tail tail;
  private final NavigableSet<Entry<T>> entries =
      new TreeSet<>(
          Comparator.<Entry<T>>comparingLong(Entry::stamp)
              .thenComparingInt(Entry::partition)
              .thenComparingLong(Entry::offset)
              .reversed());

  Recent(Cluster cluster, Topic topic, Function<ConsumerRecord<String, byte[]>, T> form) {
    this.topic = topic;
    this.form = form;
    this.tail = new Tail(cluster, this);
  }

  Page<T> page(Query query) {
    Query.Paging paging = query.paging();
    if (!tail.catchUp(topic, DEMAND)) {
      throw Problem.catchingUp();
    }
    List<T> found = matching(query.search());
    return new Page<>(found.size(), paging.offset(), paging.limit(), paging.of(found));
  }

  private synchronized List<T> matching(Predicate<String> search) {
    return entries.stream().filter(entry -> search.test(entry.key())).map(Entry::shown).toList();
  }

  @Override
  public synchronized void read(ConsumerRecord<String, byte[]> record) {
    String key = record.key() == null ? "" : record.key();
    entries.add(
        new Entry<>(
            record.timestamp(), record.partition(), record.offset(), key, form.apply(record)));
    if (entries.size() > MOST) {
      entries.pollLast();
    }
  }

  @Override
  public synchronized void rewind() {
    entries.clear();
  }

  @Override
  public void close() {
    tail.close();
  }
}
