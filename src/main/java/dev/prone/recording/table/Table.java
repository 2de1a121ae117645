package dev.prone.recording.table;

import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.recording.file.Text;
import dev.prone.recording.table.Cells.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A text file, cut into cells in the way that explains most of it. */
record Table(Text text, Sample sample, Heading heading) {
  private static final Pattern DECLARED = Pattern.compile("\"?sep=([^\"\r\n])\"?[\r\n]");

  static Table find(Text text, @Nullable Character separator) throws IOException {
    List<Sample> samples = new ArrayList<>();
    for (Splitter splitter : candidates(text, separator)) {
      samples.add(new Sample(text, splitter));
    }
    samples.removeIf(sample -> sample.kinds().isEmpty());
    if (samples.stream().anyMatch(Table::isPlain)) {
      samples.removeIf(sample -> !isHeaded(sample));
    } else if (samples.stream().anyMatch(Table::isTabbed)) {
      samples.removeIf(sample -> sample.splitter() instanceof Aligned);
    }
    double least = samples.stream().mapToDouble(Sample::misfit).min().orElse(0);
    Comparator<Table> order =
        Comparator.comparingDouble((Table table) -> table.sample.misfit() + table.heading.misfit())
            .thenComparingLong(
                table -> -table.sample.kinds().stream().filter(k -> k != Kind.TIME).count());
    return samples.stream()
        .filter(sample -> sample.misfit() <= least + Heading.NO_HEADER)
        .map(sample -> new Table(text, sample, new Heading(sample)))
        .min(order)
        .filter(table -> separator != null || !table.sample.isProse())
        .orElseThrow(
            () ->
                new Refusal(
                    "It is no table: it holds no rows of numbers, and starts %s. If its cells are set apart in an"
                        + " unusual way, give --separator.",
                    Remarks.quote(text.head().strip().lines().findFirst().orElse(""))));
  }

  private static List<Splitter> candidates(Text text, @Nullable Character given)
      throws IOException {
    Matcher declared = DECLARED.matcher(text.head());
    if (given != null || declared.lookingAt()) {
      char separator = given != null ? given : declared.group(1).charAt(0);
      return separator == ' ' ? List.of(Aligned.values()) : List.of(new Delimited(separator, null));
    }
    // Semicolons are always tried: where there are none, they stand for a single column.
    Sample rough = new Sample(text, new Delimited(';', null));
    List<Splitter> candidates = new ArrayList<>();
    for (char separator : ",;\t|".toCharArray()) {
      if (separator == ';' || holds(rough, separator)) {
        candidates.add(new Delimited(separator, null));
      }
    }
    if (holds(rough, ' ') || holds(rough, '\t')) {
      candidates.addAll(List.of(Aligned.values()));
    }
    return candidates;
  }

  private static boolean holds(Sample sample, char c) {
    return sample.rows().stream().anyMatch(row -> row.text().indexOf(c) >= 0);
  }

  /** Cut up further, "Q1 2024" or a list in a cell gives more numbers, but spoils the header. */
  private static boolean isPlain(Sample sample) {
    return sample.splitter() instanceof Delimited
        && sample.hasNumbers()
        && sample.kinds().size() > 1
        && sample.isEven()
        && new Heading(sample).namesEveryColumn();
  }

  private static boolean isHeaded(Sample sample) {
    return sample.splitter() instanceof Delimited
        && sample.kinds().size() > 1
        && new Heading(sample).misfit() == 0;
  }

  /** Tabs are white space too, but they alone can show an empty cell. */
  private static boolean isTabbed(Sample sample) {
    return sample.hasNumbers() && sample.model().used() > 1 && sample.isCutAt('\t');
  }

  /** Where semicolons set the cells apart, a comma in a number is by custom a decimal comma. */
  boolean hasSemicolons() {
    return sample.kinds().size() > 1 && sample.isCutAt(';');
  }

  Kind kind(int column) {
    return column < sample.kinds().size() ? sample.kinds().get(column) : Kind.EMPTY;
  }

  /** Says which lines above the data were passed over, and what the header lacks. */
  void remark(Remarks remarks) {
    List<Row> skipped = new ArrayList<>(heading.above());
    if (!skipped.remove(heading.header())) {
      remarks.say("It has no header, so its columns of numbers are called x0, x1, ….");
      remarkOnWordyHeader(skipped, remarks);
    }
    skipped.forEach(
        row -> remarks.tally("Passed over # line(s) of titles, units or comments", row));
    remarks.sayTallies();
  }

  /** Cells beyond the header's end may be decimals, the items of a list, or have no name. */
  Table withSurplusExplained(@Nullable Character decimal, Remarks remarks) throws IOException {
    Row header = heading.headerOfAnyWidth();
    if (header == null) {
      return this;
    }
    int width = header.cells().size();
    int columns = sample.kinds().size();
    List<Row> data = sample.rows().subList(heading.above().size(), sample.rows().size());
    List<Row> wide = data.stream().filter(row -> row.used() > width + 1).toList();
    // One name above rows of equal length, as in "time,spectrum", stands for channels.
    boolean lists =
        sample.splitter() instanceof Delimited
            && wide.size() * 4 > data.size()
            && (width > 2 || !sample.isEven());
    boolean nameless =
        width < columns && heading.header() != null && heading.names().get(columns - 1).isEmpty();
    if (!lists && !(nameless && kind(columns - 1) == Kind.NUMBER)) {
      return this;
    }
    Row row = lists ? wide.get(0) : sample.model();
    String surplus =
        "Line %s has %s cells, but the header has %s."
            .formatted(row.line(), row.cells().size(), width);
    if (sample.isCutAt(',')
        && !Objects.equals(decimal, '.')
        && columns <= 2 * width
        && hasOnlyWholeNumbers()) {
      throw new Refusal(
          "%s If its numbers have decimal commas, export it with semicolons or quotes. If not, give --decimal point.",
          surplus);
    } else if (!lists) {
      remarks.say("%s The last columns are named by their place.", surplus);
      return this;
    }
    UnquotedList list = UnquotedList.in(wide, width);
    String name = Remarks.quote(header.cell(list.column()));
    remarks.say("%s Took %s to hold lists. If it does not, name every column.", surplus, name);
    Sample joined =
        new Sample(text, new Delimited(((Delimited) sample.splitter()).separator(), list));
    return joined.kinds().isEmpty() ? this : new Table(text, joined, new Heading(joined));
  }

  private boolean hasOnlyWholeNumbers() {
    return sample.typical().stream()
        .flatMap(row -> row.cells().stream())
        .noneMatch(cell -> Cells.kind(cell) == Kind.NUMBER && !cell.matches("[-+]?\\d+"));
  }

  private void remarkOnWordyHeader(List<Row> above, Remarks remarks) {
    int columns = sample.kinds().size();
    Row widest = above.stream().max(Comparator.comparingInt(Row::used)).orElse(null);
    if (sample.splitter() instanceof Aligned && widest != null && widest.used() > columns) {
      remarks.say(
          "Line %s has %s words for %s columns. If it is the header, put its names of several"
              + " words in double quotes, or two spaces between names.",
          widest.line(), widest.used(), columns);
    }
  }

  /** Not counting the nameless, empty ones that a spreadsheet leaves beside it. */
  boolean hasOneColumn() {
    List<String> names = heading.names();
    return IntStream.range(0, names.size())
            .filter(i -> kind(i) != Kind.EMPTY || !names.get(i).isEmpty())
            .count()
        == 1;
  }
}
