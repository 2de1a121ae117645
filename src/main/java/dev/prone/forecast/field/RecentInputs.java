package dev.prone.forecast.field;

import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;

/** A stream's latest rows or pairs, from which a forecaster that starts late catches up. */
final class RecentInputs {
  /** Replaying more would stall a wide stream. A plain case is decided within as many. */
  private static final int KEPT = 128;

  /** A row, or with a {@code start} the pair that ends in that row. */
  record Entry(double[] start, TimedRow row, double weight) {
    static Entry of(TimedRow row) {
      TimedRow copy =
          new TimedRow(row.values().clone(), row.steps(), row.time(), row.dated(), row.step());
      return new Entry(new double[0], copy, 1);
    }

    static Entry of(double[] x, double[] y, double weight) {
      return new Entry(x.clone(), new TimedRow(y.clone(), 1, Double.NaN, false, 1), weight);
    }

    boolean isPair() {
      return start.length > 0;
    }

    void teach(Forecaster forecaster) {
      if (isPair()) {
        forecaster.learn(start, row.values(), weight);
      } else {
        forecaster.learn(row);
      }
    }
  }

  private final Deque<Entry> entries = new ArrayDeque<>();

  void add(Entry entry) {
    if (entries.size() == KEPT) {
      entries.removeFirst();
    }
    entries.addLast(entry);
  }

  /** The values that came last; empty if none have. */
  double[] latest() {
    return entries.isEmpty() ? new double[0] : entries.getLast().row().values();
  }

  /** Teaches a new forecaster, and leaves only the prediction from the last input to be made. */
  void replay(Forecaster forecaster) {
    TimedRow first = entries.getFirst().row();
    new Entry(
            entries.getFirst().start(),
            new TimedRow(first.values(), 0, first.time(), first.dated(), first.step()),
            entries.getFirst().weight())
        .teach(forecaster);
    for (Entry entry : entries.stream().skip(1).toList()) {
      forecaster.predict(Map.of());
      entry.teach(forecaster);
    }
  }

  State save() {
    return new State()
        .putChildren(
            "entries",
            entries.stream()
                .map(
                    each ->
                        new State()
                            .put("start", each.start)
                            .put("values", each.row.values())
                            .put("steps", each.row.steps())
                            .put("time", each.row.time())
                            .put("dated", each.row.dated())
                            .put("step", each.row.step())
                            .put("weight", each.weight))
                .toList());
  }

  static RecentInputs restore(State state) {
    RecentInputs restored = new RecentInputs();
    for (State each : state.getChildren("entries")) {
      TimedRow row =
          new TimedRow(
              each.getDoubles("values"),
              each.getInt("steps"),
              each.getDouble("time"),
              each.getBoolean("dated"),
              each.getDouble("step"));
      restored.add(new Entry(each.getDoubles("start"), row, each.getDouble("weight")));
    }
    return restored;
  }
}
