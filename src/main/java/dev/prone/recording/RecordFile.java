package dev.prone.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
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
import dev.prone.format.Times;
import dev.prone.support.Limits;
import java.io.ByteArrayOutputStream;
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
  private boolean started;
  private long count;
  private List<String> lastChannels = List.of();

  RecordFile(ReadOptions options, Remarks remarks, Consumer<Input> sink) {
    this.options = options;
    this.remarks = remarks;
    this.sink = sink;
    format = new SnapshotFormat(options.timeColumn(), options.streamColumn());
    filter = new ChannelFilter(options.ignore(), options.missing());
  }

  void readLines(Text text) throws IOException {
    try (Lines lines = new Lines(text.once(), remarks)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (Lines.isComment(line)) {
          remarks.tally(
              "Passed over # comment line(s)", "line " + lines.number(), Remarks.quote(line));
        } else if (!line.isBlank()) {
          String record = line.endsWith("},") ? line.substring(0, line.length() - 1) : line;
          accept(record.getBytes(UTF_8), lines.number());
        }
      }
    }
    finish();
  }

  void readDocument(Text text) throws IOException {
    try (JsonParser json = Json.FACTORY.createParser(text.once())) {
      json.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
      json.enable(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature());
      json.enable(JsonReadFeature.ALLOW_TRAILING_COMMA.mappedFeature());
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
          long line = json.currentTokenLocation().getLineNr();
          accept(copyValue(json), line);
        }
      }
    } catch (JsonProcessingException e) {
      throw new Refusal(
          "Its JSON breaks off%s: %s. Mend it, or write one record to a line.",
          e.getLocation() == null ? "" : " on line " + e.getLocation().getLineNr(),
          Remarks.quote(e.getOriginalMessage()));
    }
    finish();
  }

  private void finish() {
    filter.report(remarks);
    if (count == 1 && lastChannels.stream().anyMatch(name -> name.matches(".+\\.\\d+"))) {
      remarks.say(
          "It is one record, so it was read as one reading. If it is a table from pandas, save it"
              + " with to_csv, or with to_json(orient='records').");
    }
  }

  /** Numbers are copied as text, since a time may have more digits than a double. */
  private static byte[] copyValue(JsonParser json) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator copy = Json.FACTORY.createGenerator(bytes)) {
      do {
        if (json.currentToken().isNumeric()) {
          copy.writeNumber(json.getText());
        } else {
          copy.copyCurrentEvent(json);
        }
        if (bytes.size() > Limits.RECORD_BYTES) {
          throw new Refusal(
              "A record is over %s bytes. Write one reading to a line.", Limits.RECORD_BYTES);
        }
      } while (!copy.getOutputContext().inRoot() && json.nextToken() != null);
    }
    return bytes.toByteArray();
  }

  private void accept(byte[] record, long line) throws IOException {
    List<Input> inputs;
    try {
      inputs = format.read(record);
    } catch (RejectedException e) {
      remarks.tally(
          "Left out # record(s) as " + e.reason().label(), "line " + line, "" + e.getMessage());
      return;
    }
    if (!started) {
      started = true;
      if (checkFirst(inputs.get(0), record)) {
        accept(record, line);
        return;
      }
    }
    for (Input input : inputs) {
      count++;
      lastChannels = input.snapshot().channels();
      Snapshot snapshot = filter.apply(input.snapshot());
      if (snapshot == null) {
        remarks.tally("Left out # record(s) for missing values", "line " + line, "");
      } else {
        sink.accept(
            new Input(
                ReadOptions.NONE.equals(options.streamColumn()) ? null : input.stream(), snapshot));
      }
    }
  }

  /** Whether it has found the time under an unusual key, so that the record must be read again. */
  private boolean checkFirst(Input first, byte[] record) throws IOException {
    String time = options.timeColumn();
    String stream = options.streamColumn();
    boolean untimed = first.snapshot() instanceof Reading reading && reading.time() == null;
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
    scalars.values().removeIf(text -> !Double.isNaN(Numbers.parse(text.strip())));
    if (!scalars.isEmpty()) {
      remarks.say(
          "Left out as text: %s. If one names the stream, give --stream-column.",
          Remarks.quote(scalars.keySet()));
    }
    return found != null;
  }

  private static @Nullable String timeKey(Map<String, String> scalars) {
    return scalars.entrySet().stream()
        .filter(field -> Vocabulary.TIME.has(field.getKey()) && isDated(field.getValue()))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(null);
  }

  private static boolean isDated(String text) {
    try {
      return Times.parse(text) instanceof Time.Dated;
    } catch (RejectedException e) {
      return false;
    }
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
