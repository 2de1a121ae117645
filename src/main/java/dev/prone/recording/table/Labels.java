package dev.prone.recording.table;

import dev.prone.recording.file.Ascii;
import dev.prone.support.Limits;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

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
  private Map<String, String> usual = Map.of();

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

  /** In the order in which they first come, without the stray spellings. */
  List<String> list() {
    return labels.keySet().stream().map(this::usual).distinct().toList();
  }

  /**
   * Takes a label for one that recurs if they differ only in how Unicode composes their letters. So
   * too for one that comes just once, and differs in case, width or a final point.
   *
   * @return the stray spellings
   */
  Set<String> unify() {
    Map<String, String> recurring = new HashMap<>();
    labels.keySet().stream()
        .filter(labels::get)
        .forEach(label -> recurring.putIfAbsent(folded(label), label));
    usual = new LinkedHashMap<>();
    labels.forEach(
        (label, again) -> {
          String meant = recurring.getOrDefault(folded(label), label);
          if (!meant.equals(label) && (!again || composed(label).equals(composed(meant)))) {
            usual.put(label, meant);
          }
        });
    return usual.keySet();
  }

  private static String composed(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFC);
  }

  private static String folded(String label) {
    return composed(Ascii.of(label)).toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
  }

  String usual(String label) {
    return usual.getOrDefault(label, label);
  }

  /** How many have come more than once. */
  int repeated() {
    return repeated;
  }
}
