package dev.prone.forecast.explicit;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.ModeSigns;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.regression.Memory;
import dev.prone.regression.PodFit;
import dev.prone.regression.PodMoments;
import dev.prone.regression.Regularisation;
import dev.prone.regression.Solver;
import dev.prone.support.State;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The regression of the next outputs on the state's principal components. The components move with
 * every pair; the observables are those of the latest refresh. Controls take no part in them, as
 * their units are their own.
 */
final class PodRegression implements TrainingData {
  /** With a rank that the data choose, so many pairs are left over: enough to forecast with. */
  private static final int SPARE_PAIRS = 5;

  private final transient Layout layout;

  /** Where the controls stand in a state, in ascending order. */
  private final transient List<Integer> inputs;

  /** Whether rank and modes leave out the constant, as those of any automatic stream do. */
  private final transient boolean aboutMean;

  private PodMoments moments;
  private ModeSigns signs = ModeSigns.NONE;

  // The latest refresh's observables, and what they are made of.
  private transient Observables observables;
  private boolean constant = true;
  private double[][] vectors = {};
  private double[] offsets = {};

  /** A new one, or the one that was saved. */
  @SuppressWarnings("NullAway.Init") // A state has the moments.
  PodRegression(Layout layout, Settings settings, boolean aboutMean, @Nullable State saved) {
    this.layout = layout;
    this.inputs = inputs(layout);
    this.aboutMean = aboutMean;
    if (saved != null) {
      StateBinder.load(this, saved);
    } else {
      int rank = room(settings, PodPlan.USUAL_RANK);
      Memory memory = Regression.memory(settings);
      MemoryCheck.requireRoomForComponents(layout, rank, memory);
      int width = (int) layout.width() - inputs.size();
      moments = new PodMoments(width, layout.outputs().size(), inputs.size(), rank, memory);
    }
    observables = new Observables(layout, trial(constant, vectors, offsets), List.of());
  }

  private List<Part> trial(boolean centred, double[][] directions, double[] means) {
    if (directions.length == 0) {
      return List.of(PodPlan.CONSTANT);
    }
    Part components = new Part.Components(directions, means, inputs);
    return centred ? List.of(PodPlan.CONSTANT, components) : List.of(components);
  }

  /** All of a 'pod' is gathered, so that a lower 'rank' beside it can be raised without loss. */
  private static int room(Settings settings, int before) {
    return PodPlan.of(
            PodPlan.isDmd(settings) ? settings : settings.withRank(Regularisation.NUMERICAL_RANK),
            before)
        .rank();
  }

  private static List<Integer> inputs(Layout layout) {
    List<String> channels = layout.channels();
    int lags = (layout.delays() + 1) * channels.size();
    return IntStream.range(0, layout.controls().isEmpty() ? 0 : (int) layout.width())
        .filter(at -> at >= lags || layout.controls().contains(channels.get(at % channels.size())))
        .boxed()
        .toList();
  }

  @Override
  public Observables observables() {
    return observables;
  }

  @Override
  public void add(
      LiftedWindow start, double[] psi, LiftedWindow end, double weight, double interval) {
    double[] state = start.stateBefore(end, observables);
    moments.add(
        withoutInputs(state),
        inputs.stream().mapToDouble(at -> state[at]).toArray(),
        withoutInputs(end.stateBefore(end, observables)),
        weight);
  }

  private double[] withoutInputs(double[] state) {
    if (inputs.isEmpty()) {
      return state;
    }
    double[] rest = new double[state.length - inputs.size()];
    for (int i = 0, from = 0; i < inputs.size(); from = inputs.get(i++) + 1) {
      System.arraycopy(state, from, rest, from - i, inputs.get(i) - from);
    }
    return rest;
  }

  private double[] withInputs(double[] rest) {
    if (inputs.isEmpty()) {
      return rest;
    }
    double[] state = new double[rest.length + inputs.size()];
    for (int i = 0, from = 0; i < inputs.size(); from = inputs.get(i++) + 1) {
      System.arraycopy(rest, from - i, state, from, inputs.get(i) - from);
    }
    return state;
  }

  @Override
  public long pairs() {
    return moments.pairs();
  }

  @Override
  public void adjust(Settings settings) {
    int rank = room(settings, moments.rank());
    MemoryCheck.requireRoomForComponents(layout, rank, Regression.memory(settings));
    moments.adjust(rank, Regression.memory(settings));
  }

  @Override
  public Model refresh(Settings settings, long number, double step, Reach reach) {
    Model model = preview(settings, number, step, reach);
    signs = ModeSigns.of(model.solution().modes());
    observables = model.observables();
    constant = model.trial().size() > 1;
    Part.Components components = (Part.Components) model.trial().get(constant ? 1 : 0);
    vectors = components.vectors();
    offsets = components.offsets();
    return model;
  }

  @Override
  public Model preview(Settings settings, long number, double step, Reach reach) {
    PodPlan plan = PodPlan.of(settings, moments.rank());
    PodFit fit = moments.fit(plan.centred());
    long affordable = Math.max(1, (pairs() - inputs.size() - SPARE_PAIRS) * 4 / 5);
    int count =
        Math.max(
            1,
            plan.chosen()
                ? fit.useful((int) Math.min(plan.rank(), affordable))
                : Math.min(plan.rank(), fit.available()));
    double[][] directions =
        Stream.of(fit.vectors(count)).map(this::withInputs).toArray(double[][]::new);
    PodFit.Solved solved = fit.solve(count, plan.regularisation(), aboutMean);
    signs.align(solved.solution().modes());
    List<Part> trial = trial(plan.centred(), directions, fit.offsets(count));
    return new Model(
        number,
        pairs(),
        step,
        new Observables(layout, trial, List.of()),
        solved.solution(),
        ofWholeField(reach),
        solved.scales(),
        settings.whiten() && layout.stateIsReading()
            ? Optional.of(fit.whitened(count, plan.regularisation()))
            : Optional.empty(),
        inputs.isEmpty() ? Solver.eigenmodes(fit.square(count), plan.regularisation()) : List.of(),
        false,
        null,
        Optional.empty());
  }

  /** A point that hardly moves still gets its share of the whole field's rounding. */
  private static Reach ofWholeField(Reach reach) {
    double[] low = new double[reach.low().length];
    double[] high = new double[low.length];
    double widest = 0;
    for (int c = 0; c < low.length; c++) {
      widest = Math.max(widest, reach.high()[c] - reach.low()[c]);
    }
    for (int c = 0; c < low.length; c++) {
      double margin = (widest - (reach.high()[c] - reach.low()[c])) / 2;
      low[c] = reach.low()[c] - margin;
      high[c] = reach.high()[c] + margin;
    }
    return new Reach(low, high, reach.growth());
  }
}
