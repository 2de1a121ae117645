package dev.prone.forecast;

import dev.prone.forecast.panel.AutomaticForecaster;
import dev.prone.forecast.time.TimedRow;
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
  /** A panel whose departures mostly come true is believed in full. */
  private static final double TRUST = 1.5;

  private static final double FADES = 1 - 1.0 / 200;

  private final ChannelKind.Type type;
  private final Forecaster panel;

  /** The latest value, continuous with the latest reading, and the steps since it came. */
  private double last = Double.NaN;

  private long since;
  private boolean joined;

  /** A counter's mean increment, and how far the panel's next one lies from that. */
  private double mean;

  private double departure;

  /** Fading sums, whose quotient is the share of such departures that came true. */
  private double borneOut;

  private double claimed;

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

  /** With what a counter has lately counted in a unit of time. */
  void learn(TimedRow row, int channel, int[] controls, double meanRate, double turn) {
    double value = row.values()[channel];
    int own = type == ChannelKind.Type.COUNTER ? 1 : 2;
    double[] derived = new double[own + controls.length];
    int steps = panel.pairs() == 0 && Double.isNaN(last) ? 0 : row.steps();
    joined &= steps > 0;
    since += steps;
    if (type == ChannelKind.Type.COUNTER) {
      derived[0] = joined ? Math.max(0, value - last) / since : Double.NaN;
      if (departure != 0 && !Double.isNaN(derived[0])) {
        borneOut = FADES * borneOut + departure * (derived[0] - mean);
        claimed = FADES * claimed + departure * departure;
      }
      mean = row.step() > 0 ? meanRate * row.step() : 0;
    } else {
      derived[0] = StrictMath.cos(2 * Math.PI / turn * value);
      derived[1] = StrictMath.sin(2 * Math.PI / turn * value);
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
  double[] predict(Map<String, double[]> plan, int steps, ChannelKind kind) {
    double[][] derived = panel.predict(plan, List.of(), steps).values();
    double[] path = new double[derived[0].length];
    departure = type == ChannelKind.Type.COUNTER && derived[0][0] >= 0 ? derived[0][0] - mean : 0;
    double value =
        type == ChannelKind.Type.COUNTER && joined ? last + since * increment(derived[0][0]) : last;
    for (int h = 0; h < path.length; h++) {
      if (type == ChannelKind.Type.COUNTER) {
        value += increment(derived[0][h]);
      } else {
        value +=
            kind.difference(
                kind.turn() / (2 * Math.PI) * StrictMath.atan2(derived[1][h], derived[0][h]),
                value);
      }
      path[h] = value;
    }
    return path;
  }

  /** A young panel repeats the last increment, which the sum over a horizon would magnify. */
  private double increment(double forecast) {
    // A departure larger than all before it has no record to go by.
    double atStake = claimed + departure * departure;
    double trust = atStake > 0 ? Math.max(0, Math.min(1, TRUST * borneOut / atStake)) : 0;
    return Double.isNaN(forecast) ? mean : mean + trust * (Math.max(0, forecast) - mean);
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
        .put("joined", joined)
        .put("mean", mean)
        .put("departure", departure)
        .put("borneOut", borneOut)
        .put("claimed", claimed);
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
    restored.mean = state.getDouble("mean");
    restored.departure = state.getDouble("departure");
    restored.borneOut = state.getDouble("borneOut");
    restored.claimed = state.getDouble("claimed");
    return restored;
  }
}
