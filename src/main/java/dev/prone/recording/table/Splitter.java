package dev.prone.recording.table;

import dev.prone.recording.file.Lines;
import java.io.IOException;
import java.util.List;

/** One way to cut lines into cells. */
sealed interface Splitter permits Delimited, Aligned {
  List<String> split(String line);

  /** The row that starts with {@code line}, which has just been taken from {@code lines}. */
  default Row row(String line, Lines lines) throws IOException {
    return new Row(lines.number(), line, split(Cells.uncommented(line)));
  }
}
