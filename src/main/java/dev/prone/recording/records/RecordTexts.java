package dev.prone.recording.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.format.output.Json;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.recording.file.Lines;
import dev.prone.support.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;

/** Cuts a text into input records. */
final class RecordTexts {
  /** Takes each record, with the line on which it starts. */
  interface Sink {
    void accept(byte[] record, long line) throws IOException;
  }

  private static final JsonFactory DOCUMENTS =
      Json.FACTORY
          .rebuild()
          .streamReadConstraints(
              Json.FACTORY
                  .streamReadConstraints()
                  .rebuild()
                  .maxStringLength(Limits.HELD_BYTES)
                  .build())
          .build();

  private RecordTexts() {}

  static void ofLines(Reader text, Remarks remarks, Sink sink) throws IOException {
    try (Lines lines = new Lines(text, Limits.HELD_BYTES, remarks)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (Lines.isComment(line)) {
          remarks.tally(
              "Passed over # comment line(s)", "line " + lines.number(), Remarks.quote(line));
        } else if (!line.isBlank()) {
          String record = line.endsWith("},") ? line.substring(0, line.length() - 1) : line;
          sink.accept(record.getBytes(UTF_8), lines.number());
        }
      }
    }
  }

  static void ofDocument(Reader text, Sink sink) throws IOException {
    PushbackReader unmarked = new PushbackReader(text);
    int opening = unmarked.read();
    if (opening != '\uFEFF') {
      unmarked.unread(opening);
    }
    try (JsonParser json = DOCUMENTS.createParser(unmarked)) {
      json.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
      json.enable(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature());
      json.enable(JsonReadFeature.ALLOW_TRAILING_COMMA.mappedFeature());
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
          long line = json.currentTokenLocation().getLineNr();
          byte[] value = copyValue(json);
          JsonStreamContext around = json.getParsingContext();
          boolean first = around.inArray() && around.getCurrentIndex() == 0;
          sink.accept(first && SnapshotFormat.opensPack(value) ? pack(value, json) : value, line);
        }
      }
    } catch (StreamConstraintsException e) {
      throw new Refusal(
          "Its JSON is past a limit: %s. Write simpler records.",
          e.getOriginalMessage().replaceAll(", from `[^`]*`", ""));
    } catch (JsonProcessingException e) {
      throw new Refusal(
          "Its JSON breaks off%s: %s. Mend it, or write one record to a line.",
          e.getLocation() == null ? "" : " on line " + e.getLocation().getLineNr(),
          Remarks.quote(e.getOriginalMessage()));
    }
  }

  /** The whole array, whose items build on each other, from its first item on. */
  private static byte[] pack(byte[] first, JsonParser json) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write('[');
    bytes.write(first);
    while (json.nextToken() != JsonToken.END_ARRAY) {
      bytes.write(',');
      bytes.write(copyValue(json));
      checkSize(bytes);
    }
    bytes.write(']');
    return bytes.toByteArray();
  }

  private static void checkSize(ByteArrayOutputStream record) {
    if (record.size() > Limits.HELD_BYTES) {
      throw new Refusal(
          "A record is over %s bytes. Write one reading to a line.", Limits.HELD_BYTES);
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
        checkSize(bytes);
      } while (!copy.getOutputContext().inRoot() && json.nextToken() != null);
    }
    return bytes.toByteArray();
  }
}
