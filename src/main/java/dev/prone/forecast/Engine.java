package dev.prone.forecast;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.field.RankSwitch;
import dev.prone.forecast.kind.KindTracker;
import dev.prone.forecast.order.OrderTracker;
import dev.prone.forecast.time.Channels;
import dev.prone.forecast.time.FirstRows;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.BadInputException;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The forecaster that a stream's first snapshot and settings call for, fed in its channels. */
final class Engine {
  /** A stream that keeps inventing channels is told of the first few only. */
  private static final int MAX_REPORTED = 16;

  private final EngineForm form;
  private final boolean channelsAreChosen;
  private final List<String> reported = new ArrayList<>(0);
  private Channels channels;
  private Settings settings;
  private Forecaster forecaster;
  private StreamKinds kinds;
  private OrderTracker order = new OrderTracker();

  /** Null once the stream is past its first rows. */
  private @Nullable FirstRows first;

  private Engine(
      EngineForm form,
      Settings settings,
      Channels channels,
      Forecaster forecaster,
      StreamKinds kinds) {
    this.form = form;
    this.channelsAreChosen = !settings.channels().isEmpty();
    this.settings = settings;
    this.channels = channels;
    this.forecaster = forecaster;
    this.kinds = kinds;
  }

  static Engine start(Settings settings, Snapshot first) {
    Channels channels = new Channels(firstChannels(settings, first.channels()));
    List<String> names = channels.names();
    EngineForm form = EngineForm.of(settings, names, first);
    try {
      SettingsConflicts.check(settings);
      Engine engine =
          new Engine(
              form,
              settings,
              channels,
              form.create(settings, names),
              new StreamKinds(form == EngineForm.READINGS, settings, names));
      engine.first = new FirstRows();
      return engine;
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
    // A dictionary's centres and domains follow the user's order; the members must not depend on
    // it.
    boolean free =
        settings.automatic() && settings.channels().isEmpty() && !Snapshot.isNumbered(names);
    return free ? names.stream().sorted().toList() : names;
  }

  Forecaster forecaster() {
    return forecaster;
  }

  StreamKinds kinds() {
    return kinds;
  }

  Diagnostics diagnostics(Model model, Accuracy accuracy) {
    Model described = order.patterns().map(model::withPatterns).orElse(model);
    return new Diagnostics(
        described, accuracy, forecaster.weights(), forecaster.periods(), kinds.byName());
  }

  Settings settings() {
    return settings;
  }

  /** Whether the step is found, where the settings do not give it. */
  boolean finds() {
    return form == EngineForm.READINGS;
  }

  /** Whether readings reach the regression just as they come, so that it may still reject one. */
  boolean isLiteral() {
    return kinds.isEmpty() && settings.step().isEmpty();
  }

  /** A reading's values in the stream's order, and those of its channels that have no place. */
  record Arranged(double[] values, List<String> unknown) {}

  /** Sorts a reading's values, and makes room for new channels where it can. */
  Arranged arrange(Reading reading) {
    requireNot(EngineForm.PAIRS, "pairs", "readings");
    followForm();
    List<String> unknown = channels.unknown(reading.channels());
    if (!unknown.isEmpty() && !channelsAreChosen) {
      Channels wider = channels.with(unknown);
      if (forecaster.widen(wider.names())) {
        channels = wider;
        kinds.layOut(wider.names(), channel -> new KindTracker());
        unknown = List.of();
      }
    }
    double[] values = channels.arrange(reading.channels(), reading.values());
    if (!unknown.isEmpty() && Arrays.stream(values).allMatch(Double::isNaN)) {
      throw wrongChannels("The reading has a value for none of");
    }
    return new Arranged(values, channelsAreChosen ? List.of() : unknown);
  }

  /** Kinds and the order are found for as long as each channel has a forecaster of its own. */
  private void followForm() {
    if (forecaster instanceof RankSwitch chosen && chosen.followsChannels() != kinds.finds()) {
      kinds = new StreamKinds(!kinds.finds(), settings, channels.names());
      order = new OrderTracker();
    }
  }

  /** Returns the row as the forecaster got it. */
  TimedRow learn(TimedRow row) {
    TimedRow mapped = kinds.map(row);
    if (isLiteral()) {
      forecaster.learn(mapped);
    } else {
      mapped = learnOrSkip(mapped);
    }
    if (kinds.finds()) {
      order.follow(row, forecaster, kinds.outputs(), kinds.list());
    }
    return mapped;
  }

  /**
   * For a row whose reading has been accepted: one that overflows a dictionary counts as missing.
   */
  private TimedRow learnOrSkip(TimedRow row) {
    try {
      forecaster.learn(row);
      return row;
    } catch (RejectedException overflow) {
      double[] nothing = new double[row.values().length];
      Arrays.fill(nothing, Double.NaN);
      TimedRow missing = new TimedRow(nothing, 0, row.time(), row.dated(), row.step());
      forecaster.learn(missing);
      return missing;
    }
  }

  /**
   * Learns the first rows again if the step now shows that some lay further apart than it seemed.
   *
   * @param row the one just learned; null if that was no reading's own
   * @return whether it did
   */
  boolean revisitFirstRows(@Nullable TimedRow row, double interval, double step) {
    if (first == null || row == null || !first.takes(row)) {
      first = null;
      return false;
    }
    List<TimedRow> rows = first.add(row, interval, step);
    for (int i = 0; i < rows.size(); i++) {
      if (i == 0) {
        forecaster = form.create(settings, channels.names());
      } else {
        forecaster.predict(Map.of());
      }
      learnOrSkip(rows.get(i));
    }
    return !rows.isEmpty();
  }

  /** From the latest row or pair, and continuous with it. */
  Prediction predict(Map<String, double[]> plan, boolean nextStepOnly) {
    Prediction prediction =
        forecaster.predict(plan, kinds.list(), nextStepOnly ? 1 : settings.horizon());
    kinds.predict(prediction);
    return prediction;
  }

  void learn(Pair pair) {
    requireNot(EngineForm.READINGS, "readings", "pairs");
    int unknown = channels.unknown(pair.channels()).size();
    if (pair.channels().size() - unknown != channels.names().size()
        || (unknown > 0 && !channelsAreChosen)) {
      throw wrongChannels("The pair does not have exactly");
    }
    forecaster.learn(
        channels.arrange(pair.channels(), pair.x()),
        channels.arrange(pair.channels(), pair.y()),
        pair.weight());
    followForm();
    first = null;
  }

  /** One of these channels that has not been told of yet. */
  Optional<String> report(List<String> unknown) {
    Optional<String> fresh =
        unknown.isEmpty() || reported.size() == MAX_REPORTED
            ? Optional.empty()
            : unknown.stream().filter(name -> !reported.contains(name)).findFirst();
    fresh.ifPresent(reported::add);
    return fresh;
  }

  private void requireNot(EngineForm other, String learned, String given) {
    if (form == other) {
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

  void adjust(Settings changed) {
    forecaster.adjust(form.effective(changed));
    kinds.adjust(changed, channels.names());
    settings = changed;
  }

  long bytes() {
    return channels.bytes()
        + forecaster.bytes()
        + kinds.bytes()
        + order.bytes()
        + (first == null ? 0 : first.bytes());
  }

  State save() {
    State state =
        new State()
            .shaped(form.shape())
            .put("kind", form.name())
            .put("channels", channels.save())
            .putStrings("reported", reported)
            .put("findsKinds", kinds.finds())
            .put("kinds", kinds.save())
            .put("order", order.save())
            .put("forecaster", forecaster.save());
    return first == null ? state : state.put("first", first.save());
  }

  static Engine restore(Settings settings, State state) {
    EngineForm form = EngineForm.valueOf(state.getString("kind"));
    state.requireShape(form.shape());
    Channels channels = Channels.restore(state.getChild("channels"));
    List<String> names = channels.names();
    Engine engine =
        new Engine(
            form,
            settings,
            channels,
            form.restoreForecaster(settings, names, state.getChild("forecaster")),
            StreamKinds.restore(
                state.getBoolean("findsKinds"), settings, names, state.getChild("kinds")));
    engine.first = state.has("first") ? FirstRows.restore(state.getChild("first")) : null;
    engine.order = OrderTracker.restore(state.getChild("order"));
    engine.reported.addAll(state.getStrings("reported"));
    return engine;
  }
}
