package dev.prone.examples;

import dev.prone.dictionary.Dictionaries;
import dev.prone.dictionary.Dictionary;
import dev.prone.examples.Laboratory.Data;
import dev.prone.examples.LorenzFlow.Trial;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/** Lorenz-63: the relifted forecast against EDMD and a reservoir computer, all on the same data. */
final class Lorenz implements Findings {
  static final List<String> CHANNELS = List.of("x", "y", "z");
  static final int CELLS = 40;

  private static final int TRAINING_PATHS = 25;
  private static final int TRAINING_STEPS = 400;
  private static final int TRIALS = 150;
  private static final int TUNING_TRIALS = 30;
  private static final int SCORED_STEPS = 50;
  private static final int LONG_STEPS = 250;

  /** A path that leaves this box, which is twice the attractor's size, has diverged. */
  private static final Box FAR = new Box(new double[] {-40, -56, -25}, new double[] {40, 56, 75});

  /** One method's path from the start of each trial. */
  record Method(String name, List<double[][]> paths) {}

  private final List<double[][]> training;
  private final Model model;
  private final Reservoir reservoir;
  private final List<Trial> trials;
  private final List<Trial> spiralling;
  private final Method truth;
  private final Method prone;
  private final Method quartic;
  private final Method edmd;
  private final Method echo;

  /** From starts of its own, since a path that shares a start shares its first cells for free. */
  private final double[] trueMeasure;

  Lorenz(Laboratory laboratory) {
    LorenzFlow flow = new LorenzFlow(1);
    training =
        Stream.generate(() -> flow.fromNearTheOrigin(TRAINING_STEPS))
            .limit(TRAINING_PATHS)
            .toList();
    Data data = new Data("lorenz.jsonl", readings(training));
    model = laboratory.learn("lorenz", data);
    Model larger = laboratory.learn("lorenz-quartic", data);
    Model square = laboratory.learn("lorenz-edmd", data);
    List<Trial> tuning = flow.trials(TUNING_TRIALS, LorenzFlow.MIXED, SCORED_STEPS);
    reservoir =
        Reservoir.tuned(
            training,
            r ->
                medianError(
                    tuning, tuning.stream().map(t -> r.forecast(t, SCORED_STEPS)).toList()));
    trials = flow.trials(TRIALS, LorenzFlow.MIXED, LONG_STEPS);
    truth = method("truth", Trial::future);
    prone = method("PRONE, 64 monomials", relifting(model));
    quartic = method("PRONE, 125 monomials", relifting(larger));
    edmd = method("EDMD, 64 monomials", withoutRelifting(square));
    echo = method("Reservoir, 128 nodes", trial -> reservoir.forecast(trial, LONG_STEPS));
    trueMeasure =
        measure(
            flow.trials(TRIALS, LorenzFlow.MIXED, LONG_STEPS).stream().map(Trial::future).toList());
    spiralling = flow.trials(TRIALS, LorenzFlow.SPIRALLING, SCORED_STEPS);
  }

  private static List<Reading> readings(List<double[][]> paths) {
    List<Reading> readings = new ArrayList<>();
    for (int i = 0; i < paths.size(); i++) {
      for (int k = 0; k < paths.get(i).length; k++) {
        Time time = new Time.Plain(k / (1 / LorenzFlow.STEP));
        readings.add(new Reading(time, CHANNELS, paths.get(i)[k]).inTrajectory("path-" + i));
      }
    }
    return readings;
  }

  private Method method(String name, Function<Trial, double[][]> forecast) {
    return new Method(name, trials.stream().map(forecast).toList());
  }

  private static Function<Trial, double[][]> relifting(Model model) {
    return trial -> Trajectories.iterate(model::next, model.next(trial.start()), LONG_STEPS - 1);
  }

  /** Lifts once, and then only multiplies by K. */
  private static Function<Trial, double[][]> withoutRelifting(Model square) {
    Dictionary dictionary = Dictionaries.of(square.trial(), CHANNELS);
    RealMatrix k = MatrixUtils.createRealMatrix(square.k());
    int[] places = CHANNELS.stream().mapToInt(dictionary.names()::indexOf).toArray();
    return trial ->
        Arrays.stream(
                Trajectories.iterate(k::preMultiply, dictionary.lift(trial.start()), LONG_STEPS))
            .skip(1)
            .map(lifted -> Arrays.stream(places).mapToDouble(i -> lifted[i]).toArray())
            .toArray(double[][]::new);
  }

  private static double[] errors(List<Trial> trials, List<double[][]> paths) {
    return IntStream.range(0, trials.size())
        .mapToDouble(
            i ->
                Scores.relativeSquaredError(
                    Arrays.copyOf(trials.get(i).future(), SCORED_STEPS), paths.get(i)))
        .toArray();
  }

  private static double medianError(List<Trial> trials, List<double[][]> paths) {
    return Scores.median(Arrays.stream(errors(trials, paths)));
  }

  static double[] measure(List<double[][]> paths) {
    return LorenzFlow.BOUNDS.histogram(paths.stream().flatMap(Arrays::stream), CELLS);
  }

  private double measureError(Method method) {
    return MathArrays.distance1(trueMeasure, measure(method.paths()));
  }

  @Override
  public String description() {
    return """
        Lorenz-63, learned from 10,000 pairs, and tried from 150 fresh starts on the attractor.
        The error is the paper's formula, for which predicting zero scores 1. Its table is on some
        other scale, so those figures (*) cannot be compared with these. The L1 errors can.
        """;
  }

  @Override
  public List<Figure> figures() {
    List<Figure> figures = new ArrayList<>();
    figures.addAll(figures("prone", prone, "8.78 (*)", "0.540"));
    double early = medianError(spiralling, spiralling.stream().map(relifting(model)).toList());
    figures.add(
        Figure.rough(
            "proneSpirallingMedianError",
            "  median error from starts still on one wing",
            "",
            early));
    figures.addAll(figures("quartic", quartic, "", ""));
    figures.addAll(figures("edmd", edmd, "", ""));
    figures.addAll(figures("reservoir", echo, "136 (*)", "0.90"));
    figures.add(
        Figure.rough(
            "reservoirTuning",
            "  its tuned radius, input scale and ridge",
            "",
            reservoir.tuning()));
    figures.add(
        Figure.rough(
            "measureL1Floor", "L1 error between two true samples", "", measureError(truth)));
    return figures;
  }

  private List<Figure> figures(String key, Method method, String paperError, String paperL1) {
    double mean = Arrays.stream(errors(trials, method.paths())).average().orElseThrow();
    long diverged =
        method.paths().stream()
            .filter(path -> !Arrays.stream(path).allMatch(FAR::contains))
            .count();
    return List.of(
        Figure.rough(
            key + "MedianError",
            method.name() + ": median 50-step error",
            "",
            medianError(trials, method.paths())),
        Figure.rough(key + "MeanError", "  mean error", paperError, mean),
        Figure.rough(key + "Diverged", "  paths that diverge in 250 steps", "", (double) diverged),
        Figure.rough(
            key + "MeasureL1",
            "  L1 error of the invariant measure",
            paperL1,
            measureError(method)));
  }

  @Override
  public List<Plot> plots() {
    double[] errors = errors(trials, prone.paths());
    double median = medianError(trials, prone.paths());
    int typical =
        IntStream.range(0, TRIALS)
            .boxed()
            .min(Comparator.comparingDouble(i -> Math.abs(errors[i] - median)))
            .orElseThrow();
    return List.of(
        LorenzPlots.modes(model, training),
        LorenzPlots.forecasts(typical, truth, List.of(edmd, echo, quartic, prone)),
        LorenzPlots.measures(List.of(truth, prone, echo)));
  }
}
