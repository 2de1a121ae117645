package dev.prone.forecast.explicit;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.Reach;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first pairs of a stream, kept raw until radial basis functions take centres from them. */
final class WarmUp implements TrainingData {
  private static final int SKETCH_CENTRES = 4;
  private static final int SKETCH_PAIRS = 16;

  /** Stands for a start that is the end of the pair before, so that it is stored only once. */
  private static final double[] AS_BEFORE = {};

  private final transient Layout layout;
  private final transient int length;
  private final transient Observables known;

  // By pair.
  private final List<double[]> starts = new ArrayList<>();
  private final List<double[]> ends = new ArrayList<>();
  private final List<Double> weights = new ArrayList<>();
  private final List<Double> intervals = new ArrayList<>();

  WarmUp(Layout layout, Settings settings) {
    this.layout = layout;
    this.length = length(settings);
    this.known = known(layout, settings.trial(), settings.test());
  }

  /** How many pairs must come before every centre is known. */
  static int length(Settings settings) {
    return Stream.concat(settings.trial().stream(), settings.test().stream())
        .mapToInt(part -> part instanceof Part.SampledRbf sampled ? sampled.warmUp() : 0)
        .max()
        .orElse(0);
  }

  @Override
  public Observables observables() {
    return known;
  }

  @Override
  public void add(
      LiftedWindow start, double[] psi, LiftedWindow end, double weight, double interval) {
    double[] state = start.stateBefore(end, known);
    boolean follows = !ends.isEmpty() && Arrays.equals(state, ends.get(ends.size() - 1));
    starts.add(follows ? AS_BEFORE : state);
    ends.add(end.window().lags());
    weights.add(weight);
    intervals.add(interval);
  }

  private double[] start(int pair) {
    return starts.get(pair).length == 0 ? ends.get(pair - 1) : starts.get(pair);
  }

  @Override
  public long pairs() {
    return ends.size();
  }

  @Override
  public void adjust(Settings settings) {}

  boolean isOver() {
    return ends.size() >= length;
  }

  /**
   * The parts that need no centres, which are all that can overflow. A Φ that waits for centres
   * gives the outputs meanwhile.
   */
  private static Observables known(Layout layout, List<Part> trial, List<Part> test) {
    List<Part> phi = replaced(test, sampled -> new Part.Identity());
    List<Part> psi =
        Observables.areShared(layout, trial, test)
            ? phi
            : replaced(trial, sampled -> new Part.Polynomial(0, false));
    return new Observables(layout, psi, phi);
  }

  /** The regression of every pair so far, with centres taken evenly from them. */
  Regression regression(Settings settings) {
    return learn(ends.size(), Integer.MAX_VALUE, settings);
  }

  @Override
  public Model preview(Settings settings, long number, double step, Reach reach) {
    return regression(settings).refresh(settings, number, step, reach);
  }

  /** A sketch, of a few pairs on a few centres, which costs little however long the warm-up is. */
  @Override
  public Model refresh(Settings settings, long number, double step, Reach reach) {
    return learn(Math.min(SKETCH_PAIRS, ends.size()), SKETCH_CENTRES, settings)
        .refresh(settings, number, step, reach);
  }

  /** Of so many pairs, taken evenly. */
  private Regression learn(int count, int mostCentres, Settings settings) {
    int[] chosen =
        IntStream.range(0, count).map(i -> (int) ((long) i * ends.size() / count)).toArray();
    List<double[]> states = IntStream.of(chosen).mapToObj(this::start).toList();
    boolean shared = Observables.areShared(layout, settings.trial(), settings.test());
    Regression regression =
        new Regression(
            layout,
            settings,
            centres(settings.trial(), mostCentres, states, state -> state),
            centres(
                shared ? List.of() : settings.test(), mostCentres, states, known.slots()::outputs));
    Observables observables = regression.observables();
    for (int i : chosen) {
      double[] start = start(i);
      double[] end = ends.get(i);
      regression.add(
          new LiftedPair(
              start,
              end,
              observables.psi(start),
              observables.phi(start),
              observables.phi(end),
              weights.get(i)),
          () -> observables.psi(observables.slots().state(end, end)),
          settings.derivative() ? intervals.get(i) : Double.NaN);
    }
    return regression;
  }

  private static List<Part.Rbf> centres(
      List<Part> parts, int most, List<double[]> states, UnaryOperator<double[]> point) {
    List<Part.Rbf> centres = new ArrayList<>();
    for (Part part : parts) {
      if (part instanceof Part.SampledRbf wanted) {
        centres.add(
            new Part.SampledRbf(
                    Math.min(wanted.centres(), most), wanted.warmUp(), wanted.bandwidth())
                .from(states.stream().limit(wanted.warmUp()).map(point).toList()));
      }
    }
    return centres;
  }

  static List<Part> replaced(List<Part> parts, Function<Part.SampledRbf, Part> by) {
    return parts.stream()
        .map(part -> part instanceof Part.SampledRbf sampled ? by.apply(sampled) : part)
        .toList();
  }
}
