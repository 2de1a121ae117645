package dev.prone.forecast.panel;

import dev.prone.forecast.Forecaster;
import dev.prone.forecast.Model;
import dev.prone.forecast.Prediction;
import dev.prone.forecast.Settings;
import dev.prone.forecast.input.TimedRow;
import dev.prone.forecast.panel.SpikeGate.Verdict;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The automatic forecaster of a stream of readings: a lane for each channel, and joint members. */
final class ReadingPanel implements Forecaster {
  private static final double DAY = 86_400;
  private static final int MAX_PERIODS = 4;

  private final List<ChannelPanel> panels = new ArrayList<>();
  private final List<SpikeGate> gates = new ArrayList<>();
  private final JointPanel joint;
  private Settings settings;
  private double[] latest = {};
  private double time = Double.NaN;
  private long pairs;

  ReadingPanel(Settings settings, List<String> channels) {
    this.settings = settings;
    joint = new JointPanel(settings, channels, false);
    addPanels(channels.size());
  }

  private void addPanels(int channels) {
    for (int c = panels.size(); c < channels; c++) {
      panels.add(new ChannelPanel(settings, joint.isControl(c)));
      gates.add(panels.get(c).gate());
    }
  }

  @Override
  public void learn(TimedRow row) {
    double stepsPerDay = row.dated() && row.step() > 0 ? DAY / row.step() : 0;
    if (row.steps() == 0) {
      double gap = (row.time() - time) / row.step() - 1;
      panels.forEach(panel -> panel.interrupt(gap >= 0 && gap < 1e12 ? Math.round(gap) : -1));
      joint.interrupt();
    } else {
      pairs++;
    }
    for (int skipped = 1; skipped < row.steps(); skipped++) {
      skip(stepsPerDay);
    }
    step(row.values(), stepsPerDay);
    latest = row.values();
    time = row.time();
  }

  private void skip(double stepsPerDay) {
    double[] nothing = new double[panels.size()];
    Arrays.fill(nothing, Double.NaN);
    step(nothing, stepsPerDay);
    double[][][] paths = joint.forecast(gates, inputs(), Map.of(), 1);
    for (int j = 0; j < paths.length; j++) {
      panels.get(joint.channel(j)).anticipate(paths[j]);
    }
  }

  private void step(double[] values, double stepsPerDay) {
    Verdict[] verdicts = new Verdict[values.length];
    Arrays.setAll(verdicts, c -> panels.get(c).step(values[c], stepsPerDay));
    joint.add(inputs(), verdicts, Double.NaN);
  }

  private JointGroup.Input[] inputs() {
    JointGroup.Input[] inputs = new JointGroup.Input[panels.size()];
    Arrays.setAll(inputs, c -> panels.get(c).input());
    return inputs;
  }

  @Override
  public void learn(double[] x, double[] y, double weight) {
    throw new IllegalStateException("A panel for readings was given a pair");
  }

  @Override
  public boolean widen(List<String> channels) {
    if (!joint.fits(channels)) {
      return false;
    }
    joint.layOut(channels);
    addPanels(channels.size());
    return true;
  }

  @Override
  public long pairs() {
    return pairs;
  }

  @Override
  public int refreshEvery() {
    return joint.refreshEvery();
  }

  @Override
  public Model refresh(long number, double step) {
    return joint.published(preview(number, step));
  }

  @Override
  public Model preview(long number, double step) {
    return joint.model(reported(), gates, number, pairs, step);
  }

  /** The member with delays, unless runs are too short to teach it. */
  private int reported() {
    if (settings.delays().isPresent()) {
      return JointShape.LINEAR;
    }
    List<JointMember> members = joint.groups().get(0).members();
    boolean taught =
        2 * members.get(JointShape.LINEAR).fit().pairs()
            > members.get(JointShape.AFFINE).fit().pairs();
    return taught ? JointShape.LINEAR : JointShape.AFFINE;
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    double[] observed = new double[joint.outputs().size()];
    Arrays.setAll(observed, j -> latest[joint.channel(j)]);
    boolean planned = !plan.isEmpty() && settings.controls().stream().anyMatch(plan::containsKey);
    double[][][] paths = joint.forecast(gates, inputs(), plan, settings.horizon());
    double[][] values = new double[paths.length][];
    Arrays.setAll(values, j -> panels.get(joint.channel(j)).forecast(paths[j], planned));
    return new Prediction(
        joint.outputs(), false, observed, values, AutomaticForecaster.status(pairs));
  }

  @Override
  public void adjust(Settings changed) {
    settings = changed;
    panels.forEach(panel -> panel.adjust(changed));
    joint.adjust(changed);
    joint.solve();
  }

  @Override
  public Map<String, Double> weights() {
    Map<String, Double> mean = new LinkedHashMap<>();
    int outputs = joint.outputs().size();
    for (int j = 0; j < outputs; j++) {
      List<String> names = new ArrayList<>(SoloMembers.NAMES);
      joint.groupOf(j).members().forEach(member -> names.add(member.shape().name()));
      double[] weights = panels.get(joint.channel(j)).weights();
      for (int m = 0; m < weights.length; m++) {
        // The place of a member that a group lacks repeats the last value.
        mean.merge(names.get(m < names.size() ? m : 0), weights[m] / outputs, Double::sum);
      }
    }
    return mean;
  }

  /** Those that most channels share, shortest first. */
  @Override
  public List<Double> periods() {
    List<Double> all = panels.stream().flatMap(panel -> panel.periods().stream()).sorted().toList();
    List<List<Double>> alike = new ArrayList<>();
    for (int from = 0, to = 1; from < all.size(); to++) {
      if (to == all.size() || all.get(to) > 1.03 * all.get(from)) {
        alike.add(all.subList(from, to));
        from = to;
      }
    }
    return alike.stream()
        .sorted(Comparator.comparingInt(periods -> -periods.size()))
        .limit(MAX_PERIODS)
        .map(periods -> periods.get(periods.size() / 2))
        .sorted()
        .toList();
  }

  @Override
  public long bytes() {
    return 200 + joint.bytes() + panels.stream().mapToLong(ChannelPanel::bytes).sum();
  }

  @Override
  public State save() {
    return new State()
        .put("pairs", pairs)
        .put("time", time)
        .put("latest", latest)
        .put("joint", joint.save())
        .putChildren("lanes", panels.stream().map(ChannelPanel::save).toList());
  }

  static ReadingPanel restore(Settings settings, List<String> channels, State state) {
    ReadingPanel panel = new ReadingPanel(settings, channels);
    panel.pairs = state.getLong("pairs");
    panel.time = state.getDouble("time");
    panel.latest = state.getDoubles("latest");
    panel.joint.restore(state.getChild("joint"));
    List<State> panels = state.getChildren("lanes");
    for (int c = 0; c < panels.size(); c++) {
      panel.panels.get(c).restore(panels.get(c));
    }
    return panel;
  }
}
