package dev.prone.forecast.automatic;

import dev.prone.forecast.Settings;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.joint.JointInput;
import dev.prone.forecast.joint.JointMember;
import dev.prone.forecast.joint.JointModels;
import dev.prone.forecast.screen.Screen;
import dev.prone.forecast.screen.Verdict;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.time.TimedRow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The automatic forecaster of a stream of pairs. With no past to draw on, its members are the last
 * value and the joint regressions, each judged by its forecast of y before it learns the pair. The
 * last value takes the place of the prior.
 */
@SuppressWarnings("EnumOrdinal") // Members index arrays.
final class PairForecaster extends AutomaticForecaster {
  /** How far a path may leave the range seen, in ranges. */
  private static final double MARGIN = 4;

  /** Further from zero than this many ranges, raw monomials cancel too much to be reported. */
  private static final double MAX_OFFSET = 100;

  private static final List<JointMember> MEMBERS =
      List.of(JointMember.AFFINE, JointMember.POLYNOMIAL);

  private List<Screen> screens;
  private List<Blend> blends;
  private double totalWeight;

  PairForecaster(Settings settings, JointModels joint, int width) {
    super(settings, joint);
    screens = Stream.generate(Screen::new).limit(width).toList();
    blends = Stream.generate(Blend::new).limit(joint.outputs().size()).toList();
  }

  @Override
  List<Scale> scales() {
    return screens.stream().map(Screen::scale).toList();
  }

  @Override
  public void learn(TimedRow row) {
    throw new IllegalStateException("A forecaster of pairs was given a reading");
  }

  @Override
  public void learn(double[] x, double[] y, double weight) {
    boolean believable = true;
    for (int c = 0; c < x.length; c++) {
      Verdict before = screens.get(c).judgeAlone(x[c]);
      Verdict after = screens.get(c).judgeAlone(y[c]);
      believable &= before != Verdict.BAD && after == Verdict.USUAL;
      if (before == Verdict.RESTARTED || after == Verdict.RESTARTED) {
        joint.forget(c);
      }
    }
    pairs++;
    totalWeight += weight;
    latest = y;
    joint.interrupt();
    joint.add(inputs(x), weight);
    if (believable) {
      score(x, y, Math.sqrt(weight * pairs / totalWeight));
    } else {
      joint.interrupt();
    }
    joint.add(inputs(y), weight);
  }

  private JointInput[] inputs(double[] values) {
    JointInput[] inputs = new JointInput[values.length];
    Arrays.setAll(
        inputs, c -> new JointInput(screens.get(c).scale().scaled(values[c]), true, true));
    return inputs;
  }

  private void score(double[] x, double[] y, double emphasis) {
    double[][][] paths = joint.forecast(scales(), coming(y, Map.of(), 1), 1);
    for (int j = 0; j < paths.length; j++) {
      int c = joint.channel(j);
      Scale scale = screens.get(c).scale();
      double change = scale.scaled(y[c]) - scale.scaled(x[c]);
      double[] errors = PathArrays.missing(Member.COUNT);
      errors[0] = emphasis * change;
      for (JointMember member : MEMBERS) {
        double[] path = paths[j][member.ordinal()];
        if (path.length > 0) {
          errors[Member.of(member).ordinal()] = emphasis * (change - bounded(path[0], scale, x[c]));
        }
      }
      blends.get(j).add(errors, errors[0], errors[0], errors[0], Band.Sampling.of(0, 0));
    }
  }

  /** By control, its plan. It is held where that is silent. */
  private List<double[]> coming(double[] present, Map<String, double[]> plan, int steps) {
    List<String> names = settings.controls();
    return IntStream.range(0, names.size())
        .mapToObj(
            u ->
                new ComingValues(plan.getOrDefault(names.get(u), new double[0]))
                    .held(present[joint.control(u)], steps))
        .toList();
  }

  private static double bounded(double change, Scale scale, double origin) {
    double margin = MARGIN * (scale.high() - scale.low());
    double low = Math.min(0, scale.low() - margin - scale.scaled(origin));
    double high = Math.max(0, scale.high() + margin - scale.scaled(origin));
    return Double.isNaN(change) ? 0 : Math.max(low, Math.min(high, change));
  }

  @Override
  JointMember reported() {
    Map<String, Double> weights = weights();
    boolean polynomial =
        weights.getOrDefault(JointMember.POLYNOMIAL.label(), 0.0)
                > weights.getOrDefault(JointMember.AFFINE.label(), 0.0)
            && scales().stream().allMatch(PairForecaster::suitsMonomials);
    return polynomial ? JointMember.POLYNOMIAL : JointMember.AFFINE;
  }

  private static boolean suitsMonomials(Scale scale) {
    double range = scale.greatest() - scale.least();
    return range == 0
        || (range > 1e-20 && range < 1e20 && Math.abs(scale.offset()) < MAX_OFFSET * range);
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    double[][][] paths =
        joint.forecast(scales(), coming(latest, plan, settings.horizon()), settings.horizon());
    double[] observed = observed();
    double[][] values = new double[paths.length][settings.horizon()];
    for (int j = 0; j < values.length; j++) {
      Scale scale = screens.get(joint.channel(j)).scale();
      double[] weights = weightsOf(j);
      Arrays.fill(values[j], observed[j]);
      for (JointMember member : MEMBERS) {
        double[] path = paths[j][member.ordinal()];
        for (int h = 0; h < path.length; h++) {
          values[j][h] +=
              weights[Member.of(member).ordinal()]
                  * scale.unit()
                  * bounded(path[h], scale, observed[j]);
        }
      }
    }
    return new Prediction(joint.outputs(), false, observed, values, status());
  }

  @Override
  double[] weightsOf(int output) {
    boolean[] present = new boolean[Member.COUNT];
    present[0] = true;
    MEMBERS.forEach(member -> present[Member.of(member).ordinal()] = joint.rows(member) > 0);
    double[] weights = new double[Member.COUNT];
    blends.get(output).weigh(Blend.MEAN, present, new double[0], 1, weights);
    weights[Member.LAST_VALUE.ordinal()] = weights[0];
    weights[0] = 0;
    return weights;
  }
}
