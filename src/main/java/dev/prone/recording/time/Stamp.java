package dev.prone.recording.time;

import dev.prone.format.input.Times;
import dev.prone.recording.file.Ascii;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as written.
 *
 * @param nanos since midnight, or {@link #NO_CLOCK}; may pass a day where there is no date
 * @param zone as written, or empty
 */
public record Stamp(@Nullable Day day, long nanos, String zone) {
  public static final long NO_CLOCK = -1;
  private static final long SECOND = 1_000_000_000;
  static final long DAY = 86_400 * SECOND;

  private static final int LONGEST = 90;

  /** What may follow the digits of a clock. A zone's name after its offset adds nothing. */
  private static final String SUFFIX =
      """
      (?: \\ ?(?<half>[AaPp])\\.?\\ ?[Mm]\\b\\.? )?
      (?: \\ ?(?<zone> (?:UTC|GMT)?\\ ?[-+]\\d\\d?(?::?\\d\\d)?\\b | \\p{Alpha}+/[\\w/]+
                     | [A-Z]{1,5}\\b | z$ )
          (?: \\ [A-Z]{3,5}\\b | \\ ?\\(.*\\) | \\[.*\\] )? )?
      """;

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?<!\\d)(?<h>\\d{1,3}):(?<m>\\d\\d?)(?::(?<s>\\d\\d?))?(?:[.,:](?<f>\\d+))?" + SUFFIX,
          Pattern.COMMENTS);

  /** Only after a whole date can 18.00.00, 180000 or 18 be known for a clock. */
  private static final Pattern LOOSE_CLOCK =
      Pattern.compile(
          """
          (?<date>\\d{8}|\\d{1,4}[-/.]\\p{Alnum}{1,9}[-/.]\\d{1,4}(?!\\d)) [\\ T_:-]*
          (?<h>\\d\\d?) (?:[.h_-]?(?<m>\\d\\d) (?:[._-]?(?<s>\\d\\d) (?:[.,](?<f>\\d+))? )? )?
          """
              + SUFFIX,
          Pattern.COMMENTS);

  private static final Pattern DOTTED = Pattern.compile("[0-2]?\\d\\.[0-5]\\d\\.[0-5]\\d");
  private static final Pattern ELAPSED_DAYS = Pattern.compile("(\\d{1,5}) days?,?");

  /** Null if the cell holds neither a date nor a clock. */
  public static @Nullable Stamp parse(String cell) {
    Instant usual = Times.usual(cell);
    if (usual != null) {
      LocalDateTime time = LocalDateTime.ofInstant(usual, ZoneOffset.UTC);
      return new Stamp(
          Day.of(time.toLocalDate()),
          time.toLocalTime().toNanoOfDay(),
          cell.endsWith("Z") ? "Z" : "");
    }
    if (cell.length() > LONGEST || cell.chars().noneMatch(Character::isDigit)) {
      return null;
    }
    String text = Ascii.of(cell);
    Matcher clock = CLOCK.matcher(text);
    if (text.indexOf(':') >= 0 && clock.find()) {
      return withClock(text.substring(0, clock.start()) + " " + text.substring(clock.end()), clock);
    }
    Day day = Day.parse(text);
    if (day != null) {
      return new Stamp(day, NO_CLOCK, "");
    }
    Matcher loose = LOOSE_CLOCK.matcher(text);
    if (loose.matches()) {
      return withClock(loose.group("date"), loose);
    }
    return isDottedClock(text) ? clock(text) : null;
  }

  /** Reads a cell that is known to hold a time of day, so 10.11.12 is no date. */
  public static @Nullable Stamp clock(String cell) {
    return parse(isDottedClock(cell) ? cell.replace('.', ':') : cell);
  }

  public static boolean isDottedClock(String cell) {
    return cell.length() <= 8 && DOTTED.matcher(cell).matches();
  }

  private static @Nullable Stamp withClock(String rest, Matcher clock) {
    long nanos = nanos(clock);
    if (nanos == NO_CLOCK) {
      return null;
    }
    String zone = clock.group("zone") == null ? "" : clock.group("zone").strip();
    if (rest.isBlank()) {
      // A stopwatch writes minutes and seconds, as in 59:58.5.
      boolean stopwatch = clock.group("s") == null && clock.group("f") != null;
      long fraction = nanos % SECOND;
      return new Stamp(null, stopwatch ? (nanos - fraction) / 60 + fraction : nanos, zone);
    }
    if (rest.contains(" day")) {
      Matcher days = ELAPSED_DAYS.matcher(rest.strip());
      return days.matches()
          ? new Stamp(null, Long.parseLong(days.group(1)) * DAY + nanos, "")
          : null;
    }
    Day day = Day.parse(rest);
    return day == null || nanos > DAY ? null : new Stamp(day, nanos, zone);
  }

  private static long nanos(Matcher clock) {
    int hour = number(clock.group("h"));
    int minute = number(clock.group("m"));
    int second = number(clock.group("s"));
    String half = clock.group("half");
    if (minute > 59 || second > 60) {
      return NO_CLOCK;
    }
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    String fraction = clock.group("f");
    int nanos = fraction == null ? 0 : number((fraction + "00000000").substring(0, 9));
    return (hour * 3600L + minute * 60L + second) * SECOND + nanos;
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
