package dev.prone.recording.time;

import dev.prone.recording.DateOrder;
import java.text.ParsePosition;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A date as it is written, with what it means in each order. That is null where there is no such
 * date.
 *
 * @param separator between its numbers, or {@link #SURE} if the text leaves no doubt of their order
 */
public record Day(
    @Nullable LocalDate dmy, @Nullable LocalDate mdy, @Nullable LocalDate ymd, char separator) {
  static final char SURE = 0;

  /** Two-digit years from here on are of the last century. */
  private static final int PIVOT = 69;

  private static final Pattern ENOUGH_DIGITS = Pattern.compile("\\d{4}|\\d\\D+\\d");
  private static final Pattern WORD = Pattern.compile("\\p{L}+");
  private static final Pattern MARKS = Pattern.compile("[-/.,:_ ]+");
  private static final Pattern NUMBERED =
      Pattern.compile("\\W*\\d+(?: *([-/._]) *\\d+(?: *\\1 *\\d+)?)?[\\W_]*");

  /** Spellings with a dash for any separator, and English for any month's name. */
  private static final Spellings PLAIN =
      new Spellings(
          "uuuu-M-d uuuuMMdd uuuu-M M-uuuu d-MMM-uuuu d-MMM-uu MMM-d-uuuu MMM-d-uu uuuu-MMM-d MMM-uuuu uuuu-MMM");

  private static final Spellings DAY_FIRST = new Spellings("d-M-uuuu d-M-uu");
  private static final Spellings MONTH_FIRST = new Spellings("M-d-uuuu M-d-uu");
  private static final Spellings YEAR_FIRST = new Spellings("uu-M-d");

  /** The latest text and its date, since a file gives one date many times in a row. */
  private static volatile Map.Entry<String, Day> latest =
      Map.entry("1970-01-01", of(LocalDate.EPOCH));

  public static Day of(LocalDate date) {
    return new Day(date, date, date, SURE);
  }

  /** Null if the text is no date in any order. */
  public static @Nullable Day parse(String text) {
    Map.Entry<String, Day> known = latest;
    if (known.getKey().equals(text)) {
      return known.getValue();
    }
    Day day = ENOUGH_DIGITS.matcher(text).find() ? read(text) : null;
    if (day != null) {
      latest = Map.entry(text, day);
    }
    return day;
  }

  private static @Nullable Day read(String text) {
    String english = WORD.matcher(text).replaceAll(word -> Words.inEnglish(word.group()));
    Matcher numbered = NUMBERED.matcher(english);
    if (!numbered.matches() && !WORD.matcher(english).find()) {
      return null;
    }
    // A name that another follows is no month: in Spanish, mar is also Tuesday.
    String dashed =
        MARKS.matcher(english).replaceAll("-").replaceAll("^-?[A-Z]+-(?=.*[A-Z])|^-|-$", "");
    LocalDate plain = PLAIN.read(dashed);
    if (plain != null) {
      return of(plain);
    }
    LocalDate dmy = DAY_FIRST.read(dashed);
    LocalDate mdy = MONTH_FIRST.read(dashed);
    LocalDate ymd = YEAR_FIRST.read(dashed);
    return dmy == null && mdy == null && ymd == null
        ? null
        : new Day(dmy, mdy, ymd, numbered.group(1).charAt(0));
  }

  @Nullable LocalDate in(DateOrder order) {
    return switch (order) {
      case DMY -> dmy;
      case MDY -> mdy;
      case YMD -> ymd;
    };
  }

  public static int fullYear(int year) {
    return year >= 100 ? year : year + (year < PIVOT ? 2000 : 1900);
  }

  private record Spellings(List<DateTimeFormatter> formatters) {
    Spellings(String patterns) {
      this(Stream.of(patterns.split(" ", -1)).map(Spellings::formatter).toList());
    }

    private static DateTimeFormatter formatter(String pattern) {
      String[] around = pattern.split("\\buu\\b", -1);
      var builder = new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(around[0]);
      if (around.length > 1) {
        builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1900 + PIVOT).appendPattern(around[1]);
      }
      return builder
          .parseDefaulting(ChronoField.DAY_OF_MONTH, 1)
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);
    }

    @Nullable LocalDate read(String text) {
      for (DateTimeFormatter formatter : formatters) {
        ParsePosition end = new ParsePosition(0);
        // Trying it first spares most failures the cost of an exception.
        if (formatter.parseUnresolved(text, end) != null
            && end.getIndex() == text.length()
            && formatter.toFormat(LocalDate::from).parseObject(text, new ParsePosition(0))
                instanceof LocalDate date) {
          return date;
        }
      }
      return null;
    }
  }

  /** Apart, since the names are slow to load and most files need none. */
  private static final class Words {
    private static final Map<String, String> ENGLISH =
        new HashMap<>(Map.of("sept", "SEP", "mrz", "MAR", "mär", "MAR"));

    static {
      List<Locale> languages =
          Stream.of("en", "de", "fr", "es", "it", "nl", "pt", "sv")
              .map(Locale::forLanguageTag)
              .toList();
      for (Locale locale : languages) {
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          for (Month month : Month.values()) {
            ENGLISH.put(bare(month.getDisplayName(style, locale)), month.name().substring(0, 3));
          }
          for (DayOfWeek weekday : DayOfWeek.values()) {
            ENGLISH.putIfAbsent(bare(weekday.getDisplayName(style, locale)), "");
          }
        }
      }
      Stream.of("st", "nd", "rd", "th", "at", "of", "de", "um", "uhr", "t")
          .forEach(word -> ENGLISH.put(word, ""));
      Stream.of("年", "月", "日", "년", "월", "일").forEach(word -> ENGLISH.put(word, "-"));
    }

    /** A month's name, nothing for a word that adds nothing, and ? for one that no date has. */
    static String inEnglish(String word) {
      return " " + ENGLISH.getOrDefault(bare(word), "?") + " ";
    }

    private static String bare(String name) {
      return name.toLowerCase(Locale.ROOT).replace(".", "");
    }
  }
}
