package dev.prone.format;

import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;

/** Joins the detectors of the step of format version 2 into one estimate, and keeps the grid. */
final class GridToVersion3 {
  private GridToVersion3() {}

  static void apply(State resampler) {
    if (!resampler.has("finder")) {
      return;
    }
    State finder = resampler.getChild("finder");
    State leading = finder.getChild("leading");
    State sampling = leading.getChild("sampling");
    State bursts = finder.getChild("bursts");
    double[] old = sampling.getDoubles("intervals");
    long count = sampling.getLong("count");
    int kept = (int) Math.min(count, old.length);
    double[] intervals = new double[95];
    for (int i = 0; i < kept; i++) {
      intervals[i] = old[(int) ((count - kept + i) % old.length)];
    }
    // Version 2 kept the intervals within bursts, and the time between bursts apart.
    boolean inBursts =
        bursts.getLong("steady") >= 3 && Integer.bitCount(bursts.getInt("repeated")) >= 3;
    if (inBursts) {
      Arrays.fill(intervals, 0, kept, bursts.getDouble("period"));
      sampling.put("step", bursts.getDouble("period"));
    }
    sampling.put("intervals", intervals).put("count", kept);
    long[] crowded = new long[4];
    int signs = inBursts ? 4 : Math.min(4, Long.bitCount(leading.getLong("interleaved")));
    Arrays.fill(crowded, 0, signs, kept + 64L);
    leading.put("crowded", crowded);
    List.of("interleaved", "offBeat").forEach(leading::remove);
    List.of("uneven", "intervals", "bursts").forEach(finder::remove);
  }
}
