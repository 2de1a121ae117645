package dev.prone.forecast.joint;

import dev.prone.dictionary.Dictionary;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.regression.Factor;
import dev.prone.regression.Regularisation;
import dev.prone.regression.Solution;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Predicts the next step of several channels from all of them, and relifts. */
final class JointRegression {
  /** Monomials are taken about a new centre once the data lie this many deviations from it. */
  private static final double OFF_CENTRE = 4;

  private static final int CENTRED_AFTER = 32;

  /** A fit this close, as a share of the squares, is exact: more observables cannot better it. */
  private static final double EXACT = 1e-20;

  private static final double NEARLY_EXACT = 1e-6;

  /**
   * A solve, in scaled terms.
   *
   * @param slopes of the outputs' changes on each observable but the constant
   * @param standardised for the rank and the modes; null unless asked for
   */
  record Solved(
      int order, CentredFactor centred, double[][] slopes, @Nullable Solution standardised) {}

  private final JointMember member;
  private final JointShape shape;
  private MemberFit fit;
  private final @Nullable Dictionary monomials;
  private final int size;
  private Regularisation regularisation = Regularisation.NONE;
  private boolean allOrders;

  /** What is taken from each variable before it is lifted. */
  private double[] centre;

  JointRegression(JointMember member, JointShape shape, Settings settings) {
    this.member = member;
    this.shape = shape;
    size = shape.size(shape.orders() - 1);
    fit = new MemberFit(size, shape.outputs(), shape.memory(), settings);
    monomials =
        shape.degree() == 1 ? null : JointShape.monomials(shape.variables(), shape.degree());
    centre = new double[monomials == null ? 0 : shape.variables()];
  }

  JointMember member() {
    return member;
  }

  JointShape shape() {
    return shape;
  }

  MemberFit fit() {
    return fit;
  }

  void regularise(Regularisation asked, boolean keepDelays) {
    regularisation = asked;
    allOrders = (keepDelays && shape.degree() == 1) || asked.rank() > 0;
  }

  /** Learns the outputs' changes from a state, which may be longer than this member needs. */
  void add(double[] state, double[] changes, double weight) {
    double[] psi = new double[size];
    psi[0] = 1;
    if (monomials == null) {
      System.arraycopy(state, 0, psi, 1, size - 1);
    } else {
      double[] centred = new double[centre.length];
      Arrays.setAll(centred, v -> state[v] - centre[v]);
      monomials.lift(centred, psi, 0);
    }
    fit.add(psi, changes.clone(), weight);
    if (fit.isDue()) {
      refresh();
    }
  }

  void refresh() {
    Solved solved = solve(fit.settledFactor(), false);
    fit.use(solved.centred().withConstant(solved.slopes()));
    if (shape.forgets() && isOffCentre(solved.centred())) {
      Arrays.setAll(centre, v -> centre[v] + solved.centred().mean(v));
      fit.clear();
    }
  }

  private boolean isOffCentre(CentredFactor centred) {
    for (int v = 0; v < centre.length && fit.pairs() >= CENTRED_AFTER; v++) {
      double deviation = centred.deviation(v);
      if (deviation > 0 && Math.abs(centred.mean(v)) > OFF_CENTRE * deviation) {
        return true;
      }
    }
    return false;
  }

  /** Solves for all that was learned, with rank and modes. Changes nothing. */
  Solved inspect() {
    return solve(fit.factor(), true);
  }

  private Solved solve(Factor whole, boolean withModes) {
    int order = allOrders ? shape.orders() - 1 : bestOrder(whole);
    CentredFactor centred = new CentredFactor(whole, shape.size(order));
    if (regularisation.equals(Regularisation.NONE)) {
      Solution modes = withModes ? centred.standardised(shape.controls(), regularisation) : null;
      return new Solved(order, centred, fit.shrunk(centred.factor()), modes);
    }
    Solution solution = centred.standardised(shape.controls(), regularisation);
    return new Solved(order, centred, centred.slopes(solution.k(), shape.controls()), solution);
  }

  /**
   * By the Bayesian information criterion, so that x' = 0.9x is not smeared over three delays. With
   * controls, delays that gain little in one step gain much in a free run, so only an exact fit
   * does without them.
   */
  private int bestOrder(Factor whole) {
    double[] totals = CentredFactor.residualSquares(whole, 0);
    double rows = Math.max(2, fit.rows());
    int best = 0;
    boolean exact = false;
    double least = Double.POSITIVE_INFINITY;
    for (int order = 0; order < shape.orders(); order++) {
      int terms = shape.size(order);
      if (order > 0 && fit.pairs() < 1.25 * terms + 2) {
        break;
      }
      double[] left = CentredFactor.residualSquares(whole, terms);
      double cost = 0;
      for (int j = 0; j < left.length; j++) {
        if (totals[j] > 0) {
          cost += rows * StrictMath.log(left[j] / totals[j] + EXACT) + terms * StrictMath.log(rows);
        }
      }
      if (cost < least || (shape.controls() > 0 && shape.degree() == 1 && !exact)) {
        least = cost;
        best = order;
        exact = IntStream.range(0, left.length).allMatch(j -> left[j] <= NEARLY_EXACT * totals[j]);
      }
    }
    return best;
  }

  /** Each output's change from its present value, at each step ahead. */
  double[][] forecast(JointGroup.Start start, int steps) {
    int outputs = shape.outputs();
    int controls = shape.controls();
    double[][] paths = PathArrays.blank(outputs, steps);
    double[] state = Arrays.copyOf(start.state(), shape.variables());
    double[] psi = new double[size];
    double[] changes = new double[outputs];
    double[] inRange = new double[centre.length];
    psi[0] = 1;
    for (int h = 0; h < steps && fit.isSolved(); h++) {
      for (int u = 0; u < controls; u++) {
        state[u] = start.plans()[u][h];
      }
      lift(state, start, inRange, psi);
      System.arraycopy(
          state, controls, state, controls + shape.width(), shape.delays() * shape.width());
      System.arraycopy(state, 0, state, controls + outputs, controls);
      fit.predictAll(psi, changes);
      for (int j = 0; j < outputs; j++) {
        state[controls + j] += start.live()[j] ? changes[j] : 0;
        paths[j][h] = state[controls + j] - start.state()[controls + j];
      }
    }
    return paths;
  }

  /** Beyond the range seen, only the linear terms go on growing. */
  private void lift(double[] state, JointGroup.Start start, double[] inRange, double[] psi) {
    if (monomials == null) {
      System.arraycopy(state, 0, psi, 1, state.length);
      return;
    }
    for (int v = 0; v < state.length; v++) {
      double low = start.low()[v];
      double high = start.high()[v];
      inRange[v] = (state[v] < low ? low : state[v] > high ? high : state[v]) - centre[v];
    }
    monomials.lift(inRange, psi, 0);
    for (int v = 0; v < state.length; v++) {
      psi[1 + v] = state[v] - centre[v];
    }
  }

  void clear() {
    fit.clear();
    Arrays.fill(centre, 0);
  }

  State save() {
    return new State().shaped(shape.description()).put("fit", fit.save()).put("centre", centre);
  }

  static JointRegression restore(
      JointMember member, JointShape shape, Settings settings, State state) {
    state.requireShape(shape.description());
    JointRegression restored = new JointRegression(member, shape, settings);
    restored.fit =
        MemberFit.restore(
            restored.size, shape.outputs(), shape.memory(), settings, state.getChild("fit"));
    restored.centre = state.getDoubles("centre");
    return restored;
  }
}
