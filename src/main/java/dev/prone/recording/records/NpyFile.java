package dev.prone.recording.records;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import dev.prone.format.input.Times;
import dev.prone.recording.Lists;
import dev.prone.recording.Names;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.recording.file.Source;
import dev.prone.recording.table.NumericTime;
import dev.prone.recording.table.Rows;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a NumPy array, a block of rows at a time. */
public final class NpyFile {
  /** The most values that are read at once. */
  private static final int BLOCK_VALUES = NpyHeader.MAX_VALUES;

  private final Source source;
  private final ReadOptions options;
  private final Remarks remarks;
  private final NpyHeader header;
  private final List<String> channels;
  private final int timeIndex;
  private final ChannelFilter filter;
  private long row;

  private NpyFile(Source source, NpyHeader header, ReadOptions options, Remarks remarks) {
    this.source = source;
    this.header = header;
    this.options = options;
    this.remarks = remarks;
    if (options.streamColumn() != null || options.channelColumn() != null) {
      throw new Refusal(
          "A NumPy array is one stream. Leave out --stream-column and --channel-column.");
    }
    channels = Snapshot.numbered(header.width());
    String time = options.timeColumn();
    boolean timed = time != null && !time.equals(ReadOptions.NONE);
    timeIndex = timed ? new Names(channels).require("--time-column", "" + time).get(0) : -1;
    List<String> ignore =
        Lists.join(options.ignore(), timed ? List.of(channels.get(timeIndex)) : List.of());
    filter = new ChannelFilter(ignore, options.missing());
  }

  public static void read(Source source, ReadOptions options, Remarks remarks, Consumer<Input> sink)
      throws IOException {
    NpyHeader header = NpyHeader.read(new ByteArrayInputStream(source.head()));
    NpyFile file = new NpyFile(source, header, options, remarks);
    if (header.width() > 0) {
      try (RandomAccessFile data = new RandomAccessFile(source.unzipped().toFile(), "r")) {
        file.read(data, sink);
      }
    }
    file.filter.report(remarks);
  }

  private void read(RandomAccessFile file, Consumer<Input> sink) throws IOException {
    int width = channels.size();
    long rows = Math.min(header.rows(), (file.length() - header.offset()) / header.size() / width);
    if (rows < header.rows() && header.fortran() && width > 1) {
      throw new Refusal("It is cut short of its shape %s. Copy or save it again.", header.shape());
    } else if (rows < header.rows()) {
      remarks.say("It is cut short: read %s of its %s rows.", rows, header.rows());
    }
    while (row < rows) {
      int count = (int) Math.min(rows - row, Math.max(1, Math.min(BLOCK_VALUES / width, 1 << 12)));
      for (double[] values : block(file, count)) {
        emit(values, sink);
        source.progress("Reading", row, rows);
      }
    }
  }

  /** The next rows. In Fortran's order, the file holds one whole column after another. */
  private double[][] block(RandomAccessFile file, int count) throws IOException {
    int width = channels.size();
    double[][] block = new double[count][];
    Arrays.setAll(block, i -> new double[width]);
    int runs = header.fortran() ? width : 1;
    int perRow = width / runs;
    byte[] raw = new byte[count * perRow * header.size()];
    ByteBuffer bytes = ByteBuffer.wrap(raw).order(header.order());
    for (int run = 0; run < runs; run++) {
      file.seek(header.offset() + (run * header.rows() + row * perRow) * header.size());
      file.readFully(raw);
      int first = header.fortran() ? header.placeOf(run) : 0;
      for (int i = 0, size = header.size(); i < count; i++) {
        for (int j = 0; j < perRow; j++) {
          block[i][first + j] = header.value(bytes, (i * perRow + j) * size);
        }
      }
    }
    return block;
  }

  private void emit(double[] values, Consumer<Input> sink) {
    long index = row++;
    for (int i = 0; i < values.length; i++) {
      if (Double.isInfinite(values[i])) {
        remarks.tally("Took as missing # infinite value(s)", "index " + index, "");
        values[i] = Double.NaN;
      }
    }
    Time time = timeIndex < 0 ? null : time(values[timeIndex]);
    Snapshot snapshot = filter.apply(new Reading(time, channels, values));
    if (timeIndex >= 0 && time == null) {
      remarks.tally("Left out # row(s) whose time cannot be read", "index " + index, "");
    } else if (snapshot == null) {
      remarks.tally(Rows.NO_READING, "index " + index, "");
    } else {
      sink.accept(new Input(null, snapshot));
    }
  }

  private @Nullable Time time(double value) {
    boolean plain = value < Times.FIRST_EPOCH || "plain".equals(options.timeFormat());
    return (plain ? NumericTime.PLAIN : NumericTime.EPOCH).time(Double.toString(value));
  }
}
