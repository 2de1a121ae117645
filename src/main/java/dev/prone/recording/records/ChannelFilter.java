package dev.prone.recording.records;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.recording.Names;
import dev.prone.recording.Remarks;
import dev.prone.recording.table.MissingValues;
import dev.prone.recording.table.Screens;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies {@code --ignore} and {@code --missing} to snapshots that did not come from a table. */
final class ChannelFilter {
  private static final int MAX_PLANNED_CHANNELS = 100_000;

  /**
   * What becomes of the snapshots that have one list of channels. They all share the list that is
   * left.
   */
  private record Plan(
      List<String> given, List<String> channels, int[] kept, DoubleUnaryOperator[] screens) {
    double[] values(double[] all) {
      double[] values = new double[kept.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = screens[i].applyAsDouble(all[kept[i]]);
      }
      return values;
    }
  }

  private final List<String> ignore;
  private final MissingValues missing;
  private final Set<String> unmatched = new LinkedHashSet<>();
  private final Screens screens = new Screens(2000);
  private final Map<List<String>, Plan> plans = new HashMap<>();
  private long plannedChannels;

  /** Spares a field of millions of channels their hashing for each reading. */
  private @Nullable Plan latest;

  ChannelFilter(List<String> ignore, List<String> missingValues) {
    this.ignore = ignore;
    missing = new MissingValues(missingValues);
    ignore.forEach(option -> unmatched.addAll(new Names(List.of()).items(option)));
    unmatched.addAll(missing.columns());
  }

  /** Null if nothing is left of a reading, or a value is missing from a pair. */
  @Nullable Snapshot apply(Snapshot snapshot) {
    Plan plan =
        latest != null && latest.given.equals(snapshot.channels())
            ? latest
            : plan(snapshot.channels());
    latest = plan;
    if (snapshot instanceof Pair pair) {
      double[] x = plan.values(pair.x());
      double[] y = plan.values(pair.y());
      boolean whole =
          x.length > 0 && Stream.of(x, y).flatMapToDouble(Arrays::stream).noneMatch(Double::isNaN);
      return whole ? new Pair(plan.channels, x, y, pair.weight()) : null;
    }
    Reading reading = (Reading) snapshot;
    double[] values = plan.values(reading.values());
    for (double value : values) {
      if (!Double.isNaN(value)) {
        return new Reading(
            reading.time(), plan.channels, values, reading.trajectory(), reading.plan());
      }
    }
    return null;
  }

  void report(Remarks remarks) {
    if (!unmatched.isEmpty()) {
      remarks.say(
          "It has no channel %s, only %s.",
          Remarks.quote(unmatched), Remarks.quote(screens.channels()));
    }
    screens.report(remarks);
  }

  private Plan plan(List<String> channels) {
    Plan plan = plans.get(channels);
    if (plan == null) {
      if (plannedChannels > MAX_PLANNED_CHANNELS) {
        plans.clear();
        plannedChannels = 0;
      }
      plan = newPlan(channels);
      plans.put(channels, plan);
      plannedChannels += channels.size();
    }
    return plan;
  }

  private Plan newPlan(List<String> channels) {
    Names all = new Names(channels);
    unmatched.removeIf(item -> !all.find(item).isEmpty());
    Set<Integer> ignored = new HashSet<>(all.findAll(ignore));
    List<MissingValues.Rule> rules = missing.rules(all);
    int[] kept = IntStream.range(0, channels.size()).filter(i -> !ignored.contains(i)).toArray();
    DoubleUnaryOperator[] passes = new DoubleUnaryOperator[kept.length];
    Arrays.setAll(passes, i -> screens.of(channels.get(kept[i]), rules.get(kept[i])));
    return new Plan(
        channels,
        ignored.isEmpty() ? channels : Arrays.stream(kept).mapToObj(channels::get).toList(),
        kept,
        passes);
  }
}
