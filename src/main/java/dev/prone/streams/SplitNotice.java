package dev.prone.streams;

import dev.prone.format.Json;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;

/** The record by which {@link SplitDetector} tells one task whether its stream is split. */
final class SplitNotice {
  private static final String HEADER = "prone-notice";

  private SplitNotice() {}

  static Record<String, Output> of(String stream, long partition, boolean split, long now) {
    byte[] notice =
        Json.object(
            json -> {
              json.writeNumberField("partition", partition);
              json.writeBooleanField("split", split);
            });
    return new Record<>(
        stream,
        new Output(Topic.ROUTED, notice),
        now,
        new RecordHeaders().add(HEADER, new byte[0]));
  }

  /** The partition that a notice is for, or none while the topic lacks it. */
  static Set<Integer> addressee(Output notice, int partitions) {
    int partition = Json.tree(Objects.requireNonNull(notice.value())).path("partition").asInt();
    return partition < partitions ? Set.of(partition) : Set.of();
  }

  static boolean isOne(Record<String, byte[]> record) {
    return record.headers().lastHeader(HEADER) != null;
  }

  static boolean saysSplit(byte[] notice) {
    return Json.tree(notice).path("split").asBoolean();
  }
}
