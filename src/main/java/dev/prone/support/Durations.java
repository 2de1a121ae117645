package dev.prone.support;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as people write them: 500ms, 1.5h, 1h30m. */
@Internal
public final class Durations {
  /** For error messages. */
  public static final String EXAMPLES = "500ms, 90s, 15m, 12h, 1d or 2w";

  private static final Pattern TERM =
      Pattern.compile("([0-9]{1,19}(?:\\.[0-9]{1,30})?) ?(ms|[smhdw]) ?");
  private static final Map<String, Long> MILLIS =
      Map.of(
          "ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L, "w", 604_800_000L);

  private Durations() {}

  /** Empty if the text is no length of time, as a bare number is not. */
  public static Optional<Duration> parse(String text) {
    String terms = text.strip();
    Matcher term = TERM.matcher(terms);
    BigDecimal millis = BigDecimal.ZERO;
    int at = 0;
    do {
      if (!term.region(at, terms.length()).lookingAt()) {
        return Optional.empty();
      }
      long unit = Objects.requireNonNull(MILLIS.get(term.group(2)));
      millis = millis.add(new BigDecimal(term.group(1)).multiply(BigDecimal.valueOf(unit)));
      at = term.end();
    } while (at < terms.length());
    BigDecimal seconds = millis.movePointLeft(3);
    if (seconds.toBigInteger().bitLength() >= Long.SIZE) {
      return Optional.empty();
    }
    long nanos = seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue();
    return Optional.of(Duration.ofSeconds(seconds.longValue(), nanos));
  }

  /** For a message, such as "3.5 h" or "12 d". */
  public static String roughly(double seconds) {
    if (seconds >= 2 * 86_400) {
      return Math.round(seconds / 86_400) + " d";
    }
    double unit = seconds >= 3600 ? 3600 : seconds >= 60 ? 60 : 1;
    return Digits.text(seconds / unit, 2) + (unit == 3600 ? " h" : unit == 60 ? " min" : " s");
  }

  /** In the largest unit that it is a whole number of. {@link #parse} reads it back exactly. */
  public static String format(Duration time) {
    BigDecimal seconds =
        BigDecimal.valueOf(time.getSeconds()).add(BigDecimal.valueOf(time.getNano(), 9));
    for (String unit : List.of("w", "d", "h", "m")) {
      long each = Objects.requireNonNull(MILLIS.get(unit)) / 1000;
      if (time.getNano() == 0 && time.getSeconds() > 0 && time.getSeconds() % each == 0) {
        return time.toSeconds() / each + unit;
      }
    }
    return time.toSeconds() == 0
        ? seconds.movePointRight(3).stripTrailingZeros().toPlainString() + "ms"
        : seconds.stripTrailingZeros().toPlainString() + "s";
  }
}
