package dev.prone.format.version1;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads InfluxDB line protocol. The record's key names the stream, so the series is skipped. */
final class InfluxLines {
  private static final String ESCAPE = "\\\\([, =\\\\\"])";
  private static final Pattern ESCAPED = Pattern.compile(ESCAPE);

  /** Blank lines and comments, then the measurement with its tags. */
  private static final Pattern SERIES =
      Pattern.compile("(?:[\\x00- ]|#[^\n]*+)*+(?:" + ESCAPE + "|[^ ])++ ++");

  /** The last field of a line has the time behind it, where the others have a comma. */
  private static final Pattern FIELD =
      Pattern.compile(
          "(?<key>(?:"
              + ESCAPE
              + "|[^=])++)="
              + "(?:\"(?<quoted>(?:\\\\.|[^\"])*+)\"|(?<word>[^, \r\n]*+))"
              + "(?:,|(?<time>[^\n]*+))",
          Pattern.DOTALL);

  private InfluxLines() {}

  static List<Snapshot> snapshots(String text) {
    List<Snapshot> readings = new ArrayList<>();
    Matcher series = SERIES.matcher(text);
    Matcher field = FIELD.matcher(text);
    while (series.lookingAt()) {
      ChannelValues values = new ChannelValues();
      for (boolean more = field.find(series.end()); more; ) {
        String key = ESCAPED.matcher(field.group("key")).replaceAll("$1");
        String word = field.group("word");
        values.addQuoted(key, word == null ? field.group("quoted") : digits(word));
        more = field.group("time") == null && field.find();
      }
      readings.add(
          new Reading(Literals.time(field.group("time")), values.channels(), values.values()));
      series.region(field.end(), text.length());
    }
    return readings;
  }

  private static String digits(String word) {
    return switch (word) {
      case "t", "T", "true", "True", "TRUE" -> "1";
      case "f", "F", "false", "False", "FALSE" -> "0";
      default ->
          word.endsWith("i") || word.endsWith("u") ? word.substring(0, word.length() - 1) : word;
    };
  }
}
