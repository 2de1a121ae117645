package dev.prone.recording;

import dev.prone.support.BadInputException;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file. Whatever is empty or null is worked out from the file. Each
 * entry of a list may hold several items, between commas.
 */
public record ReadOptions(
    List<String> ignore,
    List<String> missing,
    @Nullable String timeColumn,
    @Nullable String stream,
    @Nullable String streamColumn,
    @Nullable String channelColumn,
    @Nullable String timeFormat,
    @Nullable DateOrder dateOrder,
    @Nullable ZoneId zone,
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Character decimal,
    @Nullable String sheet) {

  /** In place of a column's name: the file has no such column, whatever it looks like. */
  public static final String NONE = "none";

  /** All is worked out from the file. */
  public static final ReadOptions AUTOMATIC = timedBy(null);

  /**
   * From the words of a command line or a request.
   *
   * @param given the values of an option, by its name with no dashes before it
   */
  public static ReadOptions parse(Function<String, List<String>> given) {
    Words words = new Words(given);
    return new ReadOptions(
        given.apply("ignore"),
        given.apply("missing"),
        words.text("time-column"),
        words.text("stream"),
        words.text("stream-column"),
        words.text("channel-column"),
        words.text("time-format"),
        words.parsed(
            "date-order",
            "dmy, mdy or ymd",
            order -> DateOrder.valueOf(order.toUpperCase(Locale.ROOT))),
        words.parsed("zone", "a zone such as Europe/Rome, or an offset such as +05:30", ZoneId::of),
        words.parsed("encoding", "an encoding such as windows-1251 or Shift_JIS", Charset::forName),
        words.parsed(
            "separator", "one character, or tab or space", word -> character(word, "[^\"\r\n]")),
        words.parsed("decimal", "point or comma", word -> character(word, "[.,]")),
        words.text("sheet"));
  }

  private static Character character(String word, String allowed) {
    String text =
        Map.of("tab", "\t", "\\t", "\t", "space", " ", "point", ".", "comma", ",")
            .getOrDefault(word, word);
    if (text.length() != 1 || !text.matches(allowed)) {
      throw new IllegalArgumentException(word);
    }
    return text.charAt(0);
  }

  /** Options as they were typed, of which the last of a name counts. */
  public record Words(Function<String, List<String>> given) {
    public @Nullable String text(String name) {
      List<String> values = given.apply(name);
      return values.isEmpty() ? null : values.get(values.size() - 1);
    }

    public <T> @Nullable T parsed(String name, String choices, Function<String, T> parser) {
      String value = text(name);
      try {
        return value == null ? null : parser.apply(value);
      } catch (IllegalArgumentException | DateTimeException e) {
        throw new BadInputException(
            "The " + name + " '" + value + "' is unknown. Give " + choices + ".");
      }
    }
  }

  static ReadOptions timedBy(@Nullable String column) {
    return new ReadOptions(
        List.of(), List.of(), column, null, null, null, null, null, null, null, null, null, null);
  }
}
