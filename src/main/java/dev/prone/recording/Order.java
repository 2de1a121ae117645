package dev.prone.recording;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How time runs within each series, if these columns are what tells the series apart. */
final class Order {
  private static final int MOST_SERIES = 200_000;

  private final List<Column> keys;
  private final Map<List<String>, Double> latest = new HashMap<>();
  private long rises;
  private long falls;
  private long repeats;

  Order(List<Column> keys) {
    this.keys = keys;
  }

  static List<String> key(Row row, List<Column> keys) {
    List<String> key = new ArrayList<>(keys.size());
    keys.forEach(column -> key.add(row.cell(column)));
    return key;
  }

  void see(Row row, double time) {
    List<String> key = key(row, keys);
    if (latest.size() < MOST_SERIES || latest.containsKey(key)) {
      Double before = latest.put(key, time);
      if (before != null) {
        rises += time > before ? 1 : 0;
        falls += time < before ? 1 : 0;
        repeats += time == before ? 1 : 0;
      }
    }
  }

  List<Column> keys() {
    return keys;
  }

  int series() {
    return latest.size();
  }

  /** The number of series that just some of the keys tell apart. */
  long seriesBy(List<Column> some) {
    return latest.keySet().stream()
        .map(key -> some.stream().map(column -> key.get(keys.indexOf(column))).toList())
        .distinct()
        .count();
  }

  boolean isNewestFirst() {
    return falls > 3 * rises;
  }

  /** The steps against the flow of time. */
  long reversals(boolean newestFirst) {
    return newestFirst ? rises : falls;
  }

  /** The steps that a single sensor would not take. */
  long disorder() {
    return repeats + Math.min(rises, falls);
  }

  /** Whether these keys account for nearly all the disorder that fewer keys leave. */
  boolean explains(Order fewer) {
    int added = series() - fewer.series();
    return added > 0
        && disorder() * 10 <= fewer.disorder()
        && (fewer.disorder() - disorder()) * 2 >= added
        && rises + falls >= series();
  }
}
