package dev.prone.bridge.http;

import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.InputRecord;
import dev.prone.bridge.RefusedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.recording.Listener;
import dev.prone.recording.Recording;
import dev.prone.streams.ReplayTag;
import dev.prone.streams.client.Replay;
import dev.prone.support.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A posted file as input records. It is read through first, so that a bad one sends nothing. */
final class PostedFile {
  private static final int MAX_REMARKS = 100;

  /** The names of its streams are held, and for a while what each stream made of it. */
  private static final long MAX_STREAM_BYTES = Limits.HEAP / 16;

  private static final int BYTES_PER_STREAM = 250;

  private final BridgeContext context;
  private final Path file;
  private final long maxBytes;
  private final FileParameters given;
  private final ReplayTag tag;
  private final List<String> remarks = new ArrayList<>();
  private final Set<String> streams = new LinkedHashSet<>();
  private long streamBytes;
  private long readings;
  private long unreadable;

  PostedFile(BridgeContext context, Path file, long maxBytes, FileParameters given, ReplayTag tag) {
    this.context = context;
    this.file = file;
    this.maxBytes = maxBytes;
    this.given = given;
    this.tag = tag;
    read(true, this::survey);
  }

  private void survey(InputRecord record) {
    context.writer().addressed(record);
    readings++;
    streamBytes += streams.add(record.stream()) ? BYTES_PER_STREAM + record.stream().length() : 0;
    if (streamBytes > MAX_STREAM_BYTES) {
      throw RefusedException.tooLarge(
          "The file has more streams than this heap can follow, which is %s."
              .formatted(streams.size() - 1),
          "Send it in parts, or with 'prone replay'.");
    }
  }

  long readings() {
    return readings;
  }

  /** The rows that could not be read. */
  long unreadable() {
    return unreadable;
  }

  Set<String> streams() {
    return streams;
  }

  List<String> remarks() {
    return remarks;
  }

  void forEach(Consumer<InputRecord> sink) {
    read(false, sink);
  }

  private void read(boolean first, Consumer<InputRecord> sink) {
    Listener listener =
        new Listener() {
          @Override
          public void remark(String message) {
            if (first && remarks.size() < MAX_REMARKS) {
              remarks.add(message);
            }
          }

          @Override
          public void rejected(Reason reason) {
            unreadable += first ? 1 : 0;
          }
        };
    String usual = given.stream();
    String name = given.file();
    new Recording(name == null ? "The body" : name, given.options(), context.rules(), listener)
        .unpackingAtMost(maxBytes)
        .read(
            file,
            input -> {
              String stream = InputRecord.named(input.stream() == null ? usual : input.stream());
              sink.accept(
                  InputRecord.of(
                      stream,
                      given.isReplay()
                          ? Replay.placed(input.snapshot(), given.trajectory(), tag)
                          : input.snapshot()));
            });
  }
}
