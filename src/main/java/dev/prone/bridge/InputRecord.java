package dev.prone.bridge;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A record for the input topic, with its stream as its key. */
public record InputRecord(String stream, byte[] value) {
  private static final int MAX_BATCH = 100_000;

  /** A batch is held whole, and a few bytes of it can take hundreds in the heap. */
  public static void requireBatchOf(int readings) {
    if (readings > MAX_BATCH) {
      throw RefusedException.tooLarge(
          "The request has more than " + MAX_BATCH + " readings.", "Send smaller batches.");
    }
  }

  public static InputRecord of(String stream, Snapshot snapshot) {
    return new InputRecord(stream, SnapshotFormat.record(snapshot));
  }

  /**
   * A record for each reading, with the parts of one joined. A stream's senders are merged by time.
   * Each keeps its own order, which may show a clock that was set back, unless it runs backwards.
   */
  public static List<InputRecord> of(List<Input> inputs) {
    Map<String, List<Input>> byStream = new LinkedHashMap<>();
    for (Input input : inputs) {
      byStream.computeIfAbsent(named(input.stream()), id -> new ArrayList<>()).add(input);
    }
    List<InputRecord> records = new ArrayList<>();
    byStream.forEach(
        (stream, own) -> {
          boolean dated = own.stream().allMatch(input -> isDated(input.snapshot()));
          SnapshotFormat.snapshots(dated ? merged(own) : own)
              .forEach(snapshot -> records.add(of(stream, snapshot)));
        });
    return records;
  }

  public static String named(@Nullable String stream) {
    if (stream == null) {
      throw RefusedException.badInput(
          "The readings name no stream.", "Add ?stream=ID to the address.");
    }
    return stream;
  }

  private static List<Input> merged(List<Input> inputs) {
    Map<List<String>, List<Input>> bySender = new LinkedHashMap<>();
    for (Input input : inputs) {
      bySender
          .computeIfAbsent(input.snapshot().channels(), channels -> new ArrayList<>())
          .add(input);
    }
    record Ranked(Instant latest, Input input) {}
    List<Ranked> ranked = new ArrayList<>();
    for (List<Input> sent : bySender.values()) {
      if (IntStream.range(1, sent.size())
          .allMatch(i -> instant(sent.get(i)).isBefore(instant(sent.get(i - 1))))) {
        Collections.reverse(sent);
      }
      Instant latest = Instant.MIN;
      for (Input input : sent) {
        latest = instant(input).isAfter(latest) ? instant(input) : latest;
        ranked.add(new Ranked(latest, input));
      }
    }
    return ranked.stream().sorted(Comparator.comparing(Ranked::latest)).map(Ranked::input).toList();
  }

  private static Instant instant(Input dated) {
    return ((Time.Dated) Objects.requireNonNull(dated.snapshot().time())).instant();
  }

  /** Trajectories may share times, so they keep the order in which they came. */
  private static boolean isDated(Snapshot snapshot) {
    return snapshot instanceof Reading reading
        && reading.time() instanceof Time.Dated
        && reading.trajectory() == null;
  }
}
