package dev.prone.forecast.panel;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Prediction;
import dev.prone.forecast.Settings;
import dev.prone.forecast.panel.SpikeGate.Verdict;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The automatic forecaster of a stream of readings: a panel for each channel. */
final class ReadingPanel extends Panel {
  private static final int MAX_PERIODS = 4;

  private final List<ChannelPanel> panels = new ArrayList<>();
  private final List<SpikeGate> gates = new ArrayList<>();
  private final SharedFits shared;
  private final LocalClock clock;

  /** The channels that the stream began with, which chose its members. */
  private final int firstWidth;

  private double time = Double.NaN;

  ReadingPanel(List<MemberType> types, Settings settings, List<String> channels) {
    super(types, settings, new JointPanel(types, settings, channels, false));
    shared = new SharedFits();
    firstWidth = channels.size();
    clock = new LocalClock(settings, 0);
    addPanels(channels.size());
  }

  private ReadingPanel(
      List<MemberType> types, Settings settings, List<String> channels, State state) {
    super(types, settings, channels, false, state);
    firstWidth = state.getInt("firstWidth");
    shared = SharedFits.restore(state.getChild("shared"));
    clock = new LocalClock(settings, state.getDouble("clockCorrection"));
  }

  private void addPanels(int channels) {
    for (int c = panels.size(); c < channels; c++) {
      add(new ChannelPanel(types, names, shared, settings, joint.isControl(c)));
    }
  }

  private void add(ChannelPanel panel) {
    panels.add(panel);
    gates.add(panel.gate());
  }

  @Override
  List<SpikeGate> gates() {
    return gates;
  }

  @Override
  public void learn(TimedRow row) {
    Tick tick = clock.tick(row);
    if (row.steps() == 0) {
      double gap = (row.time() - time) / row.step() - 1;
      panels.forEach(panel -> panel.interrupt(gap >= 0 && gap < 1e12 ? Math.round(gap) : -1));
      joint.interrupt();
    } else {
      pairs++;
    }
    for (int skipped = 1; skipped < row.steps(); skipped++) {
      skip(tick.before(row.steps() - skipped));
    }
    step(row.values(), tick);
    latest = row.values();
    time = row.time();
  }

  private void skip(Tick tick) {
    double[] nothing = new double[panels.size()];
    Arrays.fill(nothing, Double.NaN);
    step(nothing, tick);
    JointPaths[] paths = joint.forecast(gates, inputs(), Map.of(), 1);
    for (int j = 0; j < paths.length; j++) {
      panels.get(joint.channel(j)).anticipate(paths[j]);
    }
  }

  private void step(double[] values, Tick tick) {
    Verdict[] verdicts = new Verdict[values.length];
    Arrays.setAll(verdicts, c -> panels.get(c).step(values[c], tick));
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

  /** The member with delays, unless runs are too short to teach it. */
  @Override
  String reported() {
    boolean taught =
        settings.delays().isPresent()
            || 2 * rowsOf(Members.JOINT_LINEAR) > rowsOf(Members.JOINT_AFFINE);
    return taught ? Members.JOINT_LINEAR : Members.JOINT_AFFINE;
  }

  private long rowsOf(String member) {
    return joint.groupOf(0).member(member).map(found -> found.fit().pairs()).orElse(0L);
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    return predict(plan, List.of(), settings.horizon());
  }

  /** The members are held to the kinds' limits, so that none is blamed for passing one. */
  @Override
  public Prediction predict(Map<String, double[]> plan, List<ChannelKind> kinds, int steps) {
    boolean planned = !plan.isEmpty() && settings.controls().stream().anyMatch(plan::containsKey);
    JointPaths[] paths = joint.forecast(gates, inputs(), plan, steps);
    return prediction(
        j ->
            panels
                .get(joint.channel(j))
                .forecast(
                    paths[j], planned, j < kinds.size() ? kinds.get(j) : ChannelKind.PLAIN, steps));
  }

  @Override
  public void adjust(Settings changed) {
    super.adjust(changed);
    clock.adjust(changed, time);
    panels.forEach(panel -> panel.adjust(changed));
  }

  @Override
  double[] weightsOf(int output) {
    return panels.get(joint.channel(output)).weights();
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
    return 300
        + shared.bytes()
        + joint.bytes()
        + panels.stream().mapToLong(ChannelPanel::bytes).sum();
  }

  @Override
  public State save() {
    return saveShared()
        .put("direct", types.contains(Members.DIRECT))
        .put("firstWidth", firstWidth)
        .put("time", time)
        .put("clockCorrection", clock.save())
        .put("shared", shared.save())
        .putChildren("channels", panels.stream().map(ChannelPanel::save).toList());
  }

  static ReadingPanel restore(
      List<MemberType> types, Settings settings, List<String> channels, State state) {
    ReadingPanel panel = new ReadingPanel(types, settings, channels, state);
    panel.time = state.getDouble("time");
    for (State saved : state.getChildren("channels")) {
      boolean control = panel.joint.isControl(panel.panels.size());
      panel.add(ChannelPanel.restore(types, panel.names, panel.shared, settings, control, saved));
    }
    return panel;
  }
}
