package dev.prone.recording;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.Input;
import dev.prone.format.Json;
import dev.prone.format.Numbers;
import dev.prone.format.SnapshotFormat;
import dev.prone.format.StateWords;
import dev.prone.format.Times;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a file of input records, each just as the service would, in one pass. */
final class RecordFile {
  private static final Set<String> UNDERSTOOD =
      Set.of(
          "time",
          "timestamp",
          "@timestamp",
          "Time",
          "Timestamp",
          "stream",
          "trajectory",
          "payload");

  private final ReadOptions options;
  private final Remarks remarks;
  private final Consumer<Input> sink;
  private SnapshotFormat format;
  private final ChannelFilter filter;
  private final OldestFirst oldestFirst;
  private final Parts parts;
  private final Repeats repeats = new Repeats();
  private boolean started;
  private long count;
  private List<String> lastChannels = List.of();

  RecordFile(ReadOptions options, Remarks remarks, Consumer<Input> sink) {
    this.options = options;
    this.remarks = remarks;
    this.sink = sink;
    format = new SnapshotFormat(options.timeColumn(), options.streamColumn());
    filter = new ChannelFilter(options.ignore(), options.missing());
    parts = new Parts(remarks, this::emit);
    oldestFirst = new OldestFirst(remarks, parts::add);
  }

  void readLines(Text text) throws IOException {
    try (oldestFirst) {
      RecordTexts.ofLines(text.once(this::pause), remarks, this::accept);
      finish();
    }
  }

  void readDocument(Text text) throws IOException {
    try (oldestFirst) {
      RecordTexts.ofDocument(text.once(this::pause), this::accept);
      finish();
    }
  }

  private void pause() throws IOException {
    oldestFirst.settle();
    parts.pause();
  }

  private void finish() throws IOException {
    oldestFirst.finish();
    parts.finish();
    if (repeats.areMany() && options.streamColumn() == null) {
      remarks.say(
          "Many of its times come more than once. If a key tells streams apart, name it with"
              + " --stream-column.");
    }
    filter.report(remarks);
    if (count == 1 && lastChannels.stream().anyMatch(name -> name.matches(".+\\.\\d+"))) {
      remarks.say(
          "It is one record, so it was read as one reading. If it is a table from pandas, save it"
              + " with to_csv, or with to_json(orient='records').");
    }
  }

  private void accept(byte[] record, long line) throws IOException {
    List<Input> inputs;
    try {
      inputs = format.read(record);
    } catch (RejectedException e) {
      remarks.reject(
          e.reason(),
          "Left out # record(s) as " + e.reason().label(),
          "line " + line,
          "" + e.getMessage());
      return;
    }
    if (!started) {
      started = true;
      if (checkFirst(inputs.get(0), record)) {
        accept(record, line);
        return;
      }
    }
    boolean oneStream = ReadOptions.NONE.equals(options.streamColumn());
    for (Input input : inputs) {
      oldestFirst.add(new Entry(oneStream ? new Input(null, input.snapshot()) : input, line));
    }
  }

  private void emit(Entry entry) {
    count++;
    lastChannels = entry.input().snapshot().channels();
    Time time = entry.time();
    if (time != null) {
      repeats.see(entry.series(), time.value());
    }
    Snapshot snapshot = filter.apply(entry.input().snapshot());
    if (snapshot == null) {
      remarks.tally("Left out # record(s) for missing values", "line " + entry.line(), "");
    } else {
      sink.accept(new Input(entry.input().stream(), snapshot));
    }
  }

  /** Whether it has found the time under an unusual key, so that the record must be read again. */
  private boolean checkFirst(Input first, byte[] record) throws IOException {
    String time = options.timeColumn();
    String stream = options.streamColumn();
    Time taken = first.snapshot() instanceof Reading reading ? reading.time() : null;
    boolean untimed = first.snapshot() instanceof Reading && taken == null;
    if (time != null && !time.equals(ReadOptions.NONE) && untimed) {
      throw new Refusal(
          "Its first record has no key %s. Check --time-column.", Remarks.quote(time));
    }
    if (stream != null && !stream.equals(ReadOptions.NONE) && first.stream() == null) {
      throw new Refusal(
          "Its first record has no key %s. Check --stream-column.", Remarks.quote(stream));
    }
    Map<String, String> scalars = scalars(record);
    String found = time == null && untimed ? timeKey(scalars) : null;
    if (found != null) {
      remarks.say(
          "Took %s as the time. If it is not, give --time-column none.", Remarks.quote(found));
      format = new SnapshotFormat(found, stream);
    }
    Arrays.asList(time, stream, found, first.stream() == null ? null : "name")
        .forEach(scalars::remove);
    scalars.keySet().removeAll(UNDERSTOOD);
    scalars.values().removeIf(text -> taken != null && taken.equals(Times.dated(text)));
    scalars.values().removeIf(text -> !Double.isNaN(Numbers.parse(text.strip())));
    scalars.values().removeIf(text -> !Double.isNaN(StateWords.parse(text)));
    if (!scalars.isEmpty()) {
      remarks.say(
          "Left out as text: %s. If one names the stream, give --stream-column.",
          Remarks.quote(scalars.keySet()));
    }
    return found != null;
  }

  private static @Nullable String timeKey(Map<String, String> scalars) {
    return scalars.entrySet().stream()
        .filter(
            field -> Vocabulary.TIME.has(field.getKey()) && Times.dated(field.getValue()) != null)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(null);
  }

  /** The texts and numbers at the top level of a JSON record. */
  private static Map<String, String> scalars(byte[] record) throws IOException {
    Map<String, String> scalars = new LinkedHashMap<>();
    if (record[0] != '{') {
      return scalars;
    }
    try (JsonParser json = Json.FACTORY.createParser(record)) {
      json.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
      json.nextToken();
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        JsonToken token = json.nextToken();
        if (token == JsonToken.VALUE_STRING || token.isNumeric()) {
          scalars.put(key, json.getText());
        }
        json.skipChildren();
      }
    }
    return scalars;
  }
}
