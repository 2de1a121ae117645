package dev.prone.streams;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.streams.store.ChunkedStore;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The first stop of all that a task reads. It drops what was taken before, turns each key into a
 * stream's name, and answers claims. The name is empty where the record has to give it.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
final class Router extends ContextualProcessor<byte[], byte[], Object, Object> {
  private final Learners learners;
  private final InputProgress progress;
  private final SnapshotFormat format;
  private final String snapshots;
  private final String routed;
  private final String claims;
  private final Map<String, InputPosition> positions = new HashMap<>();
  private Publisher publisher;
  private HomeRegistry registry;

  Router(Learners learners, String prefix, InputProgress progress) {
    this.learners = learners;
    this.progress = progress;
    format = new SnapshotFormat(learners.configuration().records());
    snapshots = Topic.SNAPSHOTS.named(prefix);
    routed = Topic.ROUTED.named(prefix);
    claims = Topic.CLAIMS.named(prefix);
  }

  @Override
  public void init(ProcessorContext<Object, Object> context) {
    super.init(context);
    ChunkedStore store = ChunkedStore.of(context);
    publisher = new Publisher(context, learners, store, true);
    registry = new HomeRegistry(store, publisher);
    for (String topic : List.of(snapshots, routed, claims)) {
      TopicPartition partition = new TopicPartition(topic, context.taskId().partition());
      positions.put(topic, new InputPosition(partition, progress, store, publisher));
    }
    LearnerProcessor.whileIdle(context, now -> positions.values().forEach(InputPosition::update));
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata place = context().recordMetadata().orElseThrow();
    if (!Objects.requireNonNull(positions.get(place.topic())).advance(place.offset())) {
      return;
    }
    byte[] key = Objects.requireNonNullElse(record.key(), new byte[0]);
    String stream = new String(key, StandardCharsets.UTF_8);
    if (place.topic().equals(claims)) {
      registry.answer(stream, record.value());
      return;
    }
    if (place.topic().equals(snapshots)) {
      // Only what comes from another task may pass for that.
      record.headers().remove(Routed.HEADER).remove(Routed.SPLIT_HEADER);
    }
    if (stream.indexOf('\uFFFD') < 0
        || Arrays.equals(key, stream.getBytes(StandardCharsets.UTF_8))) {
      context().forward(record.withKey(stream), ServiceTopology.LEARNERS);
    } else if (namesItsStreams(record.value())) {
      context().forward(record.withKey(""), ServiceTopology.LEARNERS);
    } else {
      reject(key, record);
    }
  }

  /** OpenTelemetry's collector may key its records by a hash. */
  private boolean namesItsStreams(byte @Nullable [] value) {
    try {
      return value != null && format.read(value).stream().allMatch(input -> input.overrides(""));
    } catch (RejectedException unreadable) {
      return false;
    }
  }

  private void reject(byte[] key, Record<byte[], byte[]> record) {
    RejectedException why =
        new RejectedException(
            Reason.NO_STREAM, "The key is not UTF-8 text. Send the stream's name as a string.");
    learners.meters().count(why.reason());
    byte[] kept = Arrays.copyOf(key, Math.min(key.length, RecordOrigin.MAX_KEY_BYTES));
    RecordOrigin origin = RecordOrigin.of(context(), record.headers());
    context()
        .forward(
            origin.rejection(kept, record.value(), why, publisher.now()), ServiceTopology.OUTPUTS);
  }
}
