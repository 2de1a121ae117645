package dev.prone.forecast.automatic;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Settings;
import dev.prone.forecast.history.Calendar;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.joint.JointInput;
import dev.prone.forecast.joint.JointMember;
import dev.prone.forecast.joint.JointModels;
import dev.prone.forecast.screen.Screen;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.Probe;
import dev.prone.forecast.shared.QuantilePaths;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.OlderRow;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The automatic forecaster of a stream of readings. */
final class ReadingForecaster extends AutomaticForecaster {
  private static final int MAX_PERIODS = 4;

  /** More channels than this show a system's state together, and can do without analogues. */
  private static final int NARROW = 2;

  private final List<ChannelForecaster> channels = new ArrayList<>();
  private final transient List<Scale> scales = new ArrayList<>();
  private StreamClock clock = new StreamClock();

  ReadingForecaster(Settings settings, JointModels joint, int width) {
    super(settings, joint);
    addChannels(width);
  }

  ReadingForecaster(Settings settings, JointModels joint, State state) {
    super(settings, joint);
    StateBinder.load(this, state);
    channels.forEach(channel -> scales.add(channel.track().scale()));
  }

  private void addChannels(int width) {
    while (channels.size() < width) {
      add(new ChannelForecaster(width <= NARROW));
    }
  }

  private void add(ChannelForecaster channel) {
    channels.add(channel);
    scales.add(channel.track().scale());
  }

  @Override
  List<Scale> scales() {
    return scales;
  }

  @Override
  public void learn(TimedRow row) {
    if (row.steps() == 0) {
      long gap = clock.gapBefore(row);
      channels.forEach(channel -> channel.track().interrupt(gap));
      joint.interrupt();
    } else {
      pairs++;
    }
    StreamClock.RateChange change = clock.advance(row, pairs);
    if (change != null) {
      channels.forEach(channel -> channel.resample(change));
    }
    Calendar calendar = clock.calendar(row, settings);
    for (int skipped = 1; skipped < row.steps(); skipped++) {
      latest = PathArrays.missing(channels.size());
      channels.forEach(channel -> channel.track().streamSkipped());
      step(calendar.before(row.steps() - skipped));
      // For the values that stand in at the next step.
      predict(Map.of(), List.of(), 1);
    }
    latest = row.values();
    step(calendar);
  }

  @Override
  public boolean fill(OlderRow row) {
    StreamClock.RateChange change = row.unseen() ? clock.shorten(row.step()) : null;
    if (change != null) {
      channels.forEach(channel -> channel.resample(change));
    }
    // Jitter blurs which step an old reading is, so it may seem to lie in a gap beside it.
    if (row.novelty() == OlderRow.Novelty.CHANNELS
        && channels.stream().noneMatch(channel -> channel.track().hasReading(row.back()))) {
      return false;
    }
    boolean filled = false;
    for (int c = 0; c < row.values().length && row.back() < History.REACH; c++) {
      if (!Double.isNaN(row.values()[c])) {
        ChannelTrack.Effect effect = channels.get(c).fill(row.values()[c], row, role(c));
        filled |= effect != ChannelTrack.Effect.NONE;
        if (effect == ChannelTrack.Effect.RESCALED) {
          joint.forget(c);
        }
      }
    }
    return filled;
  }

  @Override
  public void exclude(long from, long until) {
    for (int c = 0; c < channels.size(); c++) {
      channels.get(c).exclude(from, until);
      // The joint members have no history to learn again from, but forget the distant past anyway.
      if (until < History.EXACT) {
        joint.forget(c);
      }
    }
  }

  private Screen.Role role(int channel) {
    Screen.Role ofOutputs = settings.controls().isEmpty() ? Screen.Role.FREE : Screen.Role.DRIVEN;
    return joint.isControl(channel) ? Screen.Role.CONTROL : ofOutputs;
  }

  private void step(Calendar calendar) {
    List<ControlPath> controls = new ArrayList<>(0);
    for (int u = 0; u < settings.controls().size(); u++) {
      ChannelTrack track = step(joint.control(u), calendar, List.of());
      controls.add(new ControlPath(settings.controls().get(u), track, new double[0]));
    }
    for (int j = 0; j < joint.outputs().size(); j++) {
      step(joint.channel(j), calendar, controls);
    }
    joint.add(inputs(), Double.NaN);
  }

  private ChannelTrack step(int channel, Calendar calendar, List<ControlPath> controls) {
    if (channels.get(channel).step(latest[channel], calendar, role(channel), controls, settings)) {
      joint.forget(channel);
    }
    return channels.get(channel).track();
  }

  private JointInput[] inputs() {
    JointInput[] inputs = new JointInput[channels.size()];
    Arrays.setAll(inputs, c -> channels.get(c).track().input(joint.isControl(c)));
    return inputs;
  }

  @Override
  public void learn(double[] x, double[] y, double weight) {
    throw new IllegalStateException("A forecaster of readings was given a pair");
  }

  @Override
  public void learn(List<Probe> due) {
    Map<Integer, double[][]> bySteps = new HashMap<>();
    for (Probe probe : due) {
      double[] jointErrors = {};
      if (Mixture.guessedControls(probe.numbers())) {
        jointErrors =
            bySteps.computeIfAbsent(probe.steps(), this::jointErrorsInHindsight)[probe.channel()];
      }
      channels.get(probe.channel()).learn(probe, pairs, jointErrors, settings);
    }
  }

  private double[][] jointErrorsInHindsight(int steps) {
    return joint.errorsInHindsight(
        scales, (channel, back) -> channels.get(channel).track().before(back), steps);
  }

  @Override
  public void shift(int channel, double jump) {
    channels.get(channel).track().shift(jump);
  }

  @Override
  public boolean widen(List<String> names) {
    if (!joint.fits(names)) {
      return false;
    }
    joint.layOut(names);
    addChannels(names.size());
    return true;
  }

  @Override
  public void replace(int channel, List<String> names) {
    channels.set(channel, new ChannelForecaster(names.size() <= NARROW));
    scales.set(channel, channels.get(channel).track().scale());
    joint.layOut(names);
    joint.forget(channel);
  }

  /** The member with delays, unless runs are too short to teach it. */
  @Override
  JointMember reported() {
    boolean taught =
        settings.delays().isPresent()
            || 2 * joint.rows(JointMember.LINEAR) > joint.rows(JointMember.AFFINE);
    return taught ? JointMember.LINEAR : JointMember.AFFINE;
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    return predict(plan, List.of(), settings.horizon());
  }

  @Override
  public Prediction predict(Map<String, double[]> plan, List<ChannelKind> kinds, int steps) {
    int[] probed = Band.probes(pairs, settings.horizon());
    int reach = Math.max(steps, probed[probed.length - 1]);
    List<Probe> probes = new ArrayList<>(channels.size() * probed.length);
    List<ControlPath> controls = new ArrayList<>(0);
    int planned = Integer.MAX_VALUE;
    for (int u = 0; u < settings.controls().size(); u++) {
      String name = settings.controls().get(u);
      ComingValues given = new ComingValues(plan.getOrDefault(name, new double[0]));
      ChannelForecaster control = channels.get(joint.control(u));
      double[] coming =
          given.completed(control, joint.control(u), new Request(reach, probed, settings), probes);
      controls.add(new ControlPath(name, control.track(), coming));
      planned = Math.min(planned, given.reach());
    }
    double[][][] paths =
        joint.forecast(scales, controls.stream().map(ControlPath::coming).toList(), reach);
    Request request = new Request(steps, probed, planned, new double[0], settings);
    double[][] values = new double[paths.length][];
    List<@Nullable QuantilePaths> quantiles = new ArrayList<>(paths.length);
    for (int j = 0; j < paths.length; j++) {
      ChannelForecaster channel = channels.get(joint.channel(j));
      if (j < kinds.size()) {
        channel.takeAs(kinds.get(j));
      }
      ChannelForecaster.Result result =
          channel.forecast(joint.channel(j), request, controls, paths[j], probes);
      values[j] = result.values();
      quantiles.add(result.quantiles());
    }
    return new Prediction(joint.outputs(), false, observed(), values, status(), quantiles, probes);
  }

  @Override
  double[] weightsOf(int output) {
    return channels.get(joint.channel(output)).weights();
  }

  @Override
  public double before(int output, long steps) {
    ChannelTrack track = channels.get(joint.channel(output)).track();
    boolean lacking = track.isAway() && steps < track.waited();
    return lacking || track.history().count() == 0
        ? Double.NaN
        : track.scale().unscaled(track.before(steps));
  }

  @Override
  public List<ChannelHistory> histories() {
    return IntStream.range(0, joint.outputs().size())
        .mapToObj(output -> channels.get(joint.channel(output)).history())
        .toList();
  }

  @Override
  public List<ChannelHistory> controlHistories() {
    return IntStream.range(0, settings.controls().size())
        .mapToObj(control -> channels.get(joint.control(control)).history())
        .toList();
  }

  /** Those that most channels share, shortest first. */
  @Override
  public List<Double> periods() {
    List<Double> all =
        channels.stream().flatMap(channel -> channel.periods().stream()).sorted().toList();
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
}
