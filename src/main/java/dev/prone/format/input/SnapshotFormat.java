package dev.prone.format.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Configuration;
import dev.prone.format.output.Json;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Input records to and from bytes. An instance remembers names, so keep one for each thread. */
@Internal
public final class SnapshotFormat {
  /** The channel of a record that is nothing but a number or a state. */
  private static final List<String> BARE = List.of("value");

  private static final byte[] MARK = "\uFEFF".getBytes(UTF_8);

  /** A reading this wide takes no more parts, since each join copies it. */
  private static final int MAX_JOINED = 1000;

  /** A tree may take thirty times the bytes of its text. */
  private static final long MAX_TREE_BYTES = Limits.HELD_BYTES;

  private final RecordKeys keys;
  private final Values values = new Values();
  private final PlainJson plain;
  private @Nullable JsonContext noticed;
  private boolean inEnvelope;

  public SnapshotFormat() {
    this(RecordRules.BUILT_IN);
  }

  /** With the rules of {@link Configuration#records}. */
  public SnapshotFormat(RecordRules rules) {
    this(rules, null, null);
  }

  /** Takes the time and the stream of JSON records from these keys, in place of the usual ones. */
  public SnapshotFormat(RecordRules rules, @Nullable String timeKey, @Nullable String streamKey) {
    keys = new RecordKeys(rules, timeKey, streamKey);
    plain = new PlainJson(keys, values);
  }

  /** The snapshots in one record's value: at least one, or a {@code RejectedException}. */
  public List<Input> read(byte[] value) {
    return read(value, null);
  }

  /** The same for a record whose times may be counted from its arrival. */
  public List<Input> read(byte[] value, @Nullable Instant arrival) {
    noticed = null;
    values.startRecord();
    return inputs(value, arrival);
  }

  /** Of the record that was read or refused last; null if that needed no tree. */
  @Nullable JsonContext noticed() {
    return noticed;
  }

  /** Of the same record: the key that was taken for its time because it holds a date. */
  public @Nullable String guessedTimeKey() {
    return noticed == null ? null : noticed.guessedTimeKey;
  }

  /** Of the same record: the keys whose text was passed over. */
  public List<String> textKeys() {
    return noticed == null ? List.of() : List.copyOf(noticed.texts);
  }

  /** Whether this object, as the first of an array, makes the array one record. */
  public static boolean opensPack(byte[] object) {
    String text = new String(object, UTF_8);
    try {
      return (text.contains("\"bn\"") || text.contains("\"n\"")) && SenMl.opens(Json.tree(object));
    } catch (BadInputException readingItWillSaySo) {
      return false;
    }
  }

  private List<Input> inputs(byte[] value, @Nullable Instant arrival) {
    requireWithin(value, Limits.RECORD_BYTES, "");
    int start = textStart(value);
    List<Input> inputs;
    if (start == value.length) {
      throw new RejectedException(
          Reason.NOT_JSON, "The record is empty. Send one such as {\"values\": {\"temp\": 61.2}}.");
    } else if (value[0] == BinaryRecord.MAGIC) {
      inputs = List.of(new Input(null, BinaryRecord.read(value)));
    } else if (value[start] == '{' || value[start] == '[') {
      inputs = readJson(value, start, arrival);
    } else {
      inputs = readText(new String(value, start, value.length - start, UTF_8));
    }
    // A batch may well hold a metric of nothing but text beside those that can be used.
    if (inputs.size() != 1 || isEmpty(inputs.get(0).snapshot())) {
      inputs = inputs.stream().filter(input -> !isEmpty(input.snapshot())).toList();
    }
    if (inputs.isEmpty()) {
      throw Rejections.noValues(noticed == null ? null : noticed.emptyPlace);
    }
    return inputs;
  }

  private static void requireWithin(byte[] value, long most, String where) {
    if (value.length > most) {
      throw new RejectedException(
          Reason.TOO_LARGE,
          "The record has %s bytes. Send at most %s%s.".formatted(value.length, most, where));
    }
  }

  /**
   * The snapshots of a record whose key names its stream: neighbouring parts of a reading are
   * joined.
   */
  public static List<Snapshot> snapshots(List<Input> inputs) {
    List<Snapshot> whole = new ArrayList<>(1);
    for (Input input : inputs) {
      Snapshot last = whole.isEmpty() ? null : whole.get(whole.size() - 1);
      Snapshot both =
          last != null && last.channels().size() < MAX_JOINED
              ? Readings.joined(last, input.snapshot()).orElse(null)
              : null;
      if (both == null) {
        whole.add(input.snapshot());
      } else {
        whole.set(whole.size() - 1, both);
      }
    }
    return whole;
  }

  private List<Input> readText(String text) {
    if (text.indexOf('=') < 0) {
      String word = text.strip().replaceFirst("^\"(.*)\"$", "$1");
      double value = JsonValues.ofText(BARE.get(0), word);
      if (!Double.isNaN(value) || StateWords.isUnknown(word)) {
        return List.of(new Input(null, new Reading(null, BARE, value)));
      }
    }
    return LineProtocol.read(text, values);
  }

  /** As one line of JSON, in the {@code time} and {@code values} form or as a pair. */
  public static byte[] json(Snapshot snapshot) {
    return SnapshotWriter.write(null, snapshot);
  }

  /** The same, with the input's stream if it names one. */
  public static byte[] json(Input input) {
    return SnapshotWriter.write(input.stream(), input.snapshot());
  }

  /** As a record's value: JSON, or the binary form for a wide array. Reads back exactly. */
  public static byte[] record(Snapshot snapshot) {
    return SnapshotWriter.isWide(snapshot.channels()) && BinaryRecord.holds(snapshot)
        ? BinaryRecord.write(snapshot)
        : json(snapshot);
  }

  /** Past a byte-order mark and white space. */
  private static int textStart(byte[] value) {
    int start =
        Arrays.equals(value, 0, Math.min(value.length, MARK.length), MARK, 0, MARK.length)
            ? MARK.length
            : 0;
    while (start < value.length && Character.isWhitespace(value[start])) {
      start++;
    }
    return start;
  }

  private List<Input> readJson(byte[] value, int start, @Nullable Instant arrival) {
    try {
      List<Input> inputs = new ArrayList<>(1);
      return readPlain(value, start, inputs) ? inputs : readTrees(value, start, arrival);
    } catch (StreamConstraintsException e) {
      throw new RejectedException(
          Reason.TOO_LARGE, "The record is past a limit: " + cause(e) + ". Send a simpler one.");
    } catch (IOException e) {
      throw new RejectedException(
          Reason.NOT_JSON, "The record is not valid JSON: " + cause(e) + ". Send a whole object.");
    }
  }

  /** What is refused here may yet fit a rule, or be refused with the rule that it needs. */
  private boolean readPlain(byte[] value, int start, List<Input> inputs) throws IOException {
    try {
      return plain.read(value, start, inputs);
    } catch (RejectedException e) {
      if (e.reason() == Reason.TOO_LARGE || value.length > MAX_TREE_BYTES) {
        throw e;
      }
      return false;
    }
  }

  private List<Input> readTrees(byte[] value, int start, @Nullable Instant arrival)
      throws IOException {
    requireWithin(
        value, MAX_TREE_BYTES, " in this shape with this heap, or only 'time' and numbers");
    if (noticed == null) {
      values.startRecord();
      noticed = new JsonContext(keys, values, arrival, text -> readEmbedded(text, arrival));
    }
    values.clear();
    JsonContext context = noticed;
    return JsonValues.trees(value, start).stream()
        .flatMap(tree -> Shapes.read(tree, context).stream())
        .toList();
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
  private List<Input> readEmbedded(String payload, @Nullable Instant arrival) {
    if (inEnvelope) {
      throw Rejections.malformed("An envelope holds another as text. Wrap the record just once.");
    }
    inEnvelope = true;
    try {
      return inputs(payload.getBytes(UTF_8), arrival);
    } finally {
      inEnvelope = false;
    }
  }

  static boolean isEmpty(Snapshot snapshot) {
    if (snapshot instanceof Pair pair) {
      return pair.channels().isEmpty();
    }
    for (double value : ((Reading) snapshot).values()) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }
}
