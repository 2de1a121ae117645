package dev.prone.forecast.joint;

import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.shared.ModeSigns;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Reach;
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
public final class JointModels {
  /** Pairs between reported models, for each group. The members are solved more often. */
  private static final int REPORT_EVERY = 100;

  private static final int MAX_VARIABLES = 2500;

  /** In ranges: a path that has blown up counts as no further off. */
  private static final double WORST = 100;

  private final boolean pairs;

  /** Not for a stream that an earlier release began, whose members keep their shapes. */
  private final boolean driven;

  private Settings settings;
  private List<String> channels = List.of();
  private List<String> outputs = List.of();
  private int[] outputPlaces = {};
  private int[] controlPlaces = {};
  private List<JointGroup> groups = List.of();
  private ModeSigns signs = ModeSigns.NONE;

  public JointModels(Settings settings, List<String> channels, boolean pairs) {
    this(settings, channels, pairs, !settings.controls().isEmpty());
  }

  private JointModels(Settings settings, List<String> channels, boolean pairs, boolean driven) {
    this.driven = driven;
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

  public boolean fits(List<String> names) {
    long rows = pairs ? 1 : settings.delays().orElse(0) + 1L;
    int widest = Math.min(names.size(), JointGroup.MAX_OUTPUTS + settings.controls().size());
    return rows * widest <= MAX_VARIABLES
        && rows * names.size() + settings.controls().size() < Limits.TRIAL_OBSERVABLES;
  }

  /** Groups the outputs in their order. A group that stays the same keeps what it learned. */
  public void layOut(List<String> names) {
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
      Map<JointMember, JointShape> shapes = shapes(count);
      boolean kept = index < groups.size() && groups.get(index).isOf(places, shapes);
      laidOut.add(kept ? groups.get(index) : new JointGroup(places, shapes, settings));
      if (!kept && index < groups.size()) {
        laidOut.get(index).upset();
      }
    }
    groups = laidOut;
    adjust(settings);
  }

  private Map<JointMember, JointShape> shapes(int count) {
    JointShape.Group group =
        new JointShape.Group(count, controlPlaces.length, channels.size(), pairs, driven, settings);
    Map<JointMember, JointShape> shapes = new LinkedHashMap<>();
    for (JointMember member : JointMember.values()) {
      member.shapeIn(group).ifPresent(shape -> shapes.put(member, shape));
    }
    return shapes;
  }

  public void adjust(Settings changed) {
    settings = changed;
    groups.forEach(group -> group.adjust(changed, outputs.size(), pairs));
  }

  /** Solves every member anew, as after a change of settings. */
  public void solve() {
    groups.forEach(group -> group.members().forEach(JointRegression::refresh));
  }

  public boolean isControl(int channel) {
    return settings.controls().contains(channels.get(channel));
  }

  public List<String> outputs() {
    return outputs;
  }

  /** The stream's channel that an output is. */
  public int channel(int output) {
    return outputPlaces[output];
  }

  /** The same of a control. */
  public int control(int index) {
    return controlPlaces[index];
  }

  /** The rows that a member has learned in the first group; 0 if that lacks it. */
  public long rows(JointMember member) {
    return groups.get(0).member(member).map(found -> found.fit().pairs()).orElse(0L);
  }

  public Reach reach(List<Scale> scales) {
    double[] low = new double[channels.size()];
    double[] high = new double[low.length];
    for (int i = 0; i < low.length; i++) {
      Scale scale =
          scales.get(
              i < outputPlaces.length ? outputPlaces[i] : controlPlaces[i - outputPlaces.length]);
      low[i] = scale.least();
      high[i] = scale.greatest();
    }
    return new Reach(low, high, 1);
  }

  public int refreshEvery() {
    return REPORT_EVERY * groups.size();
  }

  public void interrupt() {
    groups.forEach(JointGroup::interrupt);
  }

  /** Takes the next row; NaN as the weight lets each group choose one. */
  public void add(JointInput[] row, double weight) {
    groups.forEach(group -> group.add(row, weight));
  }

  /** Forgets what was learned with a channel, whose scale is new. */
  public void forget(int channel) {
    groups.stream()
        .filter(group -> IntStream.of(group.channels()).anyMatch(place -> place == channel))
        .forEach(JointGroup::clear);
  }

  /**
   * By output and by the ordinal of its member, the changes from the present; empty for none.
   *
   * @param coming by control, its values at the steps ahead, of which the last is held
   */
  public double[][][] forecast(List<Scale> scales, List<double[]> coming, int steps) {
    double[][] plans = PathArrays.blank(controlPlaces.length, steps);
    for (int u = 0; u < plans.length; u++) {
      double[] values = coming.get(u);
      Scale scale = scales.get(controlPlaces[u]);
      Arrays.setAll(plans[u], h -> scale.scaled(values[Math.min(h, values.length - 1)]));
    }
    double[][][] paths = new double[outputs.size()][][];
    for (int g = 0; g < groups.size(); g++) {
      double[][][] own = groups.get(g).forecast(scales, plans, steps);
      System.arraycopy(own, 0, paths, g * JointGroup.MAX_OUTPUTS, own.length);
    }
    return paths;
  }

  /** The channels' scaled values, so many steps ago. */
  public interface Past {
    double at(int channel, int back);
  }

  /**
   * By channel and by the ordinal of its member, how far the present lies from a forecast that
   * began so many steps ago and knew the controls since; NaN for none.
   */
  public double[][] errorsInHindsight(List<Scale> scales, Past past, int steps) {
    double[][] plans = PathArrays.blank(controlPlaces.length, steps);
    for (int u = 0; u < plans.length; u++) {
      int control = controlPlaces[u];
      Arrays.setAll(plans[u], h -> past.at(control, steps - 1 - h));
    }
    double[][] errors = new double[channels.size()][];
    for (JointGroup group : groups) {
      double[][][] paths = group.forecastFrom(past, scales, plans, steps);
      for (int j = 0; j < paths.length; j++) {
        int channel = group.channel(j);
        double change = past.at(channel, 0) - past.at(channel, steps);
        double most = WORST * (scales.get(channel).high() - scales.get(channel).low());
        errors[channel] =
            Arrays.stream(paths[j])
                .mapToDouble(path -> path.length == 0 ? Double.NaN : change - path[steps - 1])
                .map(error -> Math.max(-most, Math.min(most, error)))
                .toArray();
      }
    }
    return errors;
  }

  /** The model of a member that every group has. Changes nothing. */
  public Model model(
      JointMember member, List<Scale> scales, long number, long learned, double step) {
    Model model =
        new JointReport(groups, member, scales, channels, settings.controls())
            .model(number, learned, step, reach(scales));
    signs.align(model.solution().modes());
    return model;
  }

  /** Makes later models keep the signs of this one's modes. */
  public Model published(Model model) {
    signs = ModeSigns.of(model.solution().modes());
    return model;
  }

  public State save() {
    return new State()
        .put("signs", signs.save())
        .put("driven", driven)
        .putChildren("groups", groups.stream().map(JointGroup::save).toList());
  }

  public static JointModels restore(
      Settings settings, List<String> channels, boolean pairs, State state) {
    JointModels models =
        new JointModels(
            settings, channels, pairs, state.has("driven") && state.getBoolean("driven"));
    models.signs = ModeSigns.restore(state.getChild("signs"));
    List<State> saved = state.getChildren("groups");
    for (int g = 0; g < models.groups.size(); g++) {
      JointGroup fresh = models.groups.get(g);
      models.groups.set(
          g,
          JointGroup.restore(
              fresh.channels(), models.shapes(fresh.outputs()), settings, saved.get(g)));
    }
    models.adjust(settings);
    return models;
  }
}
