package dev.prone.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.streams.Topic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The newest records of a topic, in a form fit to show. */
record Recent(
    Readers readers, Topic topic, Function<ConsumerRecord<String, byte[]>, ObjectNode> form) {
  private static final int MOST = 1000;
  private static final Comparator<Entry> NEWEST_FIRST =
      Comparator.comparingLong(Entry::stamp).thenComparingLong(Entry::offset).reversed();

  /**
   * Newest first.
   *
   * @param complete false if older records were left out, or not searched
   */
  record Page(int total, int offset, int limit, boolean complete, List<ObjectNode> records) {}

  private record Entry(long stamp, long offset, ObjectNode shown) {}

  Page page(Query query) {
    Query.Paging paging = query.paging();
    List<Entry> found = new ArrayList<>();
    Consumer<ConsumerRecord<String, byte[]>> reader =
        record -> found.add(new Entry(record.timestamp(), record.offset(), form.apply(record)));
    boolean all = readers.use(topics -> topics.search(topic, query.search(), MOST, reader));
    List<ObjectNode> shown =
        found.stream().sorted(NEWEST_FIRST).limit(MOST).map(Entry::shown).toList();
    return new Page(
        shown.size(),
        paging.offset(),
        paging.limit(),
        all && shown.size() < MOST,
        paging.of(shown));
  }
}
