package dev.prone.recording.table;

import dev.prone.format.input.FieldNames;
import dev.prone.format.input.Numbers;
import dev.prone.recording.Lists;
import dev.prone.recording.Names;
import dev.prone.recording.Remarks;
import dev.prone.recording.file.Ascii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The values that the user says mean missing: {@code -200}, {@code ERR} or {@code WVHT=99}. */
public final class MissingValues {
  /**
   * One of them.
   *
   * @param column empty for all columns
   * @param number NaN for a word
   */
  record Entry(String column, String text, double number) {}

  /** Those that apply to one column. */
  public record Rule(List<Entry> entries) {
    Rule and(Rule other) {
      return new Rule(Lists.join(entries, other.entries));
    }

    boolean hasWord(String cell) {
      for (Entry entry : entries) {
        if (Double.isNaN(entry.number) && entry.text.equalsIgnoreCase(cell)) {
          return true;
        }
      }
      return false;
    }

    /** Also as a 32-bit float holds it, which for -999.9 is a little off. */
    public boolean hasNumber(double value) {
      for (Entry entry : entries) {
        if (entry.number == value || (float) entry.number == value) {
          return true;
        }
      }
      return false;
    }

    /**
     * Less what the user is unlikely to mean. Who types 99.0 has seen it written so, and does not
     * mean the 99 in a column of whole numbers among which it is ordinary.
     */
    Rule sparing(Column column, Remarks remarks) {
      NumberTrend numbers = column.numbers();
      double margin = (numbers.max() - numbers.min()) / 10 + 1;
      List<Entry> kept = new ArrayList<>();
      for (Entry entry : entries) {
        boolean ordinary =
            entry.number >= numbers.min() - margin && entry.number <= numbers.max() + margin;
        if (ordinary
            && numbers.isWrittenWhole()
            && entry.column.isEmpty()
            && entry.text.contains(".")) {
          remarks.say(
              "--missing %s spares %s, whose numbers are whole and span it. To apply it there, give"
                  + " --missing %s",
              entry.text,
              Remarks.quote(column.name()),
              Remarks.argument(FieldNames.stem(column.name()) + "=" + entry.text));
        } else {
          kept.add(entry);
        }
      }
      return new Rule(kept);
    }
  }

  private final List<Entry> entries = new ArrayList<>();

  public MissingValues(List<String> options) {
    for (String option : options) {
      Arrays.stream(option.split(",")).map(String::strip).forEach(this::add);
    }
  }

  private void add(String item) {
    int equals = item.lastIndexOf('=');
    String column = item.substring(0, Math.max(equals, 0));
    String value = Ascii.of(item.substring(equals + 1));
    boolean bothSigns = value.startsWith("±");
    for (String text :
        bothSigns ? List.of(value.substring(1), "-" + value.substring(1)) : List.of(value)) {
      entries.add(new Entry(column, text, Numbers.parse(text)));
    }
  }

  /** One rule for each of these columns. */
  public List<Rule> rules(Names columns) {
    Rule general = new Rule(entries.stream().filter(entry -> entry.column.isEmpty()).toList());
    Map<Integer, List<Entry>> scoped = new HashMap<>();
    for (Entry entry : entries) {
      if (!entry.column.isEmpty()) {
        for (int index : columns.find(entry.column)) {
          scoped.computeIfAbsent(index, key -> new ArrayList<>(general.entries)).add(entry);
        }
      }
    }
    Rule[] rules = new Rule[columns.names().size()];
    Arrays.fill(rules, general);
    scoped.forEach((index, own) -> rules[index] = new Rule(own));
    return List.of(rules);
  }

  /** The columns to which values are scoped. */
  public List<String> columns() {
    return entries.stream().map(Entry::column).filter(column -> !column.isEmpty()).toList();
  }
}
