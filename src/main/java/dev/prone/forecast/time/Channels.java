package dev.prone.forecast.time;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.support.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A stream's channels in their fixed order, into which each snapshot's values are sorted. */
public final class Channels {
  private static final int ABSENT = -1;

  private List<String> names = List.of();
  private final transient Map<String, Integer> positions = new HashMap<>();

  // Snapshots mostly repeat the keys of the one before, so their places are looked up once.
  private transient List<String> lastKeys = List.of();
  private transient boolean inOrder;
  private transient int[] lastPlaces = {};
  private transient List<String> lastUnknown = List.of();

  public Channels(List<String> names) {
    this.names = Snapshot.isNumbered(names) ? names : List.copyOf(distinct(names));
  }

  /** For restoring one. */
  Channels() {}

  public List<String> names() {
    return names;
  }

  /** The keys that are no channel of this stream, in alphabetical order. */
  public List<String> unknown(List<String> keys) {
    lookUp(keys);
    return lastUnknown;
  }

  /** A copy of the values in the stream's order, with NaN for the channels that they lack. */
  public double[] arrange(List<String> keys, double[] values) {
    lookUp(keys);
    if (inOrder) {
      return values.clone();
    }
    double[] row = PathArrays.missing(names.size());
    for (int i = 0; i < values.length; i++) {
      if (lastPlaces[i] != ABSENT) {
        row[lastPlaces[i]] = values[i];
      }
    }
    return row;
  }

  public Channels with(List<String> more) {
    List<String> all = new ArrayList<>(names);
    all.addAll(more);
    return new Channels(all);
  }

  private void lookUp(List<String> keys) {
    if (keys.equals(lastKeys)) {
      return;
    }
    boolean same = names.equals(keys);
    if (!same && Snapshot.isNumbered(keys) && Snapshot.isNumbered(names)) {
      throw new RejectedException(
          Reason.WRONG_WIDTH,
          "The array has %s values, and this stream has %s. Send that many, or use another key."
              .formatted(keys.size(), names.size()));
    }
    lastKeys = Snapshot.isNumbered(keys) ? keys : List.copyOf(distinct(keys));
    inOrder = same;
    if (same) {
      lastUnknown = List.of();
      return;
    }
    for (int i = positions.size(); i < names.size(); i++) {
      positions.put(names.get(i), i);
    }
    lastPlaces = keys.stream().mapToInt(key -> positions.getOrDefault(key, ABSENT)).toArray();
    lastUnknown = keys.stream().filter(key -> !positions.containsKey(key)).sorted().toList();
  }

  private static List<String> distinct(List<String> names) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (name.length() > Limits.NAME_LENGTH) {
        throw new RejectedException(
            Reason.TOO_LARGE,
            "A channel's name has %s characters; use at most %s."
                .formatted(name.length(), Limits.NAME_LENGTH));
      }
      if (!seen.add(name)) {
        throw new RejectedException(
            Reason.MALFORMED, "The channel '" + name + "' appears twice. Name each channel once.");
      }
    }
    return names;
  }
}
