package dev.prone.forecast.joint;

import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.joint.JointRegression.Solved;
import dev.prone.forecast.shared.Reach;
import dev.prone.regression.SingularModes;
import dev.prone.regression.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/**
 * Turns one joint member of every group into an ordinary {@link Model}. K is in the units of the
 * data, with a block for each group. Rank and modes are those of the centred, scaled channels.
 */
final class JointReport {
  /** The record of a stream with hundreds of channels holds only its leading modes. */
  private static final int MAX_MODES = 32;

  private record Mode(double value, double[] left, double[] right, int group) {}

  private final List<JointGroup> groups;
  private final List<Scale> scales;
  private final List<Solved> solved;
  private final JointMember member;
  private final JointShape shape;
  private final Layout layout;
  private final int degree;
  private final int size;
  private final int outputs;

  JointReport(
      List<JointGroup> groups,
      JointMember member,
      List<Scale> scales,
      List<String> channels,
      List<String> controls) {
    this.groups = groups;
    this.scales = scales;
    this.member = member;
    solved = groups.stream().map(group -> group.member(member).orElseThrow().inspect()).toList();
    shape = groups.get(0).member(member).orElseThrow().shape();
    int order = solved.stream().mapToInt(Solved::order).max().orElseThrow();
    degree = shape.degree() == 1 ? 1 : order + 1;
    layout = new Layout(channels, controls, shape.degree() == 1 ? order : 0);
    size = degree == 1 ? 1 + (int) layout.width() : shape.size(order);
    outputs = channels.size() - controls.size();
  }

  Model model(long number, long pairs, double step, Reach reach) {
    double[][] k = new double[size][outputs];
    double[] residuals = new double[outputs];
    int rank = 0;
    int suggested = 0;
    double condition = Double.NaN;
    for (int g = 0; g < groups.size(); g++) {
      writeBlock(g, k, residuals);
      Solution own = standardised(g);
      rank += own.rank();
      suggested += own.suggestedRank();
      if (Double.isNaN(condition) || own.conditionNumber() > condition) {
        condition = own.conditionNumber();
      }
    }
    Solution solution = new Solution(k, rank, suggested, condition, residuals, modes());
    return Model.ofMember(
        member.label(),
        number,
        pairs,
        step,
        layout,
        JointShape.parts(degree),
        solution,
        reach,
        sizes());
  }

  private Solution standardised(int group) {
    return Objects.requireNonNull(solved.get(group).standardised());
  }

  private Unscaling unscaling(int g) {
    JointGroup group = groups.get(g);
    int channels = layout.channels().size();
    int variables = degree == 1 ? solved.get(g).slopes().length : shape.variables();
    int[] places = new int[variables];
    List<Scale> own = new ArrayList<>();
    for (int v = 0; v < variables; v++) {
      int lag = group.lagOf(v);
      places[v] =
          lag < 0 ? (layout.delays() + 1) * channels + v : lag * channels + group.channelOf(v);
      own.add(scales.get(group.channelOf(v)));
    }
    return new Unscaling(own, places, degree);
  }

  private void writeBlock(int g, double[][] k, double[] residuals) {
    JointGroup group = groups.get(g);
    Solved own = solved.get(g);
    double[][] changes = own.centred().withConstant(own.slopes());
    double[] errors = own.centred().residuals(own.slopes());
    Unscaling unscaling = unscaling(g);
    for (int j = 0; j < group.outputs(); j++) {
      int column = g * JointGroup.MAX_OUTPUTS + j;
      double unit = scales.get(group.channel(j)).unit();
      for (int i = 0; i < changes.length; i++) {
        unscaling.add(i, unit * changes[i][j], k, column);
      }
      k[1 + group.channel(j)][column] += 1;
      residuals[column] = unit * errors[j];
    }
  }

  private SingularModes modes() {
    List<Mode> all = new ArrayList<>();
    for (int g = 0; g < groups.size(); g++) {
      SingularModes own = standardised(g).modes();
      for (int m = 0; m < own.values().length; m++) {
        all.add(new Mode(own.values()[m], own.left()[m], own.right()[m], g));
      }
    }
    all.sort(Comparator.comparingDouble(Mode::value).reversed());
    int kept = Math.min(all.size(), MAX_MODES);
    double[] values = new double[kept];
    double[][] left = new double[kept][size];
    double[][] right = new double[kept][outputs];
    for (int m = 0; m < kept; m++) {
      Mode mode = all.get(m);
      Unscaling unscaling = unscaling(mode.group());
      values[m] = mode.value();
      for (int i = 0; i < mode.left().length; i++) {
        left[m][unscaling.row(i + 1)] = mode.left()[i];
      }
      int first = mode.group() * JointGroup.MAX_OUTPUTS;
      System.arraycopy(mode.right(), 0, right[m], first, mode.right().length);
    }
    return new SingularModes(values, left, right);
  }

  /** Roughly how large each observable is, which tells the equations what is mere rounding. */
  private double[] sizes() {
    double[] sizes = new double[(int) layout.width()];
    for (int g = 0; g < groups.size(); g++) {
      Unscaling unscaling = unscaling(g);
      CentredFactor centred = solved.get(g).centred();
      for (int v = 0; v < unscaling.variables(); v++) {
        Scale scale = scales.get(groups.get(g).channelOf(v));
        sizes[unscaling.row(1 + v) - 1] =
            StrictMath.hypot(scale.unscaled(centred.mean(v)), scale.unit() * centred.deviation(v));
      }
    }
    if (degree > 1) {
      return JointShape.monomials(sizes.length, degree).lift(sizes);
    }
    return DoubleStream.concat(DoubleStream.of(1), Arrays.stream(sizes)).toArray();
  }
}
