package dev.prone.recording.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.recording.Refusal;
import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.csv.CSVFormat;

/** Where a packed file's content is written out, within bounds, to be read like any other file. */
public final class Unpacking {
  /** Of the text that a workbook or a Parquet file becomes. */
  public static final char SEPARATOR = '\t';

  static final CSVFormat TEXT =
      CSVFormat.DEFAULT.builder().setDelimiter(SEPARATOR).setRecordSeparator('\n').get();

  private static final long BYTES_FOR_ANY = 256L << 20;
  private static final long MAX_GROWTH = 200;

  private final Source source;
  private Path packed;
  private final Path target;
  private final long ownLimit;
  private final long maxBytes;

  /** The content may take at most {@code limit} bytes, whatever the size of the file. */
  public Unpacking(Source source, long limit) throws IOException {
    this.source = source;
    packed = source.unzipped();
    target = source.newScratchFile();
    ownLimit = Math.max(BYTES_FOR_ANY, MAX_GROWTH * Files.size(packed));
    maxBytes = Math.min(limit, ownLimit);
  }

  long maxBytes() {
    return maxBytes;
  }

  Path packed() {
    return packed;
  }

  /** A new file, which takes the packed one's place. */
  Path repacked() {
    packed = source.newScratchFile();
    return packed;
  }

  public Path target() {
    return target;
  }

  OutputStream bytes() throws IOException {
    return bounded(Files.newOutputStream(target), maxBytes);
  }

  /** Refuses more bytes than the content may take, and keeps none. */
  public OutputStream measuring() {
    return bounded(OutputStream.nullOutputStream(), maxBytes);
  }

  Writer text() throws IOException {
    return new BufferedWriter(new OutputStreamWriter(bytes(), UTF_8));
  }

  /** For a workbook's XML, which takes ten times the bytes of its table and is never stored. */
  OutputStream discarding() {
    return bounded(OutputStream.nullOutputStream(), ownLimit);
  }

  /** Refuses what grows so much that a small file could fill the disk. */
  private OutputStream bounded(OutputStream sink, long limit) {
    return new FilterOutputStream(sink) {
      private long written;

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        written += length;
        require(written, limit);
        out.write(bytes, offset, length);
      }
    };
  }

  /** Refuses this much content. */
  void require(long bytes) {
    require(bytes, maxBytes);
  }

  private void require(long bytes, long limit) {
    if (bytes > limit && limit < ownLimit) {
      throw new Refusal(
          "It unpacks to more than %s bytes. Send it in parts, or raise --max-upload.", limit);
    } else if (bytes > limit) {
      throw new Refusal(
          "It unpacks to more than %s MB, over %s times its size. Unpack it, or export it as CSV.",
          limit >> 20, MAX_GROWTH);
    }
  }

  /** A number as text in which the point cannot be taken to set off thousands. */
  static String number(String digits) {
    return digits.indexOf('.') == digits.length() - 4 && digits.matches("-?\\d+\\.\\d+")
        ? digits + "0"
        : digits;
  }

  /** Text on one line, so that lines are numbered as the rows are. */
  static String words(String text) {
    return text.replace('\r', ' ').replace('\n', ' ').replace(SEPARATOR, ' ');
  }
}
