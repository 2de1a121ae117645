package dev.prone.forecast.field;

import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.time.TimedRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A stream's latest rows or pairs, from which a forecaster that starts late catches up. */
final class RecentInputs {
  /** Replaying more would stall a wide stream. A plain case is decided within as many. */
  private static final int KEPT = 128;

  /** A row, or with a {@code start} the pair that ends in that row. */
  record Entry(double[] start, TimedRow row, double weight) {
    static Entry of(TimedRow row) {
      return new Entry(new double[0], row.with(row.values().clone(), row.steps()), 1);
    }

    static Entry of(double[] x, double[] y, double weight) {
      return new Entry(x.clone(), TimedRow.untimed(y.clone(), 1), weight);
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

  private final List<Entry> entries = new ArrayList<>();

  void add(Entry entry) {
    if (entries.size() == KEPT) {
      entries.remove(0);
    }
    entries.add(entry);
  }

  /** The values that came last; empty if none have. */
  double[] latest() {
    return entries.isEmpty() ? new double[0] : entries.get(entries.size() - 1).row().values();
  }

  /** Teaches a new forecaster, and leaves only the prediction from the last input to be made. */
  void replay(Forecaster forecaster) {
    Entry first = entries.get(0);
    new Entry(first.start, first.row.with(first.row.values(), 0), first.weight).teach(forecaster);
    for (Entry entry : entries.subList(1, entries.size())) {
      forecaster.predict(Map.of());
      entry.teach(forecaster);
    }
  }
}
