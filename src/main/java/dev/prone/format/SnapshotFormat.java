package dev.prone.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Input records to and from bytes. An instance remembers names, so keep one for each thread. */
@Internal
public final class SnapshotFormat {
  /** A reading this wide takes no more parts, since each join copies it. */
  private static final int MAX_JOINED = 1000;

  private final JsonContext context;
  private final Values fields;
  private boolean inEnvelope;

  public SnapshotFormat() {
    this(null, null);
  }

  /** Takes the time and the stream of JSON records from these keys, in place of the usual ones. */
  public SnapshotFormat(@Nullable String timeKey, @Nullable String streamKey) {
    ChannelLists lists = new ChannelLists();
    context = JsonContext.of(timeKey, streamKey, lists, this::readEmbedded);
    fields = new Values(lists);
  }

  /** The snapshots in one record's value: at least one, or a {@code RejectedException}. */
  public List<Input> read(byte[] value) {
    if (value.length > Limits.RECORD_BYTES) {
      throw new RejectedException(
          Reason.TOO_LARGE,
          "The record has %s bytes. Send at most %s.".formatted(value.length, Limits.RECORD_BYTES));
    }
    List<Input> inputs = new ArrayList<>(1);
    int start = textStart(value);
    if (start == value.length) {
      throw new RejectedException(
          Reason.NOT_JSON, "The record is empty. Send one such as {\"values\": {\"temp\": 61.2}}.");
    } else if (value[0] == BinaryRecord.MAGIC) {
      inputs.add(new Input(null, BinaryRecord.read(value)));
    } else if (value[start] == '{' || value[start] == '[') {
      readJson(value, start, inputs);
    } else {
      LineProtocol.read(new String(value, start, value.length - start, UTF_8), fields, inputs);
    }
    // A batch may well hold a metric of nothing but text beside those that can be used.
    inputs.removeIf(input -> isEmpty(input.snapshot()));
    if (inputs.isEmpty()) {
      throw Rejections.noValues();
    }
    return inputs;
  }

  /**
   * The same for a record whose key names its stream: neighbouring parts of a reading are joined.
   */
  public List<Snapshot> snapshots(byte[] value) {
    List<Snapshot> snapshots = new ArrayList<>(1);
    for (Input input : read(value)) {
      int last = snapshots.size() - 1;
      boolean open = last >= 0 && snapshots.get(last).channels().size() < MAX_JOINED;
      Optional<Snapshot> whole =
          open ? joined(snapshots.get(last), input.snapshot()) : Optional.empty();
      if (whole.isPresent()) {
        snapshots.set(last, whole.get());
      } else {
        snapshots.add(input.snapshot());
      }
    }
    return snapshots;
  }

  /** As one line of JSON, in the {@code time} and {@code values} form or as a pair. */
  public static byte[] json(Snapshot snapshot) {
    return Json.object(json -> SnapshotWriter.fields(json, snapshot));
  }

  /** Writes the object that {@link #json} gives, with the input's stream if it names one. */
  public static void write(JsonGenerator json, Input input) throws IOException {
    json.writeStartObject();
    if (input.stream() != null) {
      json.writeStringField("stream", input.stream());
    }
    SnapshotWriter.fields(json, input.snapshot());
    json.writeEndObject();
  }

  /** As a record's value: JSON, or the binary form for a wide array. Reads back exactly. */
  public static byte[] record(Snapshot snapshot) {
    return SnapshotWriter.isWide(snapshot.channels()) && BinaryRecord.holds(snapshot)
        ? BinaryRecord.write(snapshot)
        : json(snapshot);
  }

  /** One reading from two that have the same time and trajectory, and no channel in common. */
  public static Optional<Snapshot> joined(Snapshot first, Snapshot second) {
    if (!(first instanceof Reading one && second instanceof Reading other)
        || one.time() == null
        || !one.time().equals(other.time())
        || !Objects.equals(one.trajectory(), other.trajectory())
        || !Collections.disjoint(Set.copyOf(one.channels()), other.channels())) {
      return Optional.empty();
    }
    List<String> channels =
        Stream.concat(one.channels().stream(), other.channels().stream()).toList();
    double[] values =
        DoubleStream.concat(Arrays.stream(one.values()), Arrays.stream(other.values())).toArray();
    Map<String, double[]> plan = new TreeMap<>(one.plan());
    plan.putAll(other.plan());
    return Optional.of(new Reading(one.time(), channels, values, one.trajectory(), plan));
  }

  /** Past a byte-order mark and white space. */
  private static int textStart(byte[] value) {
    boolean marked =
        value.length >= 3
            && value[0] == (byte) 0xEF
            && value[1] == (byte) 0xBB
            && value[2] == (byte) 0xBF;
    int start = marked ? 3 : 0;
    while (start < value.length && Character.isWhitespace(value[start])) {
      start++;
    }
    return start;
  }

  private void readJson(byte[] value, int start, List<Input> inputs) {
    try (JsonParser json = Json.FACTORY.createParser(value, start, value.length - start)) {
      // So that NaN is refused for what it is, and not as a slip of syntax.
      json.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
      while (json.nextToken() != null) {
        JsonRecord.read(json, context, inputs);
      }
    } catch (StreamConstraintsException e) {
      throw new RejectedException(
          Reason.TOO_LARGE, "The record is past a limit: " + cause(e) + ". Send a simpler one.");
    } catch (IOException e) {
      throw new RejectedException(
          Reason.NOT_JSON, "The record is not valid JSON: " + cause(e) + ". Send a whole object.");
    }
  }

  /** Jackson's message, less its asides to programmers. */
  private static String cause(IOException problem) {
    String message =
        problem instanceof JsonProcessingException json
            ? json.getOriginalMessage()
            : problem.getMessage();
    return Objects.toString(message, "it cannot be decoded")
        .replaceAll(
            ", from `[^`]*`|(?s) \\((start marker|for \\w+ starting) at .*|: enable `.*", "");
  }

  /** The payload of a Kafka Connect envelope whose schema is a string. */
  private List<Input> readEmbedded(String payload) {
    if (inEnvelope) {
      throw Rejections.malformed("An envelope holds another as text. Wrap the record just once.");
    }
    inEnvelope = true;
    try {
      return read(payload.getBytes(UTF_8));
    } finally {
      inEnvelope = false;
    }
  }

  private static boolean isEmpty(Snapshot snapshot) {
    if (snapshot instanceof Pair pair) {
      checkWhole(pair);
      return pair.channels().isEmpty();
    }
    for (double value : ((Reading) snapshot).values()) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  private static void checkWhole(Pair pair) {
    for (int i = 0; i < pair.x().length; i++) {
      if (Double.isNaN(pair.x()[i]) || Double.isNaN(pair.y()[i])) {
        throw new RejectedException(
            Reason.NOT_FINITE,
            "The pair lacks a value of "
                + Rejections.quote(pair.channels().get(i))
                + ". Give every channel a number in both x and y.");
      }
    }
  }
}
