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
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/** Lorenz-63: the relifted forecast against EDMD and a reservoir computer, all on the same data. */
final class Lorenz {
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

  private final Laboratory lab;
  private final List<Trial> trials;

  /** From starts of its own, since a path that shares a start shares its first cells for free. */
  private final double[] trueMeasure;

  private Lorenz(Laboratory lab, LorenzFlow flow) {
    this.lab = lab;
    trials = flow.trials(TRIALS, LorenzFlow.MIXED, LONG_STEPS);
    trueMeasure = measure(paths(flow.trials(TRIALS, LorenzFlow.MIXED, LONG_STEPS), Trial::future));
  }

  static void study(Laboratory lab) {
    lab.descriptions.add(
        """
        Lorenz-63, learned from 10,000 pairs, and tried from 150 fresh starts on the attractor.
        The error is the paper's formula, for which predicting zero scores 1. Its table is on some
        other scale, so those figures (*) cannot be compared with these. The L1 errors can.
        """);
    LorenzFlow flow = new LorenzFlow(1);
    List<double[][]> training =
        Stream.generate(() -> flow.fromNearTheOrigin(TRAINING_STEPS))
            .limit(TRAINING_PATHS)
            .toList();
    List<Trial> tuning = flow.trials(TUNING_TRIALS, LorenzFlow.MIXED, SCORED_STEPS);
    Reservoir reservoir =
        Reservoir.tuned(training, each -> medianError(tuning, t -> each.forecast(t, SCORED_STEPS)));
    new Lorenz(lab, flow).compare(training, reservoir, flow);
  }

  private void compare(List<double[][]> training, Reservoir reservoir, LorenzFlow flow) {
    Data data = new Data("lorenz.jsonl", readings(training));
    Model model = lab.learn("lorenz", data);
    Method prone = score("prone", "PRONE, 64 monomials", relifting(model), "8.78 (*)", "0.540");
    double early =
        medianError(flow.trials(TRIALS, LorenzFlow.SPIRALLING, SCORED_STEPS), relifting(model));
    lab.figure("proneSpirallingMedianError", "  median error from starts on one wing", "", early);
    Model larger = lab.learn("lorenz-quartic", data);
    Method quartic = score("quartic", "PRONE, 125 monomials", relifting(larger), "", "");
    Model square = lab.learn("lorenz-edmd", data);
    Method edmd = score("edmd", "EDMD, 64 monomials", withoutRelifting(square), "", "");
    Function<Trial, double[][]> echoes = trial -> reservoir.forecast(trial, LONG_STEPS);
    Method echo = score("reservoir", "Reservoir, 128 nodes", echoes, "136 (*)", "0.90");
    lab.figure(
        "reservoirTuning", "  its tuned radius, input scale and ridge", "", reservoir.tuning());
    Method truth = new Method("truth", paths(trials, Trial::future));
    lab.figure("measureL1Floor", "L1 error between two true samples", "", distance(truth.paths()));

    int typical = Scores.typical(errors(trials, prone.paths()));
    lab.plots.put("modes", () -> LorenzPlots.modes(model, training));
    lab.plots.put(
        "forecasts", () -> LorenzPlots.forecasts(typical, truth, edmd, echo, quartic, prone));
    lab.plots.put("measures", () -> LorenzPlots.measures(truth, prone, echo));
  }

  private Method score(
      String key,
      String name,
      Function<Trial, double[][]> forecast,
      String paperError,
      String paperL1) {
    List<double[][]> paths = paths(trials, forecast);
    double[] errors = errors(trials, paths);
    long diverged = paths.stream().filter(path -> !Stream.of(path).allMatch(FAR::contains)).count();
    lab.figure(key + "MedianError", name + ": median 50-step error", "", Scores.median(errors));
    lab.figure(key + "MeanError", "  mean error", paperError, Arrays.stream(errors).sum() / TRIALS);
    lab.figure(key + "Diverged", "  paths that diverge in 250 steps", "", (double) diverged);
    lab.figure(key + "MeasureL1", "  L1 error of the invariant measure", paperL1, distance(paths));
    return new Method(name, paths);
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

  private static List<double[][]> paths(List<Trial> trials, Function<Trial, double[][]> forecast) {
    return trials.stream().map(forecast).toList();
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

  private static double medianError(List<Trial> trials, Function<Trial, double[][]> forecast) {
    return Scores.median(errors(trials, paths(trials, forecast)));
  }

  private static double[] measure(List<double[][]> paths) {
    return LorenzFlow.BOUNDS.histogram(paths.stream().flatMap(Arrays::stream), CELLS);
  }

  private double distance(List<double[][]> paths) {
    return MathArrays.distance1(trueMeasure, measure(paths));
  }
}
