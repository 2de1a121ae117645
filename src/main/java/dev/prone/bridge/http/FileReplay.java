package dev.prone.bridge.http;

import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.Forwarder;
import dev.prone.bridge.InputWriter;
import dev.prone.bridge.RefusedException;
import dev.prone.streams.ReplayTag;
import dev.prone.streams.Topic;
import dev.prone.streams.client.ExistingStreams;
import dev.prone.streams.client.IfExists;
import dev.prone.streams.client.Polling;
import dev.prone.streams.client.ReplayCounts;
import dev.prone.streams.client.ReplayProgress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Sends one posted file to the input topic, and follows it until it is learned. */
final class FileReplay implements AutoCloseable {
  private static final int MAX_CHUNK_BYTES = 1 << 20;
  private static final int MAX_CHUNK_READINGS = 500;

  /** A file may itself fill a small broker, which has room again as the learner catches up. */
  private static final Duration ROOM_PATIENCE = Duration.ofSeconds(20);

  private final BridgeContext context;
  private final InputWriter writer;
  private final Forwarder forwarder;
  private final FileParameters given;
  private final FileProgress progress;
  private final ReplayTag tag = ReplayTag.random();
  private final List<ProducerRecord<String, byte[]>> chunk = new ArrayList<>();
  private @Nullable ReplayProgress learning;
  private long chunkBytes;
  private long sent;

  FileReplay(
      BridgeContext context, Forwarder forwarder, FileParameters given, FileProgress progress) {
    this.context = context;
    this.writer = context.writer();
    this.forwarder = forwarder;
    this.given = given;
    this.progress = progress;
  }

  /** Returns once Kafka has it all. */
  Receipt send(Path path, long maxBytes) {
    PostedFile file = new PostedFile(context, path, maxBytes, given, tag);
    List<ProducerRecord<String, byte[]>> tombstones = makeWayFor(file);
    Receipt whole =
        new Receipt(
            file.readings(),
            file.streams().stream().limit(Receipt.MAX_STREAMS).toList(),
            file.remarks(),
            given.isReplay() ? tag.id() : null,
            null);
    progress.advanced(0, whole);
    writer.deliver(tombstones.stream());
    if (given.isReplay()) {
      learning = new ReplayProgress(context.cluster(), tag);
      learning.noteUnreadable(file.unreadable());
    }
    // The files together owe half a second at most, so that other senders are not refused
    // meanwhile.
    int chunkReadings =
        Math.min(MAX_CHUNK_READINGS, context.maxRate() / (2 * HttpBridge.MAX_FILES));
    file.forEach(
        record -> {
          chunk.add(tagged(writer.addressed(record), given.isReplay() ? tag : null));
          chunkBytes += record.value().length;
          if (chunk.size() >= chunkReadings || chunkBytes >= MAX_CHUNK_BYTES) {
            sendChunk(whole);
          }
        });
    sendChunk(whole);
    return whole;
  }

  /** What must go before the file, to replace its streams or an earlier replay. */
  private List<ProducerRecord<String, byte[]>> makeWayFor(PostedFile file) {
    ReplayTag earlier = given.replaces();
    IfExists choice = given.ifExists();
    List<ProducerRecord<String, byte[]>> tombstones = new ArrayList<>();
    if (earlier != null || choice == IfExists.REFUSE) {
      ExistingStreams existing =
          ExistingStreams.find(context.cluster(), file.streams()::contains, earlier);
      if (choice == IfExists.REFUSE && !existing.joined().isEmpty()) {
        throw new RefusedException(
            RefusedException.Kind.CONFLICT,
            existing.describe(),
            "Give existing=join or existing=replace, or another stream.");
      }
      if (choice != IfExists.REPLACE) {
        existing.describeKept().ifPresent(file.remarks()::add);
      }
      // The file's own too, in case the earlier replay is still on its way to them.
      Stream.concat(existing.replaceable().stream(), file.streams().stream())
          .filter(stream -> earlier != null)
          .distinct()
          .forEach(stream -> tombstones.add(tagged(tombstone(stream), earlier)));
    }
    if (choice == IfExists.REPLACE) {
      file.streams().forEach(stream -> tombstones.add(tombstone(stream)));
    }
    return tombstones;
  }

  private ProducerRecord<String, byte[]> tombstone(String stream) {
    return new ProducerRecord<>(context.cluster().name(Topic.SNAPSHOTS), stream, null);
  }

  private static ProducerRecord<String, byte[]> tagged(
      ProducerRecord<String, byte[]> record, @Nullable ReplayTag tag) {
    if (tag != null) {
      tag.addTo(record.headers());
    }
    return record;
  }

  private void sendChunk(Receipt whole) {
    forwarder.pace(chunk.size());
    Polling.until(() -> context.cluster().noRoom().isEmpty(), ROOM_PATIENCE);
    forwarder.write(chunk);
    sent += chunk.size();
    progress.advanced(sent, whole);
    if (learning != null) {
      learning.noteSent(chunk.size());
      progress.learned(learning.counts());
    }
    chunk.clear();
    chunkBytes = 0;
  }

  /** The receipt of {@link #send}, with what the learners made of a replay. */
  Receipt awaitLearned(Receipt whole) {
    if (learning == null) {
      return whole;
    }
    // One who hears nothing meanwhile, or a proxy, would not wait long.
    ReplayCounts counts = learning.await(progress != FileProgress.UNHEARD, progress::learned);
    List<String> remarks = new ArrayList<>(whole.remarks());
    learning.firstRejection().ifPresent(why -> remarks.add("The first to be rejected: " + why));
    return new Receipt(whole.readings(), whole.streams(), remarks, whole.replay(), counts);
  }

  @Override
  public void close() {
    if (learning != null) {
      learning.close();
    }
  }
}
