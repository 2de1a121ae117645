package dev.prone.forecast;

import dev.prone.dictionary.Part;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.explicit.ExplicitForecaster;
import dev.prone.forecast.input.Channels;
import dev.prone.forecast.input.TimedRow;
import dev.prone.forecast.input.Timeline;
import dev.prone.forecast.panel.AutomaticForecaster;
import dev.prone.support.BadInputException;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The forecaster that a stream's first snapshot and settings call for, fed in its channels. */
final class Engine {
  private static final Part.SampledRbf FIELD_CENTRES = new Part.SampledRbf(48, 96, 0);

  /** What a field gets when no dictionary is named: it is too wide for the automatic panel. */
  private static final List<Part> FIELD_TRIAL =
      List.of(new Part.Polynomial(0, false), FIELD_CENTRES);

  private static final String FIELD_SHAPE =
      "1 and " + FIELD_CENTRES.centres() + " centres of " + FIELD_CENTRES.warmUp();

  /** A stream that keeps inventing channels is told of the first few only. */
  private static final int MAX_REPORTED = 16;

  private enum Kind {
    EXPLICIT,
    FIELD,
    READINGS,
    PAIRS
  }

  private final Kind kind;
  private final Forecaster forecaster;
  private final boolean channelsAreChosen;
  private final List<String> reported = new ArrayList<>(0);
  private Channels channels;

  private Engine(Kind kind, Settings settings, Channels channels, Forecaster forecaster) {
    this.kind = kind;
    this.channelsAreChosen = !settings.channels().isEmpty();
    this.channels = channels;
    this.forecaster = forecaster;
  }

  static Engine start(Settings settings, Snapshot first) {
    Channels channels = new Channels(firstChannels(settings, first.channels()));
    List<String> names = channels.names();
    Kind kind = kindFor(settings, names, first);
    try {
      Forecaster forecaster =
          switch (kind) {
            case EXPLICIT, FIELD -> ExplicitForecaster.create(effective(kind, settings), names);
            case READINGS, PAIRS -> AutomaticForecaster.create(settings, names, kind == Kind.PAIRS);
          };
      return new Engine(kind, settings, channels, forecaster);
    } catch (RejectedException e) {
      throw e;
    } catch (BadInputException e) {
      throw new RejectedException(Reason.SETTINGS, String.valueOf(e.getMessage()));
    }
  }

  private static List<String> firstChannels(Settings settings, List<String> keys) {
    List<String> names = settings.channels().isEmpty() ? keys : settings.channels();
    for (String control : settings.controls()) {
      if (!names.contains(control)) {
        throw new RejectedException(
            Reason.SETTINGS,
            "The control '"
                + control
                + "' is not among the channels "
                + names.subList(0, Math.min(names.size(), 20))
                + ". Correct 'controls', or send it in the stream's first reading.");
      }
    }
    if (settings.controls().size() == names.size()) {
      throw new RejectedException(
          Reason.SETTINGS, "Every channel is a control. Leave at least one to forecast.");
    }
    // A dictionary's centres and domains follow the user's order; the panel must not depend on it.
    boolean free =
        settings.automatic() && settings.channels().isEmpty() && !Snapshot.isNumbered(names);
    return free ? names.stream().sorted().toList() : names;
  }

  private static Kind kindFor(Settings settings, List<String> names, Snapshot first) {
    if (!settings.automatic()) {
      return Kind.EXPLICIT;
    }
    if (names.size() > AutomaticForecaster.MAX_CHANNELS) {
      return Kind.FIELD;
    }
    return first instanceof Pair ? Kind.PAIRS : Kind.READINGS;
  }

  private static Settings effective(Kind kind, Settings settings) {
    return kind == Kind.FIELD ? settings.withTrial(FIELD_TRIAL) : settings;
  }

  Forecaster forecaster() {
    return forecaster;
  }

  /** Learns a reading, and returns a channel of it that is ignored for the first time. */
  Optional<String> learn(Reading reading, Timeline.Placement placement) {
    requireNot(Kind.PAIRS, "pairs", "readings");
    List<String> unknown = channels.unknown(reading.channels());
    if (!unknown.isEmpty() && !channelsAreChosen) {
      Channels wider = channels.with(unknown);
      if (forecaster.widen(wider.names())) {
        channels = wider;
        unknown = List.of();
      }
    }
    double[] values = channels.arrange(reading.channels(), reading.values());
    if (!unknown.isEmpty() && Arrays.stream(values).allMatch(Double::isNaN)) {
      throw wrongChannels("The reading has a value for none of");
    }
    Time time = reading.time();
    double at = time == null ? Double.NaN : time.value();
    forecaster.learn(
        new TimedRow(values, placement.steps(), at, time instanceof Time.Dated, placement.step()));
    return unknown.isEmpty() || channelsAreChosen ? Optional.empty() : report(unknown);
  }

  void learn(Pair pair) {
    requireNot(Kind.READINGS, "readings", "pairs");
    int unknown = channels.unknown(pair.channels()).size();
    if (pair.channels().size() - unknown != channels.names().size()
        || (unknown > 0 && !channelsAreChosen)) {
      throw wrongChannels("The pair does not have exactly");
    }
    forecaster.learn(
        channels.arrange(pair.channels(), pair.x()),
        channels.arrange(pair.channels(), pair.y()),
        pair.weight());
  }

  private Optional<String> report(List<String> unknown) {
    Optional<String> fresh =
        reported.size() == MAX_REPORTED
            ? Optional.empty()
            : unknown.stream().filter(name -> !reported.contains(name)).findFirst();
    fresh.ifPresent(reported::add);
    return fresh;
  }

  private void requireNot(Kind other, String learned, String given) {
    if (kind == other) {
      throw new RejectedException(
          Reason.SETTINGS,
          "This stream began with "
              + learned
              + ", and the automatic forecaster does not mix in "
              + given
              + ". Send them under another key, or configure a trial dictionary.");
    }
  }

  private RejectedException wrongChannels(String problem) {
    List<String> names = channels.names();
    return new RejectedException(
        Reason.WRONG_WIDTH,
        problem
            + " this stream's "
            + names.size()
            + " channels "
            + names.subList(0, Math.min(names.size(), 20))
            + ". Send those, or use another key.");
  }

  void adjust(Settings settings) {
    forecaster.adjust(effective(kind, settings));
  }

  long bytes() {
    return channels.bytes() + forecaster.bytes();
  }

  State save() {
    return new State()
        .shaped(shape(kind))
        .put("kind", kind.name())
        .put("channels", channels.save())
        .putStrings("reported", reported)
        .put("forecaster", forecaster.save());
  }

  /** The dictionary that the settings do not hold. */
  private static String shape(Kind kind) {
    return kind == Kind.FIELD ? FIELD_SHAPE : "";
  }

  static Engine restore(Settings settings, State state) {
    Kind kind = Kind.valueOf(state.getString("kind"));
    state.requireShape(shape(kind));
    Channels channels = Channels.restore(state.getChild("channels"));
    List<String> names = channels.names();
    State saved = state.getChild("forecaster");
    Forecaster forecaster =
        switch (kind) {
          case EXPLICIT, FIELD ->
              ExplicitForecaster.restore(effective(kind, settings), names, saved);
          case READINGS, PAIRS ->
              AutomaticForecaster.restore(settings, names, kind == Kind.PAIRS, saved);
        };
    Engine engine = new Engine(kind, settings, channels, forecaster);
    engine.reported.addAll(state.getStrings("reported"));
    return engine;
  }
}
