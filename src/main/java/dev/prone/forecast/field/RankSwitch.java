package dev.prone.forecast.field;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Model;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Settings;
import dev.prone.forecast.automatic.AutomaticForecaster;
import dev.prone.forecast.explicit.FieldForecaster;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.Probe;
import dev.prone.forecast.shared.QuantilePaths;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.OlderRow;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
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
 * is the model that is reported.
 */
public final class RankSwitch implements Forecaster {
  /** A forecaster for each channel takes up to 40 KB. So many take 40 MB, and are always kept. */
  private static final int ALWAYS_SEPARATE = 1024;

  /** So many take 256 MB. A wider stream has the field model alone, whatever its rank. */
  private static final int MAX_SEPARATE = 6400;

  /** A forecast with more of the field's than this has left its own quantiles behind. */
  private static final double MOVED = 0.1;

  public static final String FIELD_WEIGHT = "field";

  private final Forecaster first;
  private final boolean fieldFirst;
  private final boolean ofPairs;
  private Settings settings;
  private List<String> channels;

  /** Null at a width that leaves no choice. */
  private @Nullable FormChoice choice;

  private record Second(Forecaster forecaster, FieldShare share) {}

  private @Nullable Second second;

  /** Of the latest input. Only needed until the prediction that follows. */
  private int latestSteps;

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
    first = start(settings, field, saved);
    startOver();
    if (saved != null && saved.has("choice") && choice != null) {
      StateBinder.load(choice, saved.getChild("choice"));
    }
    if (saved != null && saved.has("second")) {
      second =
          new Second(
              start(settingsOfSecond(), !field, saved.getChild("second")),
              StateBinder.load(new FieldShare(0), saved.getChild("fieldShare")));
    }
  }

  /** Whether a stream is too wide to be given a forecaster for each channel on mere suspicion. */
  public static boolean beginsAsField(List<String> channels) {
    return channels.size() > ALWAYS_SEPARATE;
  }

  private Forecaster start(Settings own, boolean field, @Nullable State saved) {
    if (field) {
      return new FieldForecaster(own, channels, ofPairs, saved);
    }
    return saved == null
        ? AutomaticForecaster.create(own, channels, ofPairs)
        : AutomaticForecaster.restore(own, channels, ofPairs, saved);
  }

  private void startOver() {
    boolean open =
        channels.size() - settings.controls().size() > RankVerdict.MAX_COMPONENTS
            && channels.size() <= MAX_SEPARATE
            && settings.controls().size() <= ALWAYS_SEPARATE;
    choice = open ? new FormChoice(outputs(), verdictForSecond()) : null;
    second = null;
  }

  private int[] outputs() {
    return IntStream.range(0, channels.size())
        .filter(c -> !settings.controls().contains(channels.get(c)))
        .toArray();
  }

  private RankVerdict verdictForSecond() {
    return fieldFirst ? RankVerdict.SEPARATE : RankVerdict.FIELD;
  }

  /** Delays that suit the field model would be too many for regressions across channels. */
  private Settings settingsOfSecond() {
    return fieldFirst ? settings.withDelays(0) : settings;
  }

  /** Whether each channel of a stream of readings now has a forecaster of its own. */
  public boolean followsChannels() {
    return !ofPairs && (!fieldFirst || second != null);
  }

  @Override
  public void learn(TimedRow row) {
    first.learn(row);
    if (choice != null) {
      follow(choice, RecentInputs.Entry.of(row));
    }
  }

  @Override
  public void learn(double[] x, double[] y, double weight) {
    first.learn(x, y, weight);
    if (choice != null) {
      follow(choice, RecentInputs.Entry.of(x, y, weight));
    }
  }

  @Override
  public boolean fill(OlderRow row) {
    return byChannel().fill(row);
  }

  @Override
  public void learn(List<Probe> due) {
    byChannel().learn(due);
  }

  @Override
  public void shift(int channel, double jump) {
    byChannel().shift(channel, jump);
  }

  private void follow(FormChoice open, RecentInputs.Entry input) {
    if (input.isPair() != ofPairs) {
      // Only the field model takes a mix of readings and pairs.
      startOver();
      return;
    }
    latestSteps = open.stepsTo(input);
    try {
      if (!open.add(input, second != null)) {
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
    Forecaster started = start(settingsOfSecond(), !fieldFirst, null);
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

  /** A block of K for every few channels would take the square of a wide stream's width. */
  private Forecaster reported() {
    return fieldFirst || second == null ? first : second.forecaster;
  }

  private Forecaster byChannel() {
    return fieldFirst && second != null ? second.forecaster : first;
  }

  @Override
  public boolean widen(List<String> wider) {
    if (beginsAsField(wider) || !first.widen(wider)) {
      return false;
    }
    channels = wider;
    startOver();
    return true;
  }

  @Override
  public void replace(int channel, List<String> renamed) {
    first.replace(channel, renamed);
    channels = renamed;
    startOver();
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
    weights.put(FIELD_WEIGHT, field);
    return weights;
  }

  @Override
  public Reach reach() {
    return byChannel().reach();
  }

  @Override
  public double before(int output, long steps) {
    return byChannel().before(output, steps);
  }

  @Override
  public List<Double> periods() {
    return byChannel().periods();
  }

  @Override
  public List<ChannelHistory> histories() {
    return byChannel().histories();
  }

  @Override
  public List<ChannelHistory> controlHistories() {
    return byChannel().controlHistories();
  }

  @Override
  public void exclude(long from, long until) {
    byChannel().exclude(from, until);
  }

  /** The first forecaster's state, with children for what else there is. */
  @Override
  public State save() {
    State state = first.save();
    if (choice != null) {
      state.put("choice", StateBinder.save(choice));
    }
    if (second != null) {
      state
          .put("second", second.forecaster.save())
          .put("fieldShare", StateBinder.save(second.share));
    }
    return state;
  }
}
