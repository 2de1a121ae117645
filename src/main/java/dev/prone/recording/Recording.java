package dev.prone.recording;

import dev.prone.format.input.Input;
import dev.prone.format.input.RecordRules;
import dev.prone.recording.file.FileKind;
import dev.prone.recording.file.ParquetFile;
import dev.prone.recording.file.Source;
import dev.prone.recording.file.Text;
import dev.prone.recording.file.Unpacking;
import dev.prone.recording.file.WorkbookFile;
import dev.prone.recording.file.WorkbookScan;
import dev.prone.recording.file.ZipArchive;
import dev.prone.recording.records.NpyFile;
import dev.prone.recording.records.RecordFile;
import dev.prone.recording.table.TableFile;
import dev.prone.support.BadInputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a file of any known kind, told by its content, in bounded memory. */
public final class Recording {
  private static final Pattern EXTENSIONS =
      Pattern.compile(
          "(?<=.)(\\.\\p{Alpha}\\p{Alnum}{0,5}|\\.parquet)?(\\.gz|\\.zip)?$",
          Pattern.CASE_INSENSITIVE);

  private final String name;
  private final ReadOptions options;
  private final RecordRules rules;
  private final Listener listener;
  private long maxUnpackedBytes = Long.MAX_VALUE;
  private long count;
  private @Nullable String onlyStream;

  /**
   * Prepares to read one file.
   *
   * @param name what messages call the file
   */
  public Recording(String name, ReadOptions options, Listener listener) {
    this(name, options, RecordRules.BUILT_IN, listener);
  }

  /** The same, with the user's rules for JSON records. */
  public Recording(String name, ReadOptions options, RecordRules rules, Listener listener) {
    this.rules = rules;
    this.name = name;
    this.options = options;
    this.listener = listener;
  }

  /** Refuses a packed file whose content takes more than this. */
  public Recording unpackingAtMost(long bytes) {
    maxUnpackedBytes = bytes;
    return this;
  }

  /** The stream of a file that names none: the file's name, less its extension. */
  public static String streamNamedAfter(String fileName) {
    return EXTENSIONS.matcher(fileName).replaceFirst("");
  }

  /** Hands over each input in order. Its stream is null unless the file names it. */
  public void read(Path file, Consumer<Input> sink) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(name + " is a folder. Name the files in it.");
    }
    boolean isPipe = Files.exists(file) && !Files.isRegularFile(file);
    try (InputStream pipe = isPipe ? new FileInputStream(file.toFile()) : null;
        Source source = pipe == null ? new Source(file, listener) : new Source(pipe, listener)) {
      read(source, sink);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The same from a stream, which is left open. */
  public void read(InputStream in, Consumer<Input> sink) {
    try (Source source = new Source(in, listener)) {
      read(source, sink);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private void read(Source source, Consumer<Input> sink) throws IOException {
    Remarks remarks =
        new Remarks(message -> listener.remark(name + ": " + message), listener::rejected);
    Consumer<Input> counted =
        input -> {
          count++;
          sink.accept(options.stream() == null ? input : unnamed(input));
        };
    try {
      read(source, false, remarks, counted);
      remarks.sayTallies();
      if (count == 0) {
        throw new Refusal("It holds no readings. Give a file with at least one row of numbers.");
      }
    } catch (Refusal e) {
      remarks.sayTallies();
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  private void read(Source source, boolean unzipped, Remarks remarks, Consumer<Input> sink)
      throws IOException {
    Text text = Text.byItsHead(source, options.encoding(), remarks);
    FileKind kind = FileKind.of(text);
    switch (kind) {
      case NUMPY -> NpyFile.read(source, options, remarks, sink);
      case LINES, JSON -> new RecordFile(named(text), options, rules, sink).read(kind);
      case TABLE -> {
        Text whole = named(Text.whole(source, options.encoding(), remarks));
        new TableFile(whole, options.separator(), options, remarks).read(sink);
      }
      case PARQUET -> {
        Unpacking unpacking = new Unpacking(source, maxUnpackedBytes);
        ParquetFile.unpack(unpacking, remarks);
        readTable(unpacking, Unpacking.SEPARATOR, remarks, sink);
      }
      case ZIP -> readZip(new Unpacking(source, maxUnpackedBytes), unzipped, remarks, sink);
    }
  }

  /** Says which encoding was taken, if that is a guess. */
  private Text named(Text text) {
    if (options.encoding() == null && !text.charset().name().contains("UTF")) {
      text.remarks()
          .say(
              "Read its text as %s. If names look wrong, give --encoding, such as windows-1251, GBK or UTF-16LE.",
              text.charset());
    }
    return text;
  }

  private void readZip(Unpacking unpacking, boolean nested, Remarks remarks, Consumer<Input> sink)
      throws IOException {
    WorkbookScan workbook = ZipArchive.unpack(unpacking, remarks);
    if (workbook != null) {
      boolean inColumns = WorkbookFile.unpack(unpacking, workbook, options.sheet(), remarks);
      Character separator =
          inColumns ? Character.valueOf(Unpacking.SEPARATOR) : options.separator();
      readTable(unpacking, separator, remarks, sink);
    } else if (nested) {
      throw new Refusal("It is a zip archive of another. Unpack it, and name the file to read.");
    } else {
      try (Source inner = new Source(unpacking.target(), listener)) {
        inner.unzipTo(unpacking.measuring());
        read(inner, true, remarks, sink);
      }
    }
  }

  private void readTable(
      Unpacking unpacked, @Nullable Character separator, Remarks remarks, Consumer<Input> sink)
      throws IOException {
    try (Source source = new Source(unpacked.target(), listener)) {
      Text text = new Text(source, StandardCharsets.UTF_8, remarks);
      new TableFile(text, separator, options, remarks).read(sink);
    }
  }

  /** The user's id replaces the file's own, but must not blend several streams into one. */
  private Input unnamed(Input input) {
    if (onlyStream == null) {
      onlyStream = input.stream();
    } else if (input.stream() != null && !onlyStream.equals(input.stream())) {
      throw new Refusal(
          "It holds several streams, such as %s and %s, so one id cannot do. Leave out --stream.",
          Remarks.quote(onlyStream), Remarks.quote(input.stream()));
    }
    return new Input(null, input.snapshot());
  }

  private BadInputException unreadable(IOException problem) {
    String why;
    if (problem instanceof NoSuchFileException) {
      why = "there is no such file. Check its path.";
    } else if (problem instanceof AccessDeniedException) {
      why = "permission is denied. Check who may read it.";
    } else {
      why = (problem.getMessage() == null ? "it ends early" : problem.getMessage()) + ".";
    }
    return new BadInputException("Cannot read " + name + ": " + why, problem);
  }
}
