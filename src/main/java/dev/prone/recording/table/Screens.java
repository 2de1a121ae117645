package dev.prone.recording.table;

import dev.prone.format.input.FieldNames;
import dev.prone.recording.Remarks;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * Applies {@code --missing} to a file's channels, and tells what it hit and what it probably
 * should.
 */
public final class Screens {
  private final Map<String, Screen> byChannel = new LinkedHashMap<>();
  private final int most;

  /** Channels past this many are screened, but not reported on. */
  public Screens(int most) {
    this.most = most;
  }

  /** Turns each value of the channel that the rule lists into NaN. */
  public DoubleUnaryOperator of(String channel, MissingValues.Rule missing) {
    if (byChannel.size() < most || byChannel.containsKey(channel)) {
      return byChannel.computeIfAbsent(channel, name -> new Screen(name, missing))::pass;
    }
    return value -> missing.hasNumber(value) ? Double.NaN : value;
  }

  public Set<String> channels() {
    return byChannel.keySet();
  }

  public void report(Remarks remarks) {
    Collection<Screen> screens = byChannel.values();
    Map<Double, List<Screen>> hit = new TreeMap<>();
    Map<Double, List<Screen>> likely = new TreeMap<>();
    for (Screen screen : screens) {
      for (double value : screen.hits().keySet()) {
        hit.computeIfAbsent(value, key -> new ArrayList<>()).add(screen);
      }
      for (double value : screen.suspects().keySet()) {
        if (screen.isLikelyCode(value)) {
          likely.computeIfAbsent(value, key -> new ArrayList<>()).add(screen);
        }
      }
    }
    hit.forEach((value, where) -> reportHits(value, where, remarks));
    List<String> items = new ArrayList<>();
    List<String> findings = new ArrayList<>();
    likely.forEach(
        (value, where) -> {
          findings.add(
              text(value) + " in " + Remarks.quote(where.stream().map(Screen::name).toList()));
          items.addAll(items(value, where, screens));
        });
    if (!likely.isEmpty()) {
      remarks.say(
          "Read as real values, but likely codes for missing: %s. If so, give --missing %s",
          String.join("; ", findings), Remarks.argument(String.join(",", items)));
    }
  }

  /** Scoped to its columns if the value also comes, as an ordinary one, in others. */
  private static List<String> items(double value, List<Screen> where, Collection<Screen> all) {
    long holding = all.stream().filter(screen -> screen.suspects().containsKey(value)).count();
    return holding == where.size()
        ? List.of(text(value))
        : where.stream().map(screen -> FieldNames.stem(screen.name()) + "=" + text(value)).toList();
  }

  private static void reportHits(double value, List<Screen> where, Remarks remarks) {
    List<String> counts =
        where.stream()
            .map(screen -> Remarks.quote(screen.name()) + " (" + screen.hits().get(value) + ")")
            .toList();
    remarks.say("Took %s as missing in %s.", text(value), Remarks.list(counts));
    List<String> doubtful = where.stream().filter(s -> s.spans(value)).map(Screen::name).toList();
    if (!doubtful.isEmpty()) {
      remarks.say(
          "%s lies among the real values of %s. To keep it there, name the columns where it is"
              + " missing: --missing COLUMN=%s",
          text(value), Remarks.quote(doubtful), text(value));
    }
  }

  private static String text(double value) {
    return Math.abs(value) < 1e15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
