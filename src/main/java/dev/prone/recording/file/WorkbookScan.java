package dev.prone.recording.file;

import dev.prone.recording.Refusal;
import dev.prone.support.Limits;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a workbook's XML before the library does, to refuse what that could not hold in
 * memory, and to note what it does not tell.
 */
public final class WorkbookScan {
  private static final long MAX_HELD_BYTES = Limits.HEAP / 8;
  private static final int BYTES_PER_HELD = 64;
  private static final int MAX_COLUMNS = 16_384;

  private static final Set<String> HELD =
      Set.of("si", "xf", "numFmt", "sheet", "Relationship", "Override");

  private static final Pattern WITHIN_A_ROW = Pattern.compile("\\D+(\\d+):\\D+\\1");

  private final Map<String, String> partsBySheet = new HashMap<>();
  private final Map<String, List<String>> mergedByPart = new HashMap<>();
  private boolean uncomputed;
  private final long maxCells;
  private long held;
  private long cells;
  private boolean isoDates;

  /** The bytes read since the parser last had nothing to hold. */
  private long unbroken;

  WorkbookScan(long maxCells) {
    this.maxCells = maxCells;
  }

  /** Of any part, since its name need not tell what the library takes it for. */
  void check(String name, InputStream part) {
    unbroken = 0;
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try {
      scan(name, factory.createXMLStreamReader(metered(part)));
    } catch (Refusal pastLimit) {
      throw pastLimit;
    } catch (XMLStreamException | RuntimeException notXml) {
      // A picture, or damage that the library will report if it needs this part.
    }
  }

  boolean hasIsoDates() {
    return isoDates;
  }

  /**
   * A library that writes formulas gives each the result 0, and asks for them to be computed on
   * opening.
   */
  boolean isUncomputed() {
    return uncomputed;
  }

  /** The ranges, such as A2:A25, that span several rows of the sheet with this id. */
  List<String> merged(String sheetId) {
    return mergedByPart.getOrDefault(partsBySheet.get(sheetId), List.of());
  }

  private void note(String part, XMLStreamReader xml) {
    Function<String, String> attribute =
        key -> Objects.toString(xml.getAttributeValue(null, key), "");
    switch (xml.getLocalName()) {
      case "c" -> isoDates |= attribute.apply("t").equals("d");
      case "calcPr" -> uncomputed |= attribute.apply("fullCalcOnLoad").matches("1|true");
      case "Relationship" -> {
        if (part.equals("xl/_rels/workbook.xml.rels")) {
          String target = attribute.apply("Target");
          partsBySheet.put(
              attribute.apply("Id"), target.startsWith("/") ? target.substring(1) : "xl/" + target);
        }
      }
      case "mergeCell" -> {
        if (!WITHIN_A_ROW.matcher(attribute.apply("ref")).matches()) {
          holdAttributes(xml);
          mergedByPart.computeIfAbsent(part, any -> new ArrayList<>()).add(attribute.apply("ref"));
        }
      }
      default -> {}
    }
  }

  private void scan(String part, XMLStreamReader xml) throws XMLStreamException {
    int depth = 0;
    int wholeFrom = 0;
    int column = 0;
    boolean holding = false;
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamReader.START_ELEMENT) {
        String name = xml.getLocalName();
        if (++depth > Limits.JSON_DEPTH) {
          throw new Refusal("Its XML is nested too deeply. Save it again as .xlsx.");
        } else if (wholeFrom == 0 && (name.equals("row") || name.equals("si"))) {
          wholeFrom = depth;
          column = 0;
        } else if (name.equals("c") && wholeFrom > 0) {
          column = advance(column, xml.getAttributeValue(null, "r"));
        }
        note(part, xml);
        // A formula with a range is kept for the cells that share it.
        if (HELD.contains(name)
            || (name.equals("f") && xml.getAttributeValue(null, "ref") != null)) {
          holding = true;
          holdAttributes(xml);
        }
      } else if (event == XMLStreamReader.END_ELEMENT) {
        wholeFrom = depth-- == wholeFrom ? 0 : wholeFrom;
        holding &= wholeFrom > 0 && !xml.getLocalName().equals("f");
      } else if (holding && xml.hasText()) {
        hold(xml.getTextLength());
      }
      unbroken = wholeFrom == 0 ? 0 : unbroken;
    }
  }

  /** The library fills a row up to its last cell, so the empty ones count too. */
  private int advance(int before, @Nullable String address) {
    int column = 0;
    for (int i = 0; address != null && i < address.length() && column <= MAX_COLUMNS; i++) {
      char letter = Character.toUpperCase(address.charAt(i));
      column = letter >= 'A' ? 26 * column + letter - 'A' + 1 : column;
    }
    column = Math.max(column, before + 1);
    cells += column - before;
    if (column > MAX_COLUMNS) {
      throw new Refusal("A row has more than %s columns. Save the sheet as CSV.", MAX_COLUMNS);
    } else if (cells > maxCells) {
      throw new Refusal(
          "Its rows span more than %s cells. Delete the columns that are not needed, or save the"
              + " sheet as CSV.",
          maxCells);
    }
    return column;
  }

  private void holdAttributes(XMLStreamReader xml) {
    hold(BYTES_PER_HELD);
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      hold(xml.getAttributeValue(i).length());
    }
  }

  private void hold(long bytes) {
    held += bytes;
    if (held > MAX_HELD_BYTES) {
      throw new Refusal(
          "Its texts and styles take more than %s MB, an eighth of the heap. Save the sheet as CSV.",
          MAX_HELD_BYTES >> 20);
    }
  }

  /** The parser would close the part at its end, and the caller may have more to read. */
  private InputStream metered(InputStream part) {
    return new ProxyInputStream(CloseShieldInputStream.wrap(part)) {
      @Override
      protected void afterRead(int count) {
        unbroken += count;
        if (unbroken > Limits.ROW_LENGTH) {
          throw new Refusal(
              "One of its rows or texts takes more than %s bytes. Delete that, or save the sheet as CSV.",
              Limits.ROW_LENGTH);
        }
      }
    };
  }
}
