package dev.prone.forecast.joint;

import dev.prone.forecast.Settings;
import dev.prone.forecast.history.Scale;
import dev.prone.regression.Regularisation;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Channels that are regressed on one another, and their joint members. A wide stream has several
 * groups, which keeps its cost linear; the controls belong to each.
 */
@SuppressWarnings("EnumOrdinal") // Members index arrays.
final class JointGroup {
  static final int MAX_OUTPUTS = 24;

  /** Rows in which members learn anew, after a channel has joined or left, before they count. */
  private static final int UPSET_ROWS = 64;

  /** How far past the range seen, in ranges, monomials of higher degree still follow a variable. */
  private static final double MARGIN = 0.1;

  /** Lenient, since the large steps of a nonlinear system are what these members are for. */
  private static final double LARGE_ROW = 100;

  /**
   * Where a forecast starts.
   *
   * @param plans each control's scaled values at the steps ahead
   * @param low with {@code high}, the range of each variable of the state
   */
  record Start(double[] state, double[][] plans, boolean[] live, double[] low, double[] high) {}

  /** The places in the stream of the outputs, and then of the controls. */
  private final int[] channels;

  private final int outputs;
  private final int controls;
  private final List<JointRegression> members;
  private final boolean[] live;
  private final RowWeight[] rowWeights;

  /** As {@link JointShape} lays it out, for the member with the most delays. */
  private final double[] state;

  /** The rows since the last break, and how many of the latest had nothing filled in. */
  private long run;

  private long cleanRun;

  /** For how many more rows the members give no paths. */
  private int upset;

  /** With a regression of each of these shapes, by its member. */
  JointGroup(int[] channels, Map<JointMember, JointShape> shapes, Settings settings) {
    this(channels, shapes, (member, shape) -> new JointRegression(member, shape, settings));
  }

  private JointGroup(
      int[] channels,
      Map<JointMember, JointShape> shapes,
      BiFunction<JointMember, JointShape, JointRegression> maker) {
    this.channels = channels;
    members =
        shapes.entrySet().stream()
            .map(each -> maker.apply(each.getKey(), each.getValue()))
            .toList();
    outputs = members.get(0).shape().outputs();
    controls = members.get(0).shape().controls();
    live = new boolean[outputs];
    rowWeights = new RowWeight[outputs];
    Arrays.setAll(rowWeights, j -> new RowWeight(LARGE_ROW));
    state =
        new double[shapes.values().stream().mapToInt(JointShape::variables).max().orElseThrow()];
  }

  List<JointRegression> members() {
    return members;
  }

  Optional<JointRegression> member(JointMember wanted) {
    return members.stream().filter(member -> member.member() == wanted).findFirst();
  }

  int[] channels() {
    return channels;
  }

  int outputs() {
    return outputs;
  }

  /** The stream's channel at a place among the outputs and then the controls. */
  int channel(int place) {
    return channels[place];
  }

  /** The stream's channel that a variable of the state holds. */
  int channelOf(int variable) {
    return channels[
        variable < controls ? outputs + variable : (variable - controls) % channels.length];
  }

  /** How many steps back a variable of the state lies; -1 for the step being predicted. */
  int lagOf(int variable) {
    return variable < controls ? -1 : (variable - controls) / channels.length;
  }

  /** Takes the settings, of which the rank is shared out among the stream's outputs. */
  void adjust(Settings settings, int allOutputs, boolean pairs) {
    Regularisation asked = settings.regularisation();
    int share = (int) Math.ceil((double) asked.rank() * outputs / allOutputs);
    Regularisation own =
        asked.rank() > 0 ? new Regularisation(share, asked.ridge(), asked.sparse()) : asked;
    for (JointRegression member : members) {
      boolean reportable = pairs || member.shape().degree() == 1;
      member.fit().adjust(settings);
      member.regularise(reportable ? own : Regularisation.NONE, settings.delays().isPresent());
    }
  }

  void interrupt() {
    run = 0;
    cleanRun = 0;
  }

  /** Keeps the members from spending, while they relearn, the weight that they earned before. */
  void upset() {
    upset = UPSET_ROWS;
  }

  void clear() {
    interrupt();
    upset();
    members.forEach(JointRegression::clear);
  }

  /** Takes the next row of the whole stream; NaN as the weight lets the group choose one. */
  void add(JointInput[] row, double weight) {
    boolean clean = true;
    for (int place = 0; place < channels.length; place++) {
      JointInput input = row[channels[place]];
      clean &= input.observed() || !input.live();
      if (place >= outputs) {
        state[place - outputs] = input.value();
      } else if (run > 0 && live[place] != input.live()) {
        clean = false;
        upset();
      }
    }
    cleanRun = clean ? cleanRun + 1 : 0;
    if (run > 0) {
      learn(row, weight);
    }
    int width = channels.length;
    System.arraycopy(state, controls, state, controls + width, state.length - controls - width);
    for (int v = controls; v < (run == 0 ? state.length : controls + width); v++) {
      state[v] = row[channelOf(v)].value();
    }
    upset = Math.max(0, upset - 1);
    for (int j = 0; j < outputs; j++) {

      live[j] = row[channels[j]].live();
    }
    run++;
  }

  private void learn(JointInput[] row, double weight) {
    double[] changes = new double[outputs];
    boolean anyTarget = false;
    double chosen = 1;
    for (int j = 0; j < outputs; j++) {
      JointInput input = row[channels[j]];
      if (input.live() && live[j] && input.observed()) {
        anyTarget = true;
        changes[j] = input.value() - state[controls + j];
        chosen = Math.min(chosen, rowWeights[j].of(changes[j] * changes[j]));
      } else {
        changes[j] = input.live() ? Double.NaN : 0;
      }
    }
    for (JointRegression member : members) {
      int delays = member.shape().delays();
      if (anyTarget && run > delays && member.fit().wants(cleanRun > delays + 1)) {
        // Under controls, the large steps are the response that is to be learned.
        member.add(state, changes, !Double.isNaN(weight) ? weight : controls > 0 ? 1 : chosen);
      }
    }
  }

  /**
   * By output and by the ordinal of its member, the changes from the present; empty for none.
   *
   * @param plans each control's scaled values at the steps ahead
   */
  double[][][] forecast(List<Scale> scales, double[][] plans, int steps) {
    return forecast(scales, state, plans, steps);
  }

  /** The same from so many steps ago, up to the present. */
  double[][][] forecastFrom(
      JointModels.Past past, List<Scale> scales, double[][] plans, int steps) {
    double[] then = new double[state.length];
    Arrays.setAll(then, v -> past.at(channelOf(v), steps + lagOf(v)));
    return forecast(scales, then, plans, steps);
  }

  private double[][][] forecast(List<Scale> scales, double[] from, double[][] plans, int steps) {
    int bounded = 0;
    for (JointRegression member : members) {
      bounded = member.shape().degree() > 1 ? state.length : bounded;
    }
    double[] low = new double[bounded];
    double[] high = new double[bounded];
    for (int v = 0; v < bounded; v++) {
      Scale scale = scales.get(channelOf(v));
      double margin = MARGIN * (scale.high() - scale.low());
      low[v] = scale.low() - margin;
      high[v] = scale.high() + margin;
    }
    Start start = new Start(from, plans, live, low, high);
    double[][][] paths = new double[outputs][][];
    Arrays.setAll(paths, j -> JointMember.noPaths());
    for (int m = 0; m < members.size() && upset == 0; m++) {
      double[][] own = members.get(m).forecast(start, steps);
      for (int j = 0; j < outputs; j++) {
        paths[j][members.get(m).member().ordinal()] = own[j];
      }
    }
    return paths;
  }

  boolean isOf(int[] places, Map<JointMember, JointShape> shapes) {
    return Arrays.equals(channels, places)
        && members.stream()
            .map(JointRegression::shape)
            .toList()
            .equals(List.copyOf(shapes.values()));
  }

  State save() {
    byte[] flags = new byte[outputs];
    IntStream.range(0, outputs).forEach(j -> flags[j] = (byte) (live[j] ? 1 : 0));
    State regressions = new State();
    members.forEach(member -> regressions.put(member.member().label(), member.save()));
    return new State()
        .put("state", state)
        .put("live", flags)
        .put("rowWeights", Arrays.stream(rowWeights).mapToDouble(RowWeight::save).toArray())
        .put("upset", upset)
        .put("run", run)
        .put("cleanRun", cleanRun)
        .put("members", regressions);
  }

  static JointGroup restore(
      int[] channels, Map<JointMember, JointShape> shapes, Settings settings, State saved) {
    State regressions = saved.getChild("members");
    JointGroup group =
        new JointGroup(
            channels,
            shapes,
            (member, shape) ->
                regressions.has(member.label())
                    ? JointRegression.restore(
                        member, shape, settings, regressions.getChild(member.label()))
                    : new JointRegression(member, shape, settings));
    for (int j = 0; j < group.outputs; j++) {
      group.live[j] = saved.getBytes("live")[j] != 0;
      group.rowWeights[j] = RowWeight.restore(LARGE_ROW, saved.getDoubles("rowWeights")[j]);
    }
    group.upset = saved.getInt("upset");
    group.run = saved.getLong("run");
    group.cleanRun = saved.getLong("cleanRun");
    double[] lags = saved.getDoubles("state");
    if (lags.length < group.state.length) {
      // A new member has more delays than were kept, and must wait for them.
      group.run = Math.min(group.run, (lags.length - group.controls) / channels.length);
    }
    System.arraycopy(lags, 0, group.state, 0, Math.min(lags.length, group.state.length));
    return group;
  }
}
