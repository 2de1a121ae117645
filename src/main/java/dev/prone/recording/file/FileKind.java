package dev.prone.recording.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.prone.recording.Refusal;
import java.util.List;
import java.util.regex.Pattern;

/** What a file is, going by its first bytes. Names mislead, and a pipe has none. */
public enum FileKind {
  NUMPY,
  PARQUET,
  /** An archive or a workbook. */
  ZIP,
  /** One input record to a line. */
  LINES,
  /** Input records in a JSON array, or spread over lines. */
  JSON,
  TABLE;

  private static final String UNPACK = "Unpack it, or pipe it in and name - as the file.";
  private static final String EXPORT = "Export its table as CSV.";

  /** What is not read, by a pattern for its first bytes or characters. */
  private static final List<Other> OTHERS =
      List.of(
          new Other(
              "\u00D0\u00CF\u0011\u00E0",
              "an old or encrypted Excel workbook. Save it as .xlsx with no password, or its sheet as CSV."),
          new Other("ARROW1", "an Arrow file. " + EXPORT),
          new Other("\u0089HDF", "an HDF5 file. Export its data as CSV or .npy."),
          new Other("MATLAB 5.0 MAT", "a MATLAB file. Export its data as CSV or .npy."),
          new Other("SQLite format 3", "an SQLite database. " + EXPORT),
          new Other("\u00FD7zXZ", "compressed with xz. " + UNPACK),
          new Other("\\(\u00B5/\u00FD", "compressed with zstd. " + UNPACK),
          new Other("BZh\\d1AY", "compressed with bzip2. " + UNPACK),
          new Other("(?s).{257}ustar[ \0]", "a tar archive. " + UNPACK),
          new Other(
              "version https://git-lfs", "a Git LFS pointer. Fetch the data with 'git lfs pull'."),
          new Other(
              "(?i)\\s*<(\\?xml|!doctype|html|table)",
              "a web page or XML. Download the raw file, or export it as CSV."),
          new Other(
              "LabVIEW Measurement",
              "a LabVIEW measurement file. Delete the lines above its row of names, and save it with a column of times."),
          new Other(
              "\"?100\"?,\"?NEM1[23]\\b",
              "a NEM12 or NEM13 meter file. Ask the portal for CSV, or save one register's rows under a header of the date and each time of day."),
          new Other(
              "LOCATION,.*\\R+DESIGN CONDITIONS,",
              "an EnergyPlus weather file. Export it as CSV with EnergyPlus's Weather Converter."));

  private static final Pattern JSON_ARRAY = Pattern.compile("\\[\\s*([{\\[].*|\\]?)");
  private static final Pattern LINE_PROTOCOL = Pattern.compile("[^ ].* [^ ].*=.+ \\d{10,19}");
  private static final Pattern UNTIMED_LINE_PROTOCOL =
      Pattern.compile("\\p{L}\\S*+ [^\\s=,]++=\\S++");
  private static final Pattern SENML_PACK =
      Pattern.compile("\\[\\s*\\{[^}]*\"b?n\"\\s*:\\s*\".*\\]");

  private record Other(String opening, String advice) {}

  public static FileKind of(Text text) {
    String bytes = new String(text.source().head(), ISO_8859_1);
    if (bytes.startsWith("\u0093NUMPY")) {
      return NUMPY;
    } else if (bytes.startsWith("PAR1\u0015")) {
      return PARQUET;
    } else if (bytes.startsWith("PK\3\4") || bytes.startsWith("PK\5\6")) {
      return ZIP;
    }
    String start = text.head();
    for (Other other : OTHERS) {
      Pattern opening = Pattern.compile(other.opening);
      if (opening.matcher(bytes).lookingAt() || opening.matcher(start).lookingAt()) {
        throw new Refusal("It is %s", other.advice);
      }
    }
    if (start.isBlank() && bytes.length() < 100) {
      throw new Refusal("It is empty. Check that the export or the command before it worked.");
    }
    if (start.chars().filter(c -> c > 0 && c < '\t').count() * 100 > start.length()) {
      throw new Refusal(
          "It is not text. Give CSV, .xlsx, Parquet, JSON Lines or a NumPy .npy file.");
    }
    List<String> lines =
        start.lines().map(String::strip).filter(l -> !l.isEmpty() && !Lines.isComment(l)).toList();
    return lines.isEmpty() ? TABLE : ofText(lines);
  }

  private static FileKind ofText(List<String> lines) {
    String first = lines.get(0);
    if (JSON_ARRAY.matcher(first).matches()) {
      return lines.size() > 1 && SENML_PACK.matcher(first).matches() ? LINES : JSON;
    }
    // The first line of a log may have been cut short.
    boolean secondIsRecord = lines.size() > 1 && lines.get(1).matches("\\{.*\\},?");
    if (first.startsWith("{") || secondIsRecord) {
      boolean spread = first.endsWith("[") || !(first.matches(".*\\},?") || secondIsRecord);
      return spread && (lines.size() > 1 || first.length() < 100) ? JSON : LINES;
    }
    boolean protocol =
        first.contains("=")
            && (LINE_PROTOCOL.matcher(first).matches()
                || lines.stream().limit(2).allMatch(UNTIMED_LINE_PROTOCOL.asMatchPredicate()));
    return protocol ? LINES : TABLE;
  }
}
