package dev.prone.forecast.panel;

import dev.prone.forecast.Settings;
import dev.prone.regression.Regularisation;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Channels that are regressed on one another, and their joint members. A wide stream has several
 * groups, which keeps its cost linear; the controls belong to each.
 */
final class JointGroup {
  static final int MAX_OUTPUTS = 24;
  static final int MAX_MEMBERS = 3;

  /** Rows in which members learn anew, after a channel has joined or left, before they count. */
  private static final int UPSET_ROWS = 64;

  /** How far past the range seen, in ranges, monomials of higher degree still follow a variable. */
  private static final double MARGIN = 0.1;

  /** Lenient, since the large steps of a nonlinear system are what these members are for. */
  private static final double LARGE_ROW = 100;

  /**
   * One channel at one step.
   *
   * @param value scaled, and filled in unless {@code observed}
   * @param live false for a channel that is not expected at every step, and so is held
   */
  record Input(double value, boolean observed, boolean live) {}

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
  private final List<JointMember> members;
  private final boolean[] live;
  private final RowWeight[] rowWeights;

  /** As {@link JointShape} lays it out, for the member with the most delays. */
  private double[] state;

  /** The rows since the last break, and how many of the latest had nothing filled in. */
  private long run;

  private long cleanRun;

  /** For how many more rows the members give no paths. */
  private int upset;

  JointGroup(int[] channels, List<JointShape> shapes, Settings settings) {
    this.channels = channels;
    outputs = shapes.get(0).outputs();
    controls = shapes.get(0).controls();
    members = shapes.stream().map(shape -> new JointMember(shape, settings)).toList();
    live = new boolean[outputs];
    rowWeights = new RowWeight[outputs];
    Arrays.setAll(rowWeights, j -> new RowWeight(LARGE_ROW));
    state = new double[shapes.stream().mapToInt(JointShape::variables).max().orElseThrow()];
  }

  List<JointMember> members() {
    return members;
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
    for (JointMember member : members) {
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

  /** Takes note that the channel at this place is now far from where it was. */
  void shifted(int place) {
    interrupt();
    if (place < outputs && members.get(0).fit().pairs() > UPSET_ROWS / 4) {
      upset();
    }
  }

  void clear() {
    interrupt();
    upset();
    members.forEach(JointMember::clear);
  }

  /** Takes the next row of the whole stream; NaN as the weight lets the group choose one. */
  void add(Input[] row, double weight) {
    boolean clean = true;
    for (int place = 0; place < channels.length; place++) {
      Input input = row[channels[place]];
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

  private void learn(Input[] row, double weight) {
    double[] changes = new double[outputs];
    boolean anyTarget = false;
    double chosen = 1;
    for (int j = 0; j < outputs; j++) {
      Input input = row[channels[j]];
      if (input.live() && live[j] && input.observed()) {
        anyTarget = true;
        changes[j] = input.value() - state[controls + j];
        chosen = Math.min(chosen, rowWeights[j].of(changes[j] * changes[j]));
      } else {
        changes[j] = input.live() ? Double.NaN : 0;
      }
    }
    for (JointMember member : members) {
      int delays = member.shape().delays();
      if (anyTarget && run > delays && member.fit().wants(cleanRun > delays + 1)) {
        member.add(state, changes, Double.isNaN(weight) ? chosen : weight);
      }
    }
  }

  /**
   * By output, then member, then step ahead: the change from the present value. Paths are empty
   * while the group is upset.
   *
   * @param plans each control's scaled values at the steps ahead
   */
  double[][][] forecast(List<SpikeGate> gates, double[][] plans, int steps) {
    int bounded = members.get(members.size() - 1).shape().degree() > 1 ? state.length : 0;
    double[] low = new double[bounded];
    double[] high = new double[bounded];
    for (int v = 0; v < bounded; v++) {
      SpikeGate gate = gates.get(channelOf(v));
      double margin = MARGIN * (gate.high() - gate.low());
      low[v] = gate.low() - margin;
      high[v] = gate.high() + margin;
    }
    Start start = new Start(state, plans, live, low, high);
    double[][][] paths = new double[outputs][][];
    Arrays.setAll(paths, j -> new double[members.size()][]);
    for (int m = 0; m < members.size(); m++) {
      double[][] own = members.get(m).forecast(start, upset > 0 ? 0 : steps);
      for (int j = 0; j < outputs; j++) {
        paths[j][m] = own[j];
      }
    }
    return paths;
  }

  boolean isOf(int[] places, List<JointShape> shapes) {
    return Arrays.equals(channels, places)
        && members.stream().map(JointMember::shape).toList().equals(shapes);
  }

  long bytes() {
    return 150 + 8L * state.length + members.stream().mapToLong(JointMember::bytes).sum();
  }

  State save() {
    byte[] flags = new byte[outputs];
    IntStream.range(0, outputs).forEach(j -> flags[j] = (byte) (live[j] ? 1 : 0));
    return new State()
        .put("state", state)
        .put("live", flags)
        .put("rowWeights", Arrays.stream(rowWeights).mapToDouble(RowWeight::save).toArray())
        .put("upset", upset)
        .put("run", run)
        .put("cleanRun", cleanRun)
        .putChildren("members", members.stream().map(JointMember::save).toList());
  }

  void restore(State saved) {
    state = saved.getDoubles("state");
    for (int j = 0; j < outputs; j++) {
      live[j] = saved.getBytes("live")[j] != 0;
      rowWeights[j].restore(saved.getDoubles("rowWeights")[j]);
    }
    upset = saved.getInt("upset");
    run = saved.getLong("run");
    cleanRun = saved.getLong("cleanRun");
    for (int m = 0; m < members.size(); m++) {
      members.get(m).restore(saved.getChildren("members").get(m));
    }
  }
}
