package dev.prone.forecast.engine;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Settings;
import dev.prone.forecast.kind.Change;
import dev.prone.forecast.kind.KindTracker;
import dev.prone.forecast.shared.Outlook;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.time.Moment;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.Glob;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of a stream's channels. An automatic stream of readings finds them all; any other has
 * only those that its settings declare. Controls have none.
 */
final class StreamKinds {
  /** Hears of each value that came with a jump. */
  interface Listener {
    void changed(int channel, int output, Change change);
  }

  private final boolean finds;

  /** By output. */
  private final NavigableMap<Integer, ChannelMapping> mappings = new TreeMap<>();

  private Settings settings;
  private List<String> outputs = List.of();

  /** By output, its place among the channels; empty if that is the same. */
  private int[] places = {};

  StreamKinds(boolean finds, Settings settings, List<String> channels) {
    this(finds, settings);
    layOut(channels, channel -> new KindTracker());
  }

  private StreamKinds(boolean finds, Settings settings) {
    this.finds = finds;
    this.settings = settings;
  }

  /** Follows new channels, or new declarations. */
  void layOut(List<String> channels, IntFunction<KindTracker> trackers) {
    outputs = new Layout(channels, settings.controls(), 0).outputs();
    places =
        IntStream.range(0, settings.controls().isEmpty() ? 0 : channels.size())
            .filter(c -> !settings.controls().contains(channels.get(c)))
            .toArray();
    if (!finds && settings.kinds().isEmpty()) {
      mappings.clear();
      return;
    }
    Function<String, Optional<ChannelKind>> declarations = Glob.lookUp(settings.kinds());
    for (int j = 0; j < outputs.size(); j++) {
      ChannelKind declared = declarations.apply(outputs.get(j)).orElse(null);
      if (declared == null && !finds) {
        mappings.remove(j);
      } else {
        mappings
            .computeIfAbsent(
                j, output -> new ChannelMapping(channel(output), trackers.apply(channel(output))))
            .declare(declared);
      }
    }
  }

  void replace(int output, List<String> channels) {
    mappings.remove(output);
    layOut(channels, channel -> new KindTracker());
  }

  void adjust(Settings changed, List<String> channels) {
    settings = changed;
    layOut(channels, channel -> KindTracker.inMidStream());
  }

  boolean finds() {
    return finds;
  }

  boolean isEmpty() {
    return mappings.isEmpty();
  }

  List<String> outputs() {
    return outputs;
  }

  int channel(int output) {
    return places.length == 0 ? output : places[output];
  }

  /** By output; empty if no kind applies to any. */
  List<ChannelKind> list() {
    if (isEmpty()) {
      return List.of();
    }
    ChannelKind[] kinds = new ChannelKind[outputs.size()];
    Arrays.fill(kinds, ChannelKind.PLAIN);
    mappings.forEach((output, mapping) -> kinds[output] = mapping.kind());
    return Arrays.asList(kinds);
  }

  Map<String, ChannelKind> byName() {
    Map<String, ChannelKind> byName = new LinkedHashMap<>();
    List<ChannelKind> kinds = list();
    for (int output = 0; output < kinds.size(); output++) {
      byName.put(outputs.get(output), kinds.get(output));
    }
    return byName;
  }

  /** Takes a reading, and returns its values with NaN for those that are not believed. */
  double[] read(double[] values, Moment now, Listener listener) {
    double[] believed = isEmpty() ? values : values.clone();
    mappings.forEach(
        (output, mapping) -> {
          int c = mapping.channel();
          if (!Double.isNaN(values[c])) {
            Change change = mapping.read(values[c], now, finds);
            believed[c] = change.believed() ? values[c] : Double.NaN;
            if (change.jump() != 0) {
              listener.changed(c, output, change);
            }
          }
        });
    return believed;
  }

  /** The row for the stream's forecaster. */
  TimedRow map(TimedRow row) {
    if (finds || isEmpty()) {
      return row;
    }
    double[] continuous = row.values().clone();
    mappings.values().forEach(mapping -> continuous[mapping.channel()] += mapping.offset());
    return new TimedRow(continuous, row.steps(), row.time(), row.dated(), row.step());
  }

  /** Rewrites the forecaster's prediction, in place, as continuous with the latest readings. */
  void predict(Prediction prediction) {
    if (!prediction.observables()) {
      mappings.forEach(
          (j, mapping) -> {
            prediction.observed()[j] -= mapping.offset();
            mapping.predict(prediction.values()[j], prediction.observed()[j]);
          });
    }
  }

  /** Rewrites an outlook, in place, as readings. */
  void finish(Outlook outlook, @Nullable Moment now, IntToDoubleFunction times) {
    double[][][] bands = outlook.bands().paths();
    mappings.forEach(
        (j, mapping) -> {
          if (!outlook.prediction().observables()
              && mapping.kind().type() != ChannelKind.Type.PLAIN) {
            double[][] own = new double[bands.length][];
            Arrays.setAll(own, q -> bands[q][j]);
            mapping.finish(
                outlook.prediction().values()[j], outlook.bands().levels(), own, now, times);
          }
        });
  }

  State save() {
    return new State()
        .putChildren("channels", mappings.values().stream().map(ChannelMapping::save).toList());
  }

  /** A channel that was stored with no evidence of its kind begins to gather some. */
  static StreamKinds restore(boolean finds, Settings settings, List<String> channels, State state) {
    StreamKinds restored = new StreamKinds(finds, settings);
    for (State saved : state.getChildren("channels")) {
      ChannelMapping mapping = ChannelMapping.restore(saved);
      int before =
          (int)
              settings.controls().stream()
                  .mapToInt(channels::indexOf)
                  .filter(control -> control < mapping.channel())
                  .count();
      restored.mappings.put(mapping.channel() - before, mapping);
    }
    restored.layOut(channels, channel -> KindTracker.inMidStream());
    return restored;
  }
}
