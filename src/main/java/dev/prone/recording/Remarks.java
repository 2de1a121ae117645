package dev.prone.recording;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.support.Listed;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user each thing once, and sums up what happens on many lines. */
public final class Remarks {
  private static final int QUOTED_LENGTH = 70;
  private static final int LISTED = 12;

  /** Something that befalls lines or cells, and where it first did. */
  private record Tally(String first, long count) {}

  /** A line of the file, numbered from 1. */
  public interface Line {
    long line();

    String text();
  }

  private final Consumer<String> out;
  private final Consumer<Reason> rejections;
  private final Set<String> said = new HashSet<>();
  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  Remarks(Consumer<String> out, Consumer<Reason> rejections) {
    this.rejections = rejections;
    this.out = out;
  }

  /** For a pass over the file that a later one will repeat. */
  public static Remarks unheard() {
    return new Remarks(message -> {}, reason -> {});
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be one more dependency
  public void say(String format, Object... arguments) {
    String message = format.formatted(arguments);
    if (said.add(message)) {
      out.accept(message);
    }
  }

  /**
   * Counts one more of a kind.
   *
   * @param what such as "Left out # row(s) with no time", where # stands for the count
   * @param place such as "line 7"
   */
  public void tally(String what, String place, String detail) {
    Tally one = new Tally(place + (detail.isEmpty() ? "" : ": " + detail), 1);
    tallies.merge(what, one, (before, more) -> new Tally(before.first, before.count + 1));
  }

  public void tally(String what, Line row) {
    tally(what, "line " + row.line(), quote(row.text()));
  }

  /** As {@link #tally}, for a record or row that cannot be read. */
  public void reject(Reason reason, String what, String place, String detail) {
    rejections.accept(reason);
    tally(what, place, detail);
  }

  public void reject(Reason reason, String what, Line row) {
    rejections.accept(reason);
    tally(what, row);
  }

  public void sayTallies() {
    tallies.forEach(
        (what, tally) -> {
          boolean one = tally.count == 1;
          String counted = what.replaceFirst("#", "" + tally.count);
          say(
              "%s, %s %s",
              counted.replaceFirst("\\(s\\)", one ? "" : "s"),
              one ? "at" : "first at",
              tally.first);
        });
    tallies.clear();
  }

  public static String quote(String text) {
    String start = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "…" : text;
    return "'" + start.replaceAll("\\p{Cc}", " ") + "'";
  }

  public static String quote(Collection<String> names) {
    return Listed.first(LISTED, names, Remarks::quote);
  }

  public static String list(Collection<String> items) {
    return Listed.first(LISTED, items, item -> item);
  }

  /** As it must be typed in a shell. */
  public static String argument(String text) {
    return text.matches("[\\w.,=+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
