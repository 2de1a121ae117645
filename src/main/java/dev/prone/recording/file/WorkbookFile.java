package dev.prone.recording.file;

import dev.prone.recording.Names;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.support.Limits;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Writes one sheet of an .xlsx workbook as a table of text, with a line for each row. */
public final class WorkbookFile {
  private static final int MAX_ROWS = 1 << 20;

  /** The size of a sheet's content. */
  private record Extent(Sheet sheet, int columns, long rowsWithDigits) {}

  /** Takes a row's number, from 1, and its cells up to the last that is filled. */
  private interface RowSink {
    void accept(int number, List<String> cells, boolean hasNumber) throws IOException;
  }

  private final ReadableWorkbook workbook;
  private final Unpacking unpacking;
  private final SheetCells cells;
  private int linesWritten;

  private WorkbookFile(ReadableWorkbook workbook, Unpacking unpacking, boolean uncomputed) {
    this.workbook = workbook;
    this.unpacking = unpacking;
    cells = new SheetCells(workbook.isDate1904(), uncomputed);
  }

  /**
   * Returns whether the text has several columns. One column may hold whole lines of a CSV file.
   *
   * @param sheet its name or its place from 1, or null for the fullest
   */
  public static boolean unpack(
      Unpacking unpacking, WorkbookScan scan, @Nullable String sheet, Remarks remarks)
      throws IOException {
    ReadingOptions withFormats = new ReadingOptions(true, true);
    try (ReadableWorkbook workbook =
            new ReadableWorkbook(unpacking.packed().toFile(), withFormats);
        Writer out = unpacking.text()) {
      WorkbookFile file = new WorkbookFile(workbook, unpacking, scan.isUncomputed());
      Extent extent = sheet == null ? file.fullest(remarks) : file.measure(file.named(sheet));
      MergedCells merged = new MergedCells(scan.merged(extent.sheet().getId()));
      file.forEachRow(
          extent.sheet(),
          remarks,
          (number, row, hasNumber) -> {
            merged.fill(number - 1, row, hasNumber);
            file.write(number, row, extent, out);
          });
      remarks.sayTallies();
      return extent.columns() > 1;
    } catch (Refusal e) {
      throw e;
    } catch (RuntimeException e) {
      // The library has no one exception for a file that it cannot make sense of.
      throw new Refusal(
          "It is no workbook that can be read (%s). Save it again as .xlsx, or its sheet as CSV.",
          Remarks.quote(String.valueOf(e.getMessage())));
    }
  }

  private Sheet named(String name) {
    List<Sheet> sheets = workbook.getSheets().toList();
    List<String> names = sheets.stream().map(sheet -> sheet.getName().strip()).toList();
    List<Integer> found = new Names(names).find(name.strip());
    if (found.isEmpty()) {
      throw new Refusal(
          "It has no sheet %s. Give --sheet one of %s.", Remarks.quote(name), Remarks.quote(names));
    }
    return sheets.get(found.get(0));
  }

  private Extent fullest(Remarks remarks) throws IOException {
    List<Extent> filled = new ArrayList<>();
    for (Sheet sheet : workbook.getSheets().toList()) {
      boolean hidden =
          sheet.getVisibility() == SheetVisibility.HIDDEN
              || sheet.getVisibility() == SheetVisibility.VERY_HIDDEN;
      if (!hidden) {
        filled.add(measure(sheet));
      }
    }
    filled.removeIf(extent -> extent.rowsWithDigits() == 0);
    if (filled.isEmpty()) {
      throw new Refusal(
          "None of its visible sheets holds a number. Check that it was saved whole.");
    }
    Extent fullest = Collections.max(filled, Comparator.comparingLong(Extent::rowsWithDigits));
    filled.remove(fullest);
    if (!filled.isEmpty()) {
      remarks.say(
          "Read the sheet %s, which has the most rows, and not %s. For another, give --sheet.",
          Remarks.quote(fullest.sheet().getName()),
          Remarks.quote(filled.stream().map(extent -> extent.sheet().getName()).toList()));
    }
    return fullest;
  }

  private Extent measure(Sheet sheet) throws IOException {
    int[] columns = {0};
    long[] rows = {0};
    forEachRow(
        sheet,
        Remarks.unheard(),
        (number, row, hasNumber) -> {
          columns[0] = Math.max(columns[0], row.size());
          rows[0] += row.stream().flatMapToInt(String::chars).anyMatch(Character::isDigit) ? 1 : 0;
        });
    return new Extent(sheet, columns[0], rows[0]);
  }

  private void forEachRow(Sheet sheet, Remarks remarks, RowSink sink) throws IOException {
    long characters = 0;
    try (var rows = sheet.openStream()) {
      for (Iterator<org.dhatim.fastexcel.reader.Row> all = rows.iterator(); all.hasNext(); ) {
        var row = all.next();
        List<String> texts = new ArrayList<>();
        boolean hasNumber = false;
        long length = 0;
        for (Cell cell : row) {
          hasNumber |= cell != null && cell.getValue() instanceof Number;
          String text = cell == null ? "" : cells.text(cell, remarks);
          // One shared text may fill every cell.
          length += text.length();
          if (length > Limits.ROW_LENGTH) {
            throw new Refusal(
                "Row %s has more than %s characters. Delete its long texts.",
                row.getRowNum(), Limits.ROW_LENGTH);
          }
          texts.add(text);
        }
        characters += length;
        unpacking.require(characters);
        while (!texts.isEmpty() && texts.get(texts.size() - 1).isEmpty()) {
          texts.remove(texts.size() - 1);
        }
        if (!texts.isEmpty()) {
          sink.accept(Math.min(row.getRowNum(), MAX_ROWS), texts, hasNumber);
        }
      }
    }
  }

  private void write(int number, List<String> row, Extent extent, Writer out) throws IOException {
    while (++linesWritten < number) {
      out.write('\n');
    }
    if (extent.columns() == 1) {
      out.write(row.get(0) + "\n");
    } else {
      row.addAll(Collections.nCopies(extent.columns() - row.size(), ""));
      Unpacking.TEXT.printRecord(out, row.toArray());
    }
  }
}
