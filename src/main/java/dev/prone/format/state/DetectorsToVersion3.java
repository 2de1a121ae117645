package dev.prone.format.state;

import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The part of {@link ToVersion3} that turns each channel's records into the peaks of its charts, so
 * that a stream alerts from its first reading on. The numbers here are those of the two versions.
 */
final class DetectorsToVersion3 {
  private static final int SPANS = 4;

  // Version 2 had eight cells for each span, and then the count, the spread and the move.
  private static final int MEAN = 1;
  private static final int RECORD = 2;
  private static final int CELLS = 8;
  private static final int TAIL = SPANS * CELLS;

  /** A record is about so many mean sizes. */
  private static final double SIZES = 4.5;

  private static final int HALF_HOURS = 48;

  private DetectorsToVersion3() {}

  static void apply(State monitor) {
    if (!monitor.has("channels")) {
      return;
    }
    for (State channel : monitor.getChildren("channels")) {
      channel.getChild("stuck").unpack("habit", "meanRun", "longestRun", "lowest");
      State range = new State().put("all", channel.getChild("quantiles").getDoubles("range"));
      channel
          .getChild("quantiles")
          .put("range", range.unpack("all", "count", "mean", "deviation", "floor"));
      channel
          .put("anomalies", detector(channel.getChild("anomalies"), channel.getChild("motion")))
          .remove("shift");
    }
    State screening = monitor.getChild("screening");
    screening
        .put("peers", new State().putChildren("groups", screening.getChildren("peers")))
        .remove("scores");
    screening
        .getChild("peers")
        .getChildren("groups")
        .forEach(group -> group.put("size", group.getDoubles("means").length));
    State episodes = monitor.getChild("episodes");
    // An alert's fields stood among those of its episode.
    Stream.concat(
            episodes.getChildren("stuck").stream(),
            episodes.has("upset") ? Stream.of(episodes.getChild("upset")) : Stream.of())
        .forEach(
            episode -> {
              State alert = new State();
              episode.fields().forEach(alert::set);
              episode.put("alert", alert);
            });
  }

  private static State detector(State old, State motion) {
    State calendar = old.has("calendar") ? old.getChild("calendar") : null;
    double[] byDay = calendar == null ? new double[0] : calendar.getDoubles("byDay");
    double[] errors = old.getDoubles("errors");
    double[] parting = old.getDoubles("parting");
    State detector =
        new State()
            .putChildren(
                "charts",
                List.of(
                    chart(errors, errors, old.getDouble("meanError"), true),
                    new State(),
                    chart(old.getDoubles("high"), old.getDoubles("low"), 1, true),
                    chart(byDay, byDay, 1, false),
                    chart(parting, parting, 1, false)))
            .put("smallestMove", motion.getDouble("smallest"))
            .put("recentErrors", 1.0);
    return calendar == null
        ? detector
        : detector
            .put("fromProfile", calendar.getDouble("fromProfile"))
            .put("fromMean", calendar.getDouble("fromMean"))
            .put("profile", profile(calendar.getChild("week"), calendar.getChild("day")));
  }

  private static State chart(double[] upper, double[] lower, double unit, boolean centred) {
    if (upper.length == 0 || lower.length == 0) {
      return new State();
    }
    double[] cells = new double[4 * SPANS];
    double[] peaks = new double[2 * 5 * SPANS];
    for (int span = 0; span < SPANS; span++) {
      // The median of three is judged like single values, until it has peaks of its own.
      int at = CELLS * (span == 1 ? 0 : span);
      for (int side = 0; side < 2; side++) {
        double[] records = side == 0 ? upper : lower;
        double height =
            unit * Math.max(0, records[at + RECORD] - (centred ? records[at + MEAN] : 0));
        Arrays.fill(peaks, 5 * (2 * span + side), 5 * (2 * span + side) + 3, height);
        cells[4 * span + 1] += height / SIZES / 2;
        cells[4 * span + 2 + side] = Math.max(2 * height, 2 * unit * records[at + CELLS - 1]);
      }
    }
    cells[1] = cells[5] = upper[TAIL + 1] > 0 ? unit * upper[TAIL + 1] : cells[1];

    return new State()
        .put("count", (long) upper[TAIL])
        .put("cells", cells)
        .put("centre", centred ? unit * upper[MEAN] : 0)
        .put("move", unit * upper[TAIL + 2])
        .put("peaks", new State().put("heights", peaks));
  }

  /**
   * Of a working day, a Saturday and a Sunday. Each half hour gets the mean of its hours in the
   * week's profile, and its own difference from that hour in the day's.
   */
  private static State profile(State week, State day) {
    float[] hours = week.getFloats("means");
    float[] halves = day.getFloats("means");
    float[] means = new float[3 * HALF_HOURS];
    byte[] visits = new byte[means.length];
    for (int slot = 0; slot < 7 * HALF_HOURS; slot++) {
      int half = slot % HALF_HOURS;
      int to = Math.max(0, slot / HALF_HOURS - 4) * HALF_HOURS + half;
      int more = Math.min(week.getBytes("visits")[slot / 2], 25);
      if (more > 0) {
        boolean both = day.getBytes("visits")[half] > 0 && day.getBytes("visits")[half ^ 1] > 0;
        float mean = hours[slot / 2] + (both ? (halves[half] - halves[half ^ 1]) / 2 : 0);
        visits[to] = (byte) (visits[to] + more);
        means[to] += (mean - means[to]) * more / visits[to];
      }
    }
    double[] sums = week.getDoubles("sums");
    return new State()
        .put("means", means)
        .put("visits", visits)
        .put("origin", sums[0])
        .put("unit", sums[1]);
  }
}
