package dev.prone.forecast.automatic;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.joint.JointMember;
import dev.prone.forecast.joint.JointModels;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.support.State;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What runs when no trial dictionary is given. This is what streams of readings and of pairs share:
 * the joint members, and what is reported.
 */
@SuppressWarnings("EnumOrdinal") // Members index arrays.
public abstract sealed class AutomaticForecaster implements Forecaster
    permits ReadingForecaster, PairForecaster {
  /** Forecasts are warming until this many pairs have been learned. */
  private static final int READY_AFTER = 16;

  final transient JointModels joint;
  transient Settings settings;
  long pairs;

  /** The values last learned, as they came. */
  double[] latest = {};

  AutomaticForecaster(Settings settings, JointModels joint) {
    this.settings = settings;
    this.joint = joint;
  }

  /** Starts on a stream of readings or, with {@code pairs}, on a stream of pairs. */
  public static Forecaster create(Settings settings, List<String> channels, boolean pairs) {
    JointModels joint = new JointModels(settings, channels, pairs);
    return pairs
        ? new PairForecaster(settings, joint, channels.size())
        : new ReadingForecaster(settings, joint, channels.size());
  }

  public static Forecaster restore(
      Settings settings, List<String> channels, boolean pairs, State state) {
    JointModels joint = JointModels.restore(settings, channels, pairs, state.getChild("joint"));
    return pairs
        ? StateBinder.load(new PairForecaster(settings, joint, 0), state)
        : new ReadingForecaster(settings, joint, state);
  }

  /** By channel. */
  abstract List<Scale> scales();

  /** The joint member whose model stands for them all. */
  abstract JointMember reported();

  /** An output's weights, by member. */
  abstract double[] weightsOf(int output);

  final double[] observed() {
    double[] observed = new double[joint.outputs().size()];
    for (int j = 0; j < observed.length; j++) {
      observed[j] = latest[joint.channel(j)];
    }
    return observed;
  }

  final Forecast.Status status() {
    return pairs < READY_AFTER ? Forecast.Status.WARMING : Forecast.Status.READY;
  }

  @Override
  public final long pairs() {
    return pairs;
  }

  @Override
  public final Reach reach() {
    return joint.reach(scales());
  }

  @Override
  public final int refreshEvery() {
    return joint.refreshEvery();
  }

  @Override
  public final Model refresh(long number, double step) {
    return joint.published(preview(number, step));
  }

  @Override
  public final Model preview(long number, double step) {
    return joint.model(reported(), scales(), number, pairs, step);
  }

  @Override
  public final void adjust(Settings changed) {
    settings = changed;
    joint.adjust(changed);
    joint.solve();
  }

  @Override
  public final Map<String, Double> weights() {
    Map<String, Double> mean = new LinkedHashMap<>();
    int outputs = joint.outputs().size();
    for (int j = 0; j < outputs; j++) {
      double[] weights = weightsOf(j);
      for (Member member : Member.ALL) {
        mean.merge(member.label(), weights[member.ordinal()] / outputs, Double::sum);
      }
    }
    return mean;
  }

  @Override
  public State save() {
    return StateBinder.save(this).put("joint", joint.save());
  }
}
