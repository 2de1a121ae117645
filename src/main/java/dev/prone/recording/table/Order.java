package dev.prone.recording.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How time runs within each series, if these columns are what tells the series apart. */
public final class Order {
  private static final int MAX_SERIES = 200_000;
  private static final double MOSTLY_REPEATED = 2;
  private static final int INTERVALS_KEPT = 255;

  private final List<Column> keys;
  private final Map<List<String>, Double> latest = new HashMap<>();
  private final long mostSeries;
  private final Repeats repeats = new Repeats();
  private final Repeats copies = new Repeats();
  private final Intervals intervals = new Intervals(INTERVALS_KEPT);
  private long rises;
  private long falls;
  private long standstills;

  public Order(List<Column> keys) {
    this(keys, MAX_SERIES);
  }

  public Order(List<Column> keys, long mostSeries) {
    this.keys = keys;
    this.mostSeries = Math.min(mostSeries, MAX_SERIES);
  }

  void see(Row row, double time) {
    see(row.key(keys), time);
    copies.see(row.cells(), time);
  }

  public void see(List<String> key, double time) {
    repeats.see(key, time);
    if (latest.size() < mostSeries || latest.containsKey(key)) {
      Double before = latest.put(key, time);
      if (before != null) {
        rises += time > before ? 1 : 0;
        falls += time < before ? 1 : 0;
        standstills += time == before ? 1 : 0;
        intervals.add(before, time);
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

  /** Whether there may be more series than it follows. */
  boolean isFull() {
    return latest.size() >= mostSeries;
  }

  Repeats repeats() {
    return repeats;
  }

  /** Whether most rows share their time with an earlier one, of which they are no mere copy. */
  boolean mostlyRepeats() {
    return repeats.rowsPerTime() > MOSTLY_REPEATED * copies.rowsPerTime();
  }

  /** Whether time turns back so often that most rows would come too late. */
  boolean wanders() {
    return steps() >= 4 && Math.min(rises, falls) * 3 > steps();
  }

  public long steps() {
    return rises + falls;
  }

  public boolean isNewestFirst() {
    return falls > 3 * rises;
  }

  /** The steps against the flow of time. */
  long reversals(boolean newestFirst) {
    return newestFirst ? rises : falls;
  }

  /** The steps that a single sensor would not take. */
  long disorder() {
    return standstills + Math.min(rises, falls);
  }

  /** Whether these keys account for nearly all the disorder that fewer keys leave. */
  boolean explains(Order fewer) {
    int added = series() - fewer.series();
    return added > 0
        && disorder() * 10 <= fewer.disorder()
        && (fewer.disorder() - disorder()) * 2 >= added
        && steps() >= series();
  }

  /** Whether these keys find a steady step where fewer see bursts, as of sensors polled in turn. */
  boolean evensOut(Order fewer) {
    return series() > fewer.series()
        && steps() >= series()
        && disorder() <= fewer.disorder()
        && intervals.areRegular()
        && intervals.quantile(0.5) * fewer.series() > 3 * fewer.intervals.quantile(0.25) * series();
  }
}
