package dev.prone.forecast.explicit;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.Reach;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first pairs of a stream, kept raw until radial basis functions take centres from them. */
final class WarmUp implements TrainingData {
  private static final int SKETCH_CENTRES = 4;
  private static final int SKETCH_PAIRS = 16;

  /** Stands in the saved state for a start that is the end of the pair before. */
  private static final double[] AS_BEFORE = {};

  private record RawPair(double[] state, double[] nextLags, double weight, double interval) {}

  private final Layout layout;
  private final List<Part> trial;
  private final List<Part> test;
  private final int length;
  private final Observables known;
  private final List<RawPair> pairs = new ArrayList<>();

  WarmUp(Layout layout, Settings settings) {
    this.layout = layout;
    this.trial = settings.trial();
    this.test = settings.test();
    this.length = length(settings);
    this.known = known(layout, trial, test);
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
    pairs.add(new RawPair(start.stateBefore(end, known), end.window().lags(), weight, interval));
  }

  @Override
  public long pairs() {
    return pairs.size();
  }

  @Override
  public void adjust(Settings settings) {}

  boolean isOver() {
    return pairs.size() >= length;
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
    return learn(pairs, Integer.MAX_VALUE, settings);
  }

  @Override
  public Model preview(Settings settings, long number, double step, Reach reach) {
    return regression(settings).refresh(settings, number, step, reach);
  }

  /** A sketch, of a few pairs on a few centres, which costs little however long the warm-up is. */
  @Override
  public Model refresh(Settings settings, long number, double step, Reach reach) {
    int count = Math.min(SKETCH_PAIRS, pairs.size());
    List<RawPair> few =
        IntStream.range(0, count)
            .mapToObj(i -> pairs.get((int) ((long) i * pairs.size() / count)))
            .toList();
    return learn(few, SKETCH_CENTRES, settings).refresh(settings, number, step, reach);
  }

  private Regression learn(List<RawPair> chosen, int mostCentres, Settings settings) {
    List<Part> psi = replaced(trial, part -> sample(part, mostCentres, chosen, RawPair::state));
    Function<RawPair, double[]> outputs = pair -> known.slots().outputs(pair.state);
    List<Part> phi =
        Observables.areShared(layout, trial, test)
            ? psi
            : replaced(test, part -> sample(part, mostCentres, chosen, outputs));
    Observables observables = new Observables(layout, psi, phi);
    Regression regression = new Regression(observables, settings);
    for (RawPair pair : chosen) {
      regression.add(
          new LiftedPair(
              pair.state,
              pair.nextLags,
              observables.psi(pair.state),
              observables.phi(pair.state),
              observables.phi(pair.nextLags),
              pair.weight),
          () -> observables.psi(observables.slots().state(pair.nextLags, pair.nextLags)),
          pair.interval);
    }
    return regression;
  }

  private static Part sample(
      Part.SampledRbf part, int most, List<RawPair> pairs, Function<RawPair, double[]> point) {
    return new Part.SampledRbf(Math.min(part.centres(), most), part.warmUp(), part.bandwidth())
        .from(pairs.stream().limit(part.warmUp()).map(point).toList());
  }

  private static List<Part> replaced(List<Part> parts, Function<Part.SampledRbf, Part> by) {
    return parts.stream()
        .map(part -> part instanceof Part.SampledRbf sampled ? by.apply(sampled) : part)
        .toList();
  }

  @Override
  public State save(Settings settings) {
    double[][] starts = new double[pairs.size()][];
    Arrays.setAll(
        starts,
        i ->
            i > 0 && Arrays.equals(pairs.get(i).state, pairs.get(i - 1).nextLags)
                ? AS_BEFORE
                : pairs.get(i).state);
    return new State()
        .put("starts", starts)
        .put("ends", pairs.stream().map(RawPair::nextLags).toArray(double[][]::new))
        .put("intervals", pairs.stream().mapToDouble(RawPair::interval).toArray())
        .put("weights", pairs.stream().mapToDouble(RawPair::weight).toArray());
  }

  static WarmUp restore(Layout layout, Settings settings, State state) {
    WarmUp warmUp = new WarmUp(layout, settings);
    double[][] starts = state.getRows("starts");
    double[][] ends = state.getRows("ends");
    double[] weights = state.getDoubles("weights");
    for (int i = 0; i < weights.length; i++) {
      double[] start = starts[i].length == 0 ? ends[i - 1] : starts[i];
      warmUp.pairs.add(
          new RawPair(
              start,
              ends[i],
              weights[i],
              settings.derivative() ? state.getDoubles("intervals")[i] : Double.NaN));
    }
    return warmUp;
  }
}
