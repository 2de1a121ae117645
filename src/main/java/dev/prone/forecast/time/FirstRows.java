package dev.prone.forecast.time;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;

/**
 * A stream's first rows, kept until its step is sure. The first interval is taken for one step, so
 * if the second row was missing, they must be learned again with that step skipped.
 */
public final class FirstRows {
  private static final int KEPT = 8;

  /** Of a wide field fewer are kept, but always enough to see past one missing row. */
  private static final int MAX_VALUES = 1 << 20;

  private static final int FEWEST = 3;

  private record Kept(TimedRow row, double interval) {}

  private final List<Kept> kept = new ArrayList<>(1);

  /** Whether the next row may still be added. */
  public boolean takes(TimedRow row) {
    int width = row.values().length;
    return !Double.isNaN(row.time())
        && kept.size() < Math.max(FEWEST, Math.min(KEPT, MAX_VALUES / width))
        && (kept.isEmpty() || kept.get(0).row().values().length == width);
  }

  /**
   * Takes a row, and returns all rows as they should have been if the step now says otherwise.
   *
   * @param interval since the row before; NaN if no pair may join the two
   */
  public List<TimedRow> add(TimedRow row, double interval, double step) {
    kept.add(new Kept(row, interval));
    boolean misplaced = false;
    for (int i = 0; i < kept.size(); i++) {
      TimedRow old = kept.get(i).row();
      double apart = kept.get(i).interval();
      if (apart > 0 && Timeline.steps(apart / step) != old.steps()) {
        kept.set(
            i,
            new Kept(
                new TimedRow(
                    old.values(), Timeline.steps(apart / step), old.time(), old.dated(), step),
                apart));
        misplaced = true;
      }
    }
    return misplaced ? kept.stream().map(Kept::row).toList() : List.of();
  }

  public long bytes() {
    return kept.isEmpty() ? 0 : kept.size() * (80 + 8L * kept.get(0).row().values().length);
  }

  public State save() {
    return new State()
        .putChildren(
            "rows",
            kept.stream()
                .map(
                    each ->
                        new State()
                            .put("values", each.row().values())
                            .put("steps", each.row().steps())
                            .put("time", each.row().time())
                            .put("dated", each.row().dated())
                            .put("step", each.row().step())
                            .put("interval", each.interval()))
                .toList());
  }

  public static FirstRows restore(State state) {
    FirstRows restored = new FirstRows();
    for (State row : state.getChildren("rows")) {
      restored.kept.add(
          new Kept(
              new TimedRow(
                  row.getDoubles("values"),
                  row.getInt("steps"),
                  row.getDouble("time"),
                  row.getBoolean("dated"),
                  row.getDouble("step")),
              row.getDouble("interval")));
    }
    return restored;
  }
}
