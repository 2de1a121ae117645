package dev.prone.forecast.field;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Model;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Settings;
import dev.prone.forecast.automatic.AutomaticForecaster;
import dev.prone.forecast.explicit.FieldForecaster;
import dev.prone.forecast.field.FormChoice.Input;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.QuantilePaths;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives an automatic stream the field model while its rank is low, and a forecaster for each
 * channel while it is high.
 *
 * <p>A stream begins with whichever of the two is cheap at its width. That first forecaster learns
 * every input for good, so a wrong choice loses nothing. The second runs beside it while the rank
 * calls for it, and a {@link FieldShare} mixes their forecasts. Wherever the field model runs, it
 * is the model that is reported, since that of all channels would take the square of their number.
 */
public final class RankSwitch implements Forecaster {
  /** A forecaster for each channel takes up to 40 KB. So many take 40 MB, and are always kept. */
  private static final int ALWAYS_SEPARATE = 1024;

  /** So many take 256 MB. A wider stream has the field model alone, whatever its rank. */
  private static final int MAX_SEPARATE = 6400;

  /** A forecast with more of the field's than this has left its own quantiles behind. */
  private static final double MOVED = 0.1;

  private record Second(Forecaster forecaster, FieldShare share) {}

  private final transient Forecaster first;
  private final transient boolean fieldFirst;
  private final transient boolean ofPairs;
  private transient Settings settings;
  private transient List<String> channels;

  /** Null while the stream is too narrow to be a field. */
  private transient @Nullable FormChoice choice;

  private transient @Nullable Second second;

  /** The channels that came after the field model began. Only the second forecaster has them. */
  private int added;

  /** Whether a stream that began as a field has proved to be none. */
  private boolean unrelated;

  /** Of the latest input. Only needed until the prediction that follows. */
  private transient int latestSteps;

  /** A new one or the one that was saved. With {@code field}, it begins with the field model. */
  public RankSwitch(
      Settings settings,
      List<String> channels,
      boolean field,
      boolean pairs,
      @Nullable State saved) {
    this.fieldFirst = field;
    this.ofPairs = pairs;
    this.settings = settings;
    this.channels = channels;
    startOver();
    State more = saved != null && saved.has("switch") ? saved.getChild("switch") : new State();
    StateBinder.load(this, more);
    first =
        start(
            settings,
            added == 0 ? channels : channels.subList(0, channels.size() - added),
            field,
            saved);
    if (more.has("choice") && choice != null) {
      StateBinder.load(choice, more.getChild("choice"));
    }
    if (more.has("second")) {
      second =
          new Second(
              start(settingsOfSecond(), channels, !field, more.getChild("second")),
              StateBinder.load(new FieldShare(0), more.getChild("share")));
    }
  }

  /** Whether a stream is too wide to be given a forecaster for each channel on mere suspicion. */
  public static boolean beginsAsField(List<String> channels) {
    return channels.size() > ALWAYS_SEPARATE;
  }

  private Forecaster start(Settings own, List<String> names, boolean field, @Nullable State saved) {
    if (field) {
      return new FieldForecaster(own, names, ofPairs, saved);
    }
    return saved == null
        ? AutomaticForecaster.create(own, names, ofPairs)
        : AutomaticForecaster.restore(own, names, ofPairs, saved);
  }

  private void startOver() {
    int[] outputs = outputs();
    RankVerdict wanted = fieldFirst ? RankVerdict.SEPARATE : RankVerdict.FIELD;
    choice =
        outputs.length > RankVerdict.MAX_COMPONENTS
            ? new FormChoice(outputs, wanted, hasRoomForSecond())
            : null;
    second = null;
  }

  private boolean hasRoomForSecond() {
    return channels.size() <= MAX_SEPARATE && settings.controls().size() <= ALWAYS_SEPARATE;
  }

  private int[] outputs() {
    List<String> controls = settings.controls();
    return IntStream.range(0, channels.size())
        .filter(c -> controls.isEmpty() || !controls.contains(channels.get(c)))
        .toArray();
  }

  /** Delays that suit the field model would be too many for regressions across channels. */
  private Settings settingsOfSecond() {
    return fieldFirst ? settings.withDelays(0) : settings;
  }

  /** Whether each channel of a stream of readings now has a forecaster of its own. */
  public boolean followsChannels() {
    return !ofPairs && (!fieldFirst || second != null);
  }

  /** Whether the forecasts of two forecasters are mixed. */
  public boolean mixes() {
    return second != null;
  }

  /** What the user should know of a wide stream whose channels have proved unrelated; else null. */
  public @Nullable String caveat() {
    if (!unrelated) {
      return null;
    }
    String effect =
        hasRoomForSecond()
            ? "Each is forecast on its own, but the published model describes only what they share"
            : "They are too many to be forecast one by one, so they get no seasons and no kinds";
    return String.format(
        Locale.ROOT,
        "The stream's %,d channels do not move together as those of a field do. %s. Send separate sensors as streams of at most %,d channels.",
        channels.size(),
        effect,
        ALWAYS_SEPARATE);
  }

  @Override
  public Forecaster byChannel() {
    return fieldFirst && second != null ? second.forecaster : first;
  }

  private Forecaster reported() {
    return fieldFirst || second == null ? first : second.forecaster;
  }

  @Override
  public void learn(TimedRow row) {
    double[] values = row.values();
    first.learn(
        added == 0 ? row : row.with(Arrays.copyOf(values, values.length - added), row.steps()));
    if (choice != null) {
      follow(choice, new Input(new double[0], row.with(values.clone(), row.steps()), 1));
    }
  }

  @Override
  public void learn(double[] x, double[] y, double weight) {
    if (added > 0) {
      throw new RejectedException(
          RejectedException.Reason.SETTINGS,
          "This stream has gained channels from readings, and takes no pairs. Send them under another key.");
    }
    first.learn(x, y, weight);
    if (choice != null) {
      follow(choice, new Input(x.clone(), TimedRow.untimed(y.clone(), 1), weight));
    }
  }

  private void follow(FormChoice open, Input input) {
    if (input.isPair() != ofPairs) {
      // Only the field model takes a mix of readings and pairs.
      startOver();
      return;
    }
    latestSteps = open.stepsTo(input);
    boolean wanted = open.add(input, second != null) || added > 0;
    unrelated |= wanted && fieldFirst;
    try {
      if (!wanted || !hasRoomForSecond()) {
        second = null;
      } else if (second != null) {
        input.teach(second.forecaster);
      } else {
        startSecond(open);
      }
    } catch (RejectedException tooLarge) {
      // The first has accepted the input, and goes on alone.
      startOver();
    }
  }

  private void startSecond(FormChoice open) {
    Forecaster started = start(settingsOfSecond(), channels, !fieldFirst, null);
    open.replay(started);
    if (started.pairs() == 0) {
      return;
    }
    if (!fieldFirst) {
      // The field model forecasts only once it has been solved. This model is not published.
      started.refresh(0, Double.NaN);
    }
    second = new Second(started, new FieldShare(outputs().length));
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    return predict(plan, List.of(), settings.horizon());
  }

  @Override
  public Prediction predict(Map<String, double[]> plan, List<ChannelKind> kinds, int steps) {
    Prediction usual = first.predict(plan, kinds, steps);
    if (fieldFirst && choice != null) {
      choice.expect(usual.values());
    }
    if (second == null) {
      return usual;
    }
    // The field model's horizon is cut to what a forecast of this width may hold.
    Prediction other = second.forecaster.predict(plan, kinds, usual.values()[0].length);
    Prediction own = fieldFirst ? other : usual;
    Prediction field = fieldFirst ? usual : other;
    boolean complete = steps == settings.horizon();
    second.share.mix(own.observed(), latestSteps, own.values(), field.values(), complete);
    List<@Nullable QuantilePaths> quantiles = new ArrayList<>(own.quantiles());
    for (int output = 0; output < quantiles.size(); output++) {
      if (second.share.of(output) > MOVED) {
        quantiles.set(output, null);
      }
    }
    return new Prediction(
        own.names(), false, own.observed(), own.values(), own.status(), quantiles, own.probes());
  }

  @Override
  public boolean widen(List<String> wider) {
    if (wider.size() > (fieldFirst ? MAX_SEPARATE : ALWAYS_SEPARATE) || !byChannel().widen(wider)) {
      return false;
    }
    added += fieldFirst ? wider.size() - channels.size() : 0;
    channels = wider;
    if (!fieldFirst) {
      startOver();
    }
    return true;
  }

  @Override
  public void replace(int channel, List<String> renamed) {
    first.replace(channel, renamed);
    channels = renamed;
    startOver();
  }

  /** A field model that runs second cannot unlearn, but is soon learned again. */
  @Override
  public void exclude(long from, long until) {
    byChannel().exclude(from, until);
    if (!fieldFirst) {
      startOver();
    }
  }

  @Override
  public long pairs() {
    return first.pairs();
  }

  @Override
  public int refreshEvery() {
    return reported().refreshEvery();
  }

  @Override
  public Model refresh(long number, double step) {
    return reported().refresh(number, step);
  }

  @Override
  public Model preview(long number, double step) {
    return reported().preview(number, step);
  }

  @Override
  public void adjust(Settings changed) {
    first.adjust(changed);
    settings = changed;
    if (second != null) {
      second.forecaster.adjust(settingsOfSecond());
    }
  }

  @Override
  public Map<String, Double> weights() {
    if (second == null) {
      return first.weights();
    }
    double field = second.share.mean();
    Map<String, Double> weights = new LinkedHashMap<>();
    byChannel().weights().forEach((member, weight) -> weights.put(member, (1 - field) * weight));
    weights.put("field", field);
    return weights;
  }

  /** The first forecaster's state, with a child for what else there is. */
  @Override
  public State save() {
    State more = StateBinder.save(this);
    if (choice != null) {
      more.put("choice", StateBinder.save(choice));
    }
    if (second != null) {
      more.put("second", second.forecaster.save()).put("share", StateBinder.save(second.share));
    }
    return first.save().put("switch", more);
  }
}
