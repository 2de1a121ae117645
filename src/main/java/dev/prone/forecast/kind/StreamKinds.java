package dev.prone.forecast.kind;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.BandedPrediction;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.time.Moment;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.Glob;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of a stream's channels. A stream whose channels have forecasters of their own finds
 * them all; any other has only those that its settings declare. Controls have none.
 */
public final class StreamKinds {
  /** Hears of each value that came with a jump. */
  public interface Listener {
    void changed(int channel, int output, Change change);
  }

  private boolean finds;

  /** Of the outputs that have a kind, in their order. */
  private List<KindTracker> trackers = new ArrayList<>(0);

  private transient List<String> outputs = List.of();

  /** By output, its place among the channels; empty if that is the same. */
  private transient int[] places = {};

  /** Null while it is out of date. */
  private transient @Nullable List<ChannelKind> list;

  /** Forgets all evidence. It must then be laid out. */
  public void restart(boolean finding) {
    finds = finding;
    trackers.clear();
  }

  /** Follows new channels, or with {@code midStream} new declarations for those that it has had. */
  public void layOut(Settings settings, List<String> channels, boolean midStream) {
    outputs = new Layout(channels, settings.controls(), 0).outputs();
    places =
        IntStream.range(0, settings.controls().isEmpty() ? 0 : channels.size())
            .filter(c -> !settings.controls().contains(channels.get(c)))
            .toArray();
    Map<Integer, KindTracker> known = new HashMap<>();
    trackers.forEach(tracker -> known.put(tracker.channel, tracker));
    trackers = new ArrayList<>();
    Function<String, Optional<ChannelKind>> declarations = Glob.lookUp(settings.kinds());
    for (int j = 0; j < outputs.size() && (finds || !settings.kinds().isEmpty()); j++) {
      ChannelKind declared = declarations.apply(outputs.get(j)).orElse(null);
      if (finds || declared != null) {
        KindTracker tracker = known.computeIfAbsent(channel(j), c -> KindTracker.of(c, midStream));
        tracker.output = j;
        tracker.declare(declared);
        trackers.add(tracker);
      }
    }
    list = null;
  }

  /** For a channel whose place another takes. It must then be laid out. */
  public void forget(int channel) {
    trackers.removeIf(tracker -> tracker.channel == channel);
  }

  public boolean finds() {
    return finds;
  }

  public boolean isEmpty() {
    return trackers.isEmpty();
  }

  public List<String> outputs() {
    return outputs;
  }

  public int channel(int output) {
    return places.length == 0 ? output : places[output];
  }

  /** By output; empty if no kind applies to any. */
  public List<ChannelKind> list() {
    if (list == null) {
      ChannelKind[] kinds = new ChannelKind[isEmpty() ? 0 : outputs.size()];
      Arrays.fill(kinds, ChannelKind.PLAIN);
      trackers.forEach(tracker -> kinds[tracker.output] = tracker.kind());
      list = List.of(kinds);
    }
    return list;
  }

  public Map<String, ChannelKind> byName() {
    Map<String, ChannelKind> byName = new LinkedHashMap<>();
    list().forEach(kind -> byName.put(outputs.get(byName.size()), kind));
    return byName;
  }

  /** Takes a reading, and returns its values with NaN for those that are not believed. */
  public double[] read(double[] values, Moment now, Listener listener) {
    double[] believed = values;
    for (KindTracker tracker : trackers) {
      int c = tracker.channel;
      ChannelKind before = tracker.kind();
      Change change = Double.isNaN(values[c]) ? Change.ORDINARY : tracker.add(values[c], now);
      list = tracker.kind().equals(before) ? list : null;
      if (!change.believed()) {
        believed = believed == values ? values.clone() : believed;
        believed[c] = Double.NaN;
      }
      if (change.jump() != 0) {
        // The automatic forecaster takes jumps out by itself.
        tracker.offset -= finds ? 0 : change.jump();
        listener.changed(c, tracker.output, change);
      }
    }
    return believed;
  }

  /** The row for the stream's forecaster. */
  public TimedRow map(TimedRow row) {
    if (finds || isEmpty()) {
      return row;
    }
    double[] continuous = row.values().clone();
    trackers.forEach(tracker -> continuous[tracker.channel] += tracker.offset);
    return row.with(continuous, row.steps());
  }

  /** Rewrites the forecaster's prediction, in place, as continuous with the latest readings. */
  public void predict(Prediction prediction) {
    for (int i = 0; i < trackers.size() && !prediction.observables(); i++) {
      KindTracker tracker = trackers.get(i);
      double[] path = prediction.values()[tracker.output];
      prediction.observed()[tracker.output] -= tracker.offset;
      if (tracker.offset != 0) {
        Arrays.setAll(path, h -> path[h] - tracker.offset);
      }
      KindPaths.confine(tracker.kind(), prediction.observed()[tracker.output], path);
    }
  }

  /** Rewrites a prediction, in place, as readings. See {@link KindTracker#finish}. */
  public void finish(BandedPrediction banded, @Nullable Moment now, IntToDoubleFunction times) {
    Bands bands = banded.bands();
    for (KindTracker tracker : trackers) {
      if (!banded.prediction().observables() && tracker.kind().type() != ChannelKind.Type.PLAIN) {
        double[][] own = new double[bands.paths().length][];
        Arrays.setAll(own, q -> bands.paths()[q][tracker.output]);
        tracker.finish(
            banded.prediction().values()[tracker.output], bands.levels(), own, now, times);
      }
    }
  }
}
