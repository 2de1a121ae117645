package dev.prone.recording.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.support.Limits;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Scanner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.input.TeeInputStream;
import org.jspecify.annotations.Nullable;

/** A zip file, which is a workbook or else should hold one file of data. */
public final class ZipArchive {
  /** What comes with data and is none: a system's own files, and notes for people. */
  private static final Pattern ASIDE =
      Pattern.compile(
          "(?is)__MACOSX/.*|(.*/)?(\\.[^/]*|thumbs\\.db|desktop\\.ini|(read_?me|licen[cs]e|citation)[^/]*)"
              + "|.*\\.(md|pdf|html?|docx?|png|jpe?g|names)");

  /** The directory is held in memory, and each entry of a workbook at many times its size. */
  private static final int MAX_ENTRIES = 10_000;

  private static final Pattern ISO_DATE_CELL =
      Pattern.compile("^(<(?:\\w+:)?c\\s[^>]*?\\bt=)[\"']d[\"']");

  private static final String END_OF_DIRECTORY = "PK\5\6";
  private static final int MAX_END_BYTES = 22 + 0xFFFF;

  private ZipArchive() {}

  /** Unpacks its one file and returns null, unless it is a workbook. */
  public static @Nullable WorkbookScan unpack(Unpacking unpacking, Remarks remarks)
      throws IOException {
    checkDirectory(unpacking.packed());
    // Names that are not marked as UTF-8 may be in any code page, and this one refuses none.
    try (ZipFile zip = new ZipFile(unpacking.packed().toFile(), ISO_8859_1)) {
      if (zip.size() > MAX_ENTRIES) {
        throw tooManyEntries();
      } else if (isWorkbook(zip)) {
        return scanWorkbook(zip, unpacking);
      }
      List<? extends ZipEntry> files = zip.stream().filter(entry -> !entry.isDirectory()).toList();
      List<? extends ZipEntry> data =
          files.stream().filter(entry -> !ASIDE.matcher(entry.getName()).matches()).toList();
      if (data.size() != 1) {
        throw new Refusal(
            "It is a zip archive of %s. Unpack it, and name the file to read.",
            data.isEmpty()
                ? "no table"
                : "several files: " + Remarks.quote(data.stream().map(ZipEntry::getName).toList()));
      } else if (files.size() > 1) {
        remarks.say("Of the archive's files, read %s.", Remarks.quote(data.get(0).getName()));
      }
      try (OutputStream out = unpacking.bytes()) {
        copy(zip, data.get(0), out, in -> {});
      }
      return null;
    } catch (ZipException e) {
      throw new Refusal(
          "It is a zip archive or a workbook that is damaged, cut short or encrypted (%s). Fetch or"
              + " save it again, with no password.",
          String.valueOf(e.getMessage()));
    }
  }

  /** By the size stated at its end, since opening it would read the whole directory. */
  private static void checkDirectory(Path archive) throws IOException {
    try (InputStream in = Files.newInputStream(archive)) {
      in.skipNBytes(Math.max(0, Files.size(archive) - MAX_END_BYTES));
      byte[] tail = in.readAllBytes();
      int end = new String(tail, ISO_8859_1).lastIndexOf(END_OF_DIRECTORY);
      // A size of -1 means that it is stated elsewhere, in 64 bits.
      if (end >= 0
          && end + 16 <= tail.length
          && ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt(end + 12)
              > Limits.HELD_BYTES) {
        throw tooManyEntries();
      }
    }
  }

  private static Refusal tooManyEntries() {
    return new Refusal(
        "It is a zip archive of more than %s files. Unpack it, and name the file to read.",
        MAX_ENTRIES);
  }

  private static boolean isWorkbook(ZipFile zip) {
    if (zip.getEntry("xl/workbook.bin") != null || zip.getEntry("META-INF/manifest.xml") != null) {
      throw new Refusal("It is a workbook in another format than .xlsx. Save it as .xlsx or CSV.");
    }
    if (zip.getEntry("word/document.xml") != null || zip.getEntry("ppt/presentation.xml") != null) {
      throw new Refusal(
          "It is a document, and no table. Copy its table into a spreadsheet, and save that.");
    }
    return zip.getEntry("[Content_Types].xml") != null;
  }

  /** By unpacking it, since the sizes that an archive states need not be true. */
  private static WorkbookScan scanWorkbook(ZipFile zip, Unpacking unpacking) throws IOException {
    WorkbookScan scan = new WorkbookScan(unpacking.maxBytes() / Long.BYTES);
    try (OutputStream all = unpacking.discarding()) {
      for (ZipEntry entry : zip.stream().toList()) {
        copy(zip, entry, all, in -> scan.check(entry.getName(), in));
      }
    }
    if (scan.hasIsoDates()) {
      markDatesAsText(zip, unpacking.repacked());
    }
    return scan;
  }

  /** The library knows no cells of the type d, whose ISO 8601 reads as well as text. */
  private static void markDatesAsText(ZipFile zip, Path copy) throws IOException {
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      for (ZipEntry entry :
          zip.stream().filter(part -> part.getName().matches(".*\\.(xml|rels)")).toList()) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        try (Scanner tags =
            new Scanner(zip.getInputStream(entry), ISO_8859_1).useDelimiter("(?=<)")) {
          while (tags.hasNext()) {
            out.write(
                ISO_DATE_CELL.matcher(tags.next()).replaceFirst("$1\"str\"").getBytes(ISO_8859_1));
          }
        }
      }
    }
  }

  /** The watcher reads as much of the entry as it likes, on the way. */
  private static void copy(
      ZipFile zip, ZipEntry entry, OutputStream out, Consumer<InputStream> watcher)
      throws IOException {
    CRC32 checksum = new CRC32();
    try (InputStream in =
        new TeeInputStream(new CheckedInputStream(zip.getInputStream(entry), checksum), out)) {
      watcher.accept(in);
      in.transferTo(OutputStream.nullOutputStream());
      if (checksum.getValue() != entry.getCrc()) {
        throw new ZipException("a checksum is wrong");
      }
    }
  }
}
