package dev.prone.forecast.panel;

import dev.prone.forecast.Prediction;
import dev.prone.forecast.Settings;
import dev.prone.forecast.panel.SpikeGate.Verdict;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The automatic forecaster of a stream of pairs. With no past to draw on, its members are the last
 * value and the joint regressions, each judged by its forecast of y before it learns the pair.
 */
final class PairPanel extends Panel {

  /** How far a path may leave the range seen, in ranges. */
  private static final double MARGIN = 4;

  /** Further from zero than this many ranges, raw monomials cancel too much to be reported. */
  private static final double MAX_OFFSET = 100;

  private final List<SpikeGate> gates;
  private final ChannelMembers members;
  private final List<Blend> blends;
  private double totalWeight;

  PairPanel(Settings settings, List<String> channels) {
    super(Members.OF_PAIRS, settings, new JointPanel(Members.OF_PAIRS, settings, channels, true));
    members = new ChannelMembers(types, new StreamContext(settings, new SharedFits()));
    gates = Stream.generate(SpikeGate::new).limit(channels.size()).toList();
    blends = Stream.generate(() -> new Blend(names)).limit(joint.outputs().size()).toList();
  }

  private PairPanel(Settings settings, List<String> channels, State state) {
    super(Members.OF_PAIRS, settings, channels, true, state);
    members = new ChannelMembers(types, new StreamContext(settings, new SharedFits()));
    gates = state.getChildren("gates").stream().map(SpikeGate::restore).toList();
    blends =
        state.getChildren("blends").stream().map(saved -> Blend.restore(names, saved)).toList();
    totalWeight = state.getDouble("totalWeight");
  }

  @Override
  List<SpikeGate> gates() {
    return gates;
  }

  @Override
  public void learn(TimedRow row) {
    throw new IllegalStateException("A panel for pairs was given a reading");
  }

  @Override
  public void learn(double[] x, double[] y, double weight) {
    Verdict[] verdicts = new Verdict[x.length];
    boolean believable = true;
    for (int c = 0; c < x.length; c++) {
      Verdict before = gates.get(c).judgeAlone(x[c]);
      Verdict after = gates.get(c).judgeAlone(y[c]);
      believable &= before != Verdict.HELD && after != Verdict.HELD && after != Verdict.RESTARTED;
      verdicts[c] = after == Verdict.RESTARTED ? after : before;
    }
    pairs++;
    totalWeight += weight;
    latest = y;
    joint.interrupt();
    joint.add(inputs(x), verdicts, weight);
    if (believable) {
      score(x, y, weight * pairs / totalWeight);
    } else {
      joint.interrupt();
    }
    Arrays.fill(verdicts, Verdict.USUAL);
    joint.add(inputs(y), verdicts, weight);
  }

  private JointGroup.Input[] inputs(double[] values) {
    JointGroup.Input[] inputs = new JointGroup.Input[values.length];
    Arrays.setAll(inputs, c -> new JointGroup.Input(gates.get(c).scaled(values[c]), true, true));
    return inputs;
  }

  private void score(double[] x, double[] y, double emphasis) {
    JointPaths[] paths = joint.forecast(gates, inputs(y), Map.of(), 1);
    for (int j = 0; j < paths.length; j++) {
      int c = joint.channel(j);
      SpikeGate gate = gates.get(c);
      blends.get(j).record(Regime.USUAL, gate.scaled(x[c]), bounded(paths[j], gate, x[c], 1));
      blends.get(j).score(gate.scaled(y[c]), emphasis);
    }
  }

  private double[][] bounded(JointPaths regressions, SpikeGate gate, double origin, int steps) {
    ForecastOrigin from = ForecastOrigin.onStreamClock(steps, null, regressions);
    double[][] paths = members.paths(from, from, UnaryOperator.identity());
    PathBounds.around(gate, gate.scaled(origin), MARGIN).hold(paths);
    return paths;
  }

  @Override
  public boolean widen(List<String> channels) {
    return false;
  }

  @Override
  String reported() {
    Map<String, Double> weights = weights();
    boolean polynomial =
        joint.groupOf(0).member(Members.JOINT_POLYNOMIAL).isPresent()
            && weights.getOrDefault(Members.JOINT_POLYNOMIAL, 0.0)
                > weights.getOrDefault(Members.JOINT_AFFINE, 0.0)
            && gates.stream().allMatch(PairPanel::suitsMonomials);
    return polynomial ? Members.JOINT_POLYNOMIAL : Members.JOINT_AFFINE;
  }

  private static boolean suitsMonomials(SpikeGate gate) {
    double range = gate.unit() * (gate.high() - gate.low());
    return range == 0
        || (range > 1e-20 && range < 1e20 && Math.abs(gate.offset()) < MAX_OFFSET * range);
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    JointPaths[] paths = joint.forecast(gates, inputs(latest), plan, settings.horizon());
    return prediction(j -> forecast(j, paths[j]));
  }

  private double[] forecast(int output, JointPaths regressions) {
    SpikeGate gate = gates.get(joint.channel(output));
    double origin = latest[joint.channel(output)];
    double[] path =
        blends
            .get(output)
            .mix(Regime.USUAL, bounded(regressions, gate, origin, settings.horizon()));
    Arrays.setAll(path, h -> origin + gate.unit() * path[h]);
    return path;
  }

  @Override
  double[] weightsOf(int output) {
    return blends.get(output).weights(1);
  }

  @Override
  public long bytes() {
    return 200
        + joint.bytes()
        + 100L * gates.size()
        + blends.stream().mapToLong(Blend::bytes).sum();
  }

  @Override
  public State save() {
    return saveShared()
        .put("totalWeight", totalWeight)
        .putChildren("gates", gates.stream().map(SpikeGate::save).toList())
        .putChildren("blends", blends.stream().map(Blend::save).toList());
  }

  static PairPanel restore(Settings settings, List<String> channels, State state) {
    return new PairPanel(settings, channels, state);
  }
}
