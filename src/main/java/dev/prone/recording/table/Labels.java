package dev.prone.recording.table;

import dev.prone.support.Limits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The different texts of a column, as long as they are few enough to name streams or sensors. */
final class Labels {
  /** The memory that all the columns of a table may spend on this. */
  static final class Budget {
    private long bytes = Math.min(48 << 20, Limits.HEAP / 16);
  }

  private static final int MOST = 100_000;
  private static final int BYTES_EACH = 100;

  private final Budget budget;

  /** Each with whether it has come more than once. */
  private Map<String, Boolean> labels = Map.of();

  private int repeated;
  private long spent;
  private boolean overflowed;

  Labels(Budget budget) {
    this.budget = budget;
  }

  void add(String label) {
    Boolean again = labels.get(label);
    if (again != null && !again) {
      labels.put(label, true);
      repeated++;
    }
    if (overflowed || again != null) {
      return;
    }
    if (labels.size() == MOST || budget.bytes < 0 || label.length() > Limits.NAME_LENGTH) {
      overflowed = true;
      labels = Map.of();
      budget.bytes += spent;
      return;
    }
    if (labels.isEmpty()) {
      labels = new LinkedHashMap<>();
    }
    labels.put(label, false);
    spent += BYTES_EACH + label.length();
    budget.bytes -= BYTES_EACH + label.length();
  }

  int size() {
    return overflowed ? Integer.MAX_VALUE : labels.size();
  }

  /** In the order in which they first come. */
  List<String> list() {
    return List.copyOf(labels.keySet());
  }

  /** How many have come more than once. */
  int repeated() {
    return repeated;
  }
}
