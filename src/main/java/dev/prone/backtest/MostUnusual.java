package dev.prone.backtest;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Time;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The peaks of a stream's few most unusual stretches. */
final class MostUnusual {
  private static final int KEPT = 5;

  private static final double ORDINARY = 0.5;

  record Entry(long row, @Nullable Time time, double unusual) {}

  /** The highest first, and the earlier of equals. */
  private final List<Entry> entries = new ArrayList<>();

  /** The highest row so far of the stretch that is going on; null between stretches. */
  private @Nullable Entry peak;

  void add(long row, Forecast forecast) {
    if (forecast.unusual() <= ORDINARY) {
      peak = null;
    } else if (peak == null || forecast.unusual() > peak.unusual) {
      entries.remove(peak);
      peak = new Entry(row, forecast.time(), forecast.unusual());
      entries.add(peak);
      entries.sort(Comparator.comparingDouble(Entry::unusual).reversed());
      entries.subList(Math.min(KEPT, entries.size()), entries.size()).clear();
    }
  }

  Optional<String> line() {
    String rows =
        entries.stream()
            .map(each -> String.format(Locale.ROOT, "%d (%.2f)", each.row, each.unusual))
            .collect(Collectors.joining(", "));
    return entries.isEmpty() ? Optional.empty() : Optional.of("Most unusual rows: " + rows);
  }

  List<Entry> entries() {
    return entries;
  }
}
