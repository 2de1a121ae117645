package dev.prone.forecast.panel;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Forecaster;
import dev.prone.forecast.Model;
import dev.prone.forecast.Prediction;
import dev.prone.forecast.Settings;
import dev.prone.support.State;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * What the automatic forecasters of readings and of pairs share: the joint members, and reports.
 */
abstract sealed class Panel implements Forecaster permits ReadingPanel, PairPanel {
  /** Forecasts are warming until this many pairs have been learned. */
  private static final int READY_AFTER = 16;

  final List<MemberType> types;
  final List<String> names;
  final JointPanel joint;
  Settings settings;
  long pairs;

  /** The values last learned, as they came. */
  double[] latest = {};

  Panel(List<MemberType> types, Settings settings, JointPanel joint) {
    this.types = types;
    this.names = Members.names(types);
    this.settings = settings;
    this.joint = joint;
  }

  /** As it was saved by {@link #saveShared}. */
  Panel(
      List<MemberType> types,
      Settings settings,
      List<String> channels,
      boolean ofPairs,
      State state) {
    this(
        types,
        settings,
        JointPanel.restore(types, settings, channels, ofPairs, state.getChild("joint")));
    pairs = state.getLong("pairs");
    latest = state.getDoubles("latest");
  }

  /** By channel, what scales it. */
  abstract List<SpikeGate> gates();

  /** The joint member whose model stands for the panel. */
  abstract String reported();

  /** An output's mean weights, in the order of the members. */
  abstract double[] weightsOf(int output);

  /** From each output's path, in the units of the data. */
  final Prediction prediction(IntFunction<double[]> pathOfOutput) {
    double[] observed = new double[joint.outputs().size()];
    double[][] values = new double[observed.length][];
    for (int j = 0; j < observed.length; j++) {
      observed[j] = latest[joint.channel(j)];
      values[j] = pathOfOutput.apply(j);
    }
    Forecast.Status status = pairs < READY_AFTER ? Forecast.Status.WARMING : Forecast.Status.READY;
    return new Prediction(joint.outputs(), false, observed, values, status);
  }

  @Override
  public final long pairs() {
    return pairs;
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
    return joint.model(reported(), gates(), number, pairs, step);
  }

  @Override
  public void adjust(Settings changed) {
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
      for (int m = 0; m < weights.length; m++) {
        // A joint member that a group lacks repeats the last value.
        boolean lacking =
            types.get(m).joint() != null && joint.groupOf(j).member(names.get(m)).isEmpty();
        mean.merge(lacking ? Members.LAST_VALUE : names.get(m), weights[m] / outputs, Double::sum);
      }
    }
    return mean;
  }

  final State saveShared() {
    return new State().put("pairs", pairs).put("latest", latest).put("joint", joint.save());
  }
}
