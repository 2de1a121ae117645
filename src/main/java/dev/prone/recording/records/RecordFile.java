package dev.prone.recording.records;

import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Snapshot;
import dev.prone.format.input.Input;
import dev.prone.format.input.RecordRules;
import dev.prone.format.input.ShapeAdvisor;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.recording.file.FileKind;
import dev.prone.recording.file.Text;
import dev.prone.recording.table.Repeats;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Reads a file of input records, each just as the service would, in one pass. */
public final class RecordFile {
  private final Text text;
  private final ReadOptions options;
  private final Remarks remarks;
  private final Consumer<Input> sink;
  private final SnapshotFormat format;
  private final ChannelFilter filter;
  private final OldestFirst oldestFirst;
  private final Parts parts;
  private final Repeats repeats = new Repeats();

  private final ShapeAdvisor advisor = new ShapeAdvisor();
  private final Set<String> advised = new HashSet<>();
  private boolean started;
  private long count;
  private List<String> lastChannels = List.of();

  public RecordFile(Text text, ReadOptions options, RecordRules rules, Consumer<Input> sink) {
    this.text = text;
    this.options = options;
    this.remarks = text.remarks();
    this.sink = sink;
    format = new SnapshotFormat(rules, options.timeColumn(), options.streamColumn());
    filter = new ChannelFilter(options.ignore(), options.missing());
    parts = new Parts(remarks, this::emit);
    oldestFirst = new OldestFirst(remarks, parts::add);
  }

  public void read(FileKind kind) throws IOException {
    try (oldestFirst) {
      if (kind == FileKind.LINES) {
        RecordTexts.ofLines(text.once(this::pause), remarks, this::accept);
      } else {
        RecordTexts.ofDocument(text.once(this::pause), this::accept);
      }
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
      advisor.advised(format, e, this::advise);
      return;
    }
    if (!started) {
      started = true;
      checkFirst(inputs.get(0));
    }
    if (ReadOptions.NONE.equals(options.streamColumn())) {
      inputs = inputs.stream().map(input -> new Input(null, input.snapshot())).toList();
    }
    Function<Input, String> streamOf =
        input -> Objects.requireNonNullElse(input.stream(), "the file");
    for (Input input :
        advisor
            .check(format, inputs, streamOf, null, (stream, advice) -> advise(advice))
            .inputs()) {
      oldestFirst.add(new Entry(input, line));
    }
  }

  /** Says once what the service would raise an alert for in each stream. */
  private void advise(String advice) {
    if (advised.add(ShapeAdvisor.ruleOf(advice))) {
      remarks.say("%s", advice);
    }
  }

  private void emit(Entry entry) {
    count++;
    Snapshot whole = entry.input().snapshot();
    lastChannels = whole.channels();
    if (whole.time() != null) {
      repeats.see(entry.series(), whole.time().value());
    }
    Snapshot snapshot = filter.apply(whole);
    if (snapshot == null) {
      remarks.tally("Left out # record(s) for missing values", "line " + entry.line(), "");
    } else {
      sink.accept(new Input(entry.input().stream(), snapshot));
    }
  }

  private void checkFirst(Input first) {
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
    String guessed = format.guessedTimeKey();
    if (guessed != null) {
      remarks.say(
          "Took %s as the time. If it is not, give --time-column none.", Remarks.quote(guessed));
    }
    if (!format.textKeys().isEmpty()) {
      remarks.say(
          "Left out as text: %s. If one names the stream, give --stream-column.",
          Remarks.quote(format.textKeys()));
    }
  }
}
