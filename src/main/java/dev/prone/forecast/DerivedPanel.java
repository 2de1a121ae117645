package dev.prone.forecast;

import dev.prone.forecast.input.TimedRow;
import dev.prone.forecast.panel.AutomaticForecaster;
import dev.prone.support.State;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The automatic forecaster of what is learned in place of a channel's readings: a counter's
 * increments, or an angle's cosine and sine. The stream's own panel goes on learning the readings,
 * so a kind that was wrongly guessed costs nothing once it is undone.
 */
final class DerivedPanel {
  private final ChannelKind.Type type;
  private final Forecaster panel;

  /** The latest value, continuous with the latest reading, and the steps since it came. */
  private double last = Double.NaN;

  private long since;
  private boolean joined;

  DerivedPanel(ChannelKind.Type type, String channel, Settings settings) {
    this(type, AutomaticForecaster.create(settings, names(type, channel, settings), false));
  }

  private DerivedPanel(ChannelKind.Type type, Forecaster panel) {
    this.type = type;
    this.panel = panel;
  }

  static boolean serves(ChannelKind kind) {
    return kind.type() == ChannelKind.Type.COUNTER || kind.type() == ChannelKind.Type.ANGLE;
  }

  /** The controls drive it too. */
  private static List<String> names(ChannelKind.Type type, String channel, Settings settings) {
    List<String> own =
        type == ChannelKind.Type.COUNTER ? List.of("increment") : List.of("cosine", "sine");
    return Stream.concat(
            own.stream().map(part -> part + " of " + channel), settings.controls().stream())
        .toList();
  }

  ChannelKind.Type type() {
    return type;
  }

  void learn(TimedRow row, int channel, int[] controls) {
    double value = row.values()[channel];
    int own = type == ChannelKind.Type.COUNTER ? 1 : 2;
    double[] derived = new double[own + controls.length];
    int steps = panel.pairs() == 0 && Double.isNaN(last) ? 0 : row.steps();
    joined &= steps > 0;
    since += steps;
    if (type == ChannelKind.Type.COUNTER) {
      derived[0] = joined ? Math.max(0, value - last) / since : Double.NaN;
    } else {
      derived[0] = StrictMath.cos(Math.toRadians(value));
      derived[1] = StrictMath.sin(Math.toRadians(value));
    }
    for (int u = 0; u < controls.length; u++) {
      derived[own + u] = row.values()[controls[u]];
    }
    panel.learn(new TimedRow(derived, steps, row.time(), row.dated(), row.step()));
    if (!Double.isNaN(value)) {
      last = value;
      since = 0;
      joined = true;
    }
  }

  /** A path in the channel's units, continuous with its latest value. */
  double[] predict(Map<String, double[]> plan) {
    double[][] derived = panel.predict(plan).values();
    double[] path = new double[derived[0].length];
    double value =
        type == ChannelKind.Type.COUNTER && joined ? last + since * increment(derived[0][0]) : last;
    for (int h = 0; h < path.length; h++) {
      if (type == ChannelKind.Type.COUNTER) {
        value += increment(derived[0][h]);
      } else {
        value +=
            ChannelKind.ANGLE.difference(
                Math.toDegrees(StrictMath.atan2(derived[1][h], derived[0][h])), value);
      }
      path[h] = value;
    }
    return path;
  }

  private static double increment(double forecast) {
    return forecast > 0 ? forecast : 0;
  }

  void shift(double jump) {
    last += jump;
  }

  void adjust(Settings settings) {
    panel.adjust(settings);
  }

  long bytes() {
    return 60 + panel.bytes();
  }

  State save() {
    return new State()
        .put("type", type.name())
        .put("panel", panel.save())
        .put("last", last)
        .put("since", since)
        .put("joined", joined);
  }

  static DerivedPanel restore(String channel, Settings settings, State state) {
    ChannelKind.Type type = ChannelKind.Type.valueOf(state.getString("type"));
    DerivedPanel restored =
        new DerivedPanel(
            type,
            AutomaticForecaster.restore(
                settings, names(type, channel, settings), false, state.getChild("panel")));
    restored.last = state.getDouble("last");
    restored.since = state.getLong("since");
    restored.joined = state.getBoolean("joined");
    return restored;
  }
}
