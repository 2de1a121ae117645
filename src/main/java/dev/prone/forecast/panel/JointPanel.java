package dev.prone.forecast.panel;

import dev.prone.forecast.Layout;
import dev.prone.forecast.ModeSigns;
import dev.prone.forecast.Model;
import dev.prone.forecast.PathArrays;
import dev.prone.forecast.Settings;
import dev.prone.forecast.panel.SpikeGate.Verdict;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The joint members of a whole stream, in their groups, and the model that is reported of them. */
final class JointPanel {
  /** Pairs between reported models, for each group. The members are solved more often. */
  private static final int REPORT_EVERY = 100;

  private static final int MAX_VARIABLES = 2500;

  private final List<MemberType> types;
  private final boolean pairs;
  private Settings settings;
  private List<String> channels = List.of();
  private List<String> outputs = List.of();
  private int[] outputPlaces = {};
  private int[] controlPlaces = {};
  private List<JointGroup> groups = List.of();
  private ModeSigns signs = ModeSigns.NONE;

  JointPanel(List<MemberType> types, Settings settings, List<String> channels, boolean pairs) {
    this.types = types;
    this.settings = settings;
    this.pairs = pairs;
    if (!fits(channels)) {
      throw new BadInputException(
          "delays is "
              + settings.delays().orElse(0)
              + ", too many for the automatic forecaster on "
              + channels.size()
              + " channels. Lower it or leave it out: long seasons are found without it.");
    }
    layOut(channels);
  }

  boolean fits(List<String> names) {
    long rows = pairs ? 1 : settings.delays().orElse(0) + 1L;
    int widest = Math.min(names.size(), JointGroup.MAX_OUTPUTS + settings.controls().size());
    return rows * widest <= MAX_VARIABLES
        && rows * names.size() + settings.controls().size() < Limits.TRIAL_OBSERVABLES;
  }

  /** Groups the outputs in their order. A group that stays the same keeps what it learned. */
  void layOut(List<String> names) {
    channels = names;
    outputs = new Layout(names, settings.controls(), 0).outputs();
    controlPlaces = settings.controls().stream().mapToInt(names::indexOf).toArray();
    outputPlaces = IntStream.range(0, names.size()).filter(c -> !isControl(c)).toArray();
    List<JointGroup> laidOut = new ArrayList<>();
    for (int from = 0; from < outputPlaces.length; from += JointGroup.MAX_OUTPUTS) {
      int count = Math.min(JointGroup.MAX_OUTPUTS, outputPlaces.length - from);
      int[] places =
          IntStream.concat(
                  Arrays.stream(outputPlaces, from, from + count), Arrays.stream(controlPlaces))
              .toArray();
      int index = laidOut.size();
      Map<String, JointShape> shapes = shapes(count);
      boolean kept = index < groups.size() && groups.get(index).isOf(places, shapes);
      laidOut.add(kept ? groups.get(index) : new JointGroup(places, shapes, settings));
      if (!kept && index < groups.size()) {
        laidOut.get(index).upset();
      }
    }
    groups = laidOut;
    adjust(settings);
  }

  private Map<String, JointShape> shapes(int count) {
    JointShape.Group group =
        new JointShape.Group(count, controlPlaces.length, channels.size(), pairs, settings);
    Map<String, JointShape> shapes = new LinkedHashMap<>();
    for (MemberType type : types) {
      JointShape.Rule rule = type.joint();
      if (rule != null) {
        rule.shapeIn(group).ifPresent(shape -> shapes.put(type.name(), shape));
      }
    }
    return shapes;
  }

  void adjust(Settings changed) {
    settings = changed;
    groups.forEach(group -> group.adjust(changed, outputs.size(), pairs));
  }

  /** Solves every member anew, as after a change of settings. */
  void solve() {
    groups.forEach(group -> group.members().forEach(JointRegression::refresh));
  }

  boolean isControl(int channel) {
    return settings.controls().contains(channels.get(channel));
  }

  List<String> outputs() {
    return outputs;
  }

  /** The stream's channel that an output is. */
  int channel(int output) {
    return outputPlaces[output];
  }

  List<JointGroup> groups() {
    return groups;
  }

  JointGroup groupOf(int output) {
    return groups.get(output / JointGroup.MAX_OUTPUTS);
  }

  int refreshEvery() {
    return REPORT_EVERY * groups.size();
  }

  void interrupt() {
    groups.forEach(JointGroup::interrupt);
  }

  /** Takes the next row, with what the gates made of each value. */
  void add(JointGroup.Input[] row, Verdict[] verdicts, double weight) {
    for (JointGroup group : groups) {
      for (int place = 0; place < group.outputs() + controlPlaces.length; place++) {
        Verdict verdict = verdicts[group.channel(place)];
        if (verdict == Verdict.RESTARTED) {
          group.clear();
        } else if (verdict == Verdict.SHIFTED) {
          group.shifted(place);
        }
      }
      group.add(row, weight);
    }
  }

  /**
   * The forecasts of each output.
   *
   * @param present the row last added, in which controls are held where the plan is silent
   */
  JointPaths[] forecast(
      List<SpikeGate> gates, JointGroup.Input[] present, Map<String, double[]> plan, int steps) {
    double[][] plans = PathArrays.blank(controlPlaces.length, steps);
    for (int u = 0; u < plans.length; u++) {
      double[] coming = plan.get(settings.controls().get(u));
      double value = present[controlPlaces[u]].value();
      for (int h = 0; h < steps; h++) {
        if (coming != null && h < coming.length && !Double.isNaN(coming[h])) {
          value = gates.get(controlPlaces[u]).scaled(coming[h]);
        }
        plans[u][h] = value;
      }
    }
    JointPaths[] paths = new JointPaths[outputs.size()];
    for (int g = 0; g < groups.size(); g++) {
      JointPaths[] own = groups.get(g).forecast(gates, plans, steps);
      System.arraycopy(own, 0, paths, g * JointGroup.MAX_OUTPUTS, own.length);
    }
    return paths;
  }

  /** The model of a member that every group has. Changes nothing. */
  Model model(String member, List<SpikeGate> gates, long number, long learned, double step) {
    Model model =
        new JointReport(groups, member, gates, channels, settings.controls())
            .model(number, learned, step);
    signs.align(model.solution().modes());
    return model;
  }

  /** Makes later models keep the signs of this one's modes. */
  Model published(Model model) {
    signs = ModeSigns.of(model.solution().modes());
    return model;
  }

  long bytes() {
    return 300 + signs.bytes() + groups.stream().mapToLong(JointGroup::bytes).sum();
  }

  State save() {
    return new State()
        .put("signs", signs.save())
        .putChildren("groups", groups.stream().map(JointGroup::save).toList());
  }

  static JointPanel restore(
      List<MemberType> types,
      Settings settings,
      List<String> channels,
      boolean pairs,
      State state) {
    JointPanel panel = new JointPanel(types, settings, channels, pairs);
    panel.signs = ModeSigns.restore(state.getChild("signs"));
    List<State> saved = state.getChildren("groups");
    for (int g = 0; g < panel.groups.size(); g++) {
      JointGroup fresh = panel.groups.get(g);
      panel.groups.set(
          g,
          JointGroup.restore(
              fresh.channels(), panel.shapes(fresh.outputs()), settings, saved.get(g)));
    }
    panel.adjust(settings);
    return panel;
  }
}
