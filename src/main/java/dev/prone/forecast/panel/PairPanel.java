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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The automatic forecaster of a stream of pairs. With no past to draw on, its members are the last
 * value and the joint regressions, each judged by its forecast of y before it learns the pair.
 */
final class PairPanel implements Forecaster {
  /** The last value, the affine member and the polynomial one. */
  private static final int MEMBERS = 3;

  /** How far a path may leave the range seen, in ranges. */
  private static final double MARGIN = 4;

  /** Further from zero than this many ranges, raw monomials cancel too much to be reported. */
  private static final double MAX_OFFSET = 100;

  private final List<SpikeGate> gates;
  private final JointPanel joint;
  private List<Blend> blends;
  private int horizon;
  private double[] latest = {};
  private long pairs;
  private double totalWeight;

  PairPanel(Settings settings, List<String> channels) {
    joint = new JointPanel(settings, channels, true);
    gates = Stream.generate(SpikeGate::new).limit(channels.size()).toList();
    blends = Stream.generate(() -> new Blend(MEMBERS)).limit(joint.outputs().size()).toList();
    horizon = settings.horizon();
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
    double[][][] paths = joint.forecast(gates, inputs(y), Map.of(), 1);
    for (int j = 0; j < paths.length; j++) {
      int c = joint.channel(j);
      SpikeGate gate = gates.get(c);
      blends.get(j).record(Regime.USUAL, gate.scaled(x[c]), bounded(paths[j], gate, x[c], 1));
      blends.get(j).score(gate.scaled(y[c]), emphasis);
    }
  }

  private static double[][] bounded(
      double[][] regressions, SpikeGate gate, double origin, int steps) {
    double[][] paths = new double[MEMBERS][];
    Arrays.fill(paths, new double[steps]);
    if (regressions[0].length > 0) {
      System.arraycopy(regressions, 0, paths, 1, regressions.length);
    }
    PathBounds.around(gate, gate.scaled(origin), MARGIN).hold(paths);
    return paths;
  }

  @Override
  public boolean widen(List<String> channels) {
    return false;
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
    List<Double> weights = List.copyOf(weights().values());
    boolean polynomial =
        joint.groups().get(0).members().size() > 1
            && weights.get(2) > weights.get(1)
            && gates.stream().allMatch(PairPanel::suitsMonomials);
    return joint.model(polynomial ? 1 : 0, gates, number, pairs, step);
  }

  private static boolean suitsMonomials(SpikeGate gate) {
    double range = gate.unit() * (gate.high() - gate.low());
    return range == 0
        || (range > 1e-20 && range < 1e20 && Math.abs(gate.offset()) < MAX_OFFSET * range);
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    double[][][] paths = joint.forecast(gates, inputs(latest), plan, horizon);
    double[] observed = new double[paths.length];
    double[][] values = new double[paths.length][horizon];
    for (int j = 0; j < paths.length; j++) {
      SpikeGate gate = gates.get(joint.channel(j));
      observed[j] = latest[joint.channel(j)];
      double[] mixed =
          blends.get(j).mix(Regime.USUAL, bounded(paths[j], gate, observed[j], horizon));
      for (int h = 0; h < horizon; h++) {
        values[j][h] = observed[j] + gate.unit() * mixed[h];
      }
    }
    return new Prediction(
        joint.outputs(), false, observed, values, AutomaticForecaster.status(pairs));
  }

  @Override
  public void adjust(Settings settings) {
    horizon = settings.horizon();
    joint.adjust(settings);
    joint.solve();
  }

  @Override
  public Map<String, Double> weights() {
    Map<String, Double> mean = new LinkedHashMap<>();
    for (int j = 0; j < blends.size(); j++) {
      List<String> names = new ArrayList<>(SoloMembers.NAMES.subList(0, 1));
      joint.groupOf(j).members().forEach(member -> names.add(member.shape().name()));
      double[] weights = blends.get(j).weights(1);
      for (int m = 0; m < weights.length; m++) {
        mean.merge(names.get(m < names.size() ? m : 0), weights[m] / blends.size(), Double::sum);
      }
    }
    return mean;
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
    return new State()
        .put("pairs", pairs)
        .put("totalWeight", totalWeight)
        .put("latest", latest)
        .put("joint", joint.save())
        .putChildren("gates", gates.stream().map(SpikeGate::save).toList())
        .putChildren("blends", blends.stream().map(Blend::save).toList());
  }

  static PairPanel restore(Settings settings, List<String> channels, State state) {
    PairPanel panel = new PairPanel(settings, channels);
    panel.pairs = state.getLong("pairs");
    panel.totalWeight = state.getDouble("totalWeight");
    panel.latest = state.getDoubles("latest");
    panel.joint.restore(state.getChild("joint"));
    List<State> gates = state.getChildren("gates");
    for (int c = 0; c < gates.size(); c++) {
      panel.gates.get(c).restore(gates.get(c));
    }
    panel.blends = state.getChildren("blends").stream().map(Blend::restore).toList();
    return panel;
  }
}
