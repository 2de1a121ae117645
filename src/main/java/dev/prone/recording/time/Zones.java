package dev.prone.recording.time;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Time zones as files name them. */
public final class Zones {
  private static final Pattern IN_NAME =
      Pattern.compile(
          "(?:UTC|GMT) ?[-+]\\d\\d?(?::?\\d\\d)?|\\p{Alpha}+/\\w+|(?<![A-Z])[A-Z]{3,4}\\b");

  private Zones() {}

  public static @Nullable ZoneId parse(String text) {
    try {
      String padded = text.replace(" ", "").replaceFirst("(?<=[-+])(?=\\d:?\\d\\d$)", "0");
      return ZoneId.of(text.matches(".*[-+/].*") ? padded : offset(text)).normalized();
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Left out are the abbreviations, such as IST, that are in wide use for more than one zone. */
  private static String offset(String abbreviation) {
    return switch (abbreviation.toUpperCase(Locale.ROOT)) {
      case "Z", "UT", "UTC", "GMT", "WET" -> "+0";
      case "CET", "MEZ", "BST", "WEST" -> "+1";
      case "CEST", "MESZ", "EET", "SAST" -> "+2";
      case "EEST", "MSK" -> "+3";
      case "HKT", "SGT", "AWST" -> "+8";
      case "JST", "KST" -> "+9";
      case "AEST" -> "+10";
      case "AEDT" -> "+11";
      case "NZST" -> "+12";
      case "NZDT" -> "+13";
      case "EDT" -> "-4";
      case "EST", "CDT" -> "-5";
      case "CST", "MDT" -> "-6";
      case "MST", "PDT" -> "-7";
      case "PST", "AKDT" -> "-8";
      case "AKST" -> "-9";
      case "HST" -> "-10";
      default -> "";
    };
  }

  /** The first zone in some columns' names, as in "Date Time, GMT-04:00". */
  public static Optional<ZoneId> inNames(Stream<String> names) {
    return names
        .flatMap(name -> IN_NAME.matcher(name).results())
        .map(word -> parse(word.group()))
        .filter(Objects::nonNull)
        .findFirst();
  }
}
