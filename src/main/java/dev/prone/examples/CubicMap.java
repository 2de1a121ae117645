package dev.prone.examples;

import dev.prone.examples.Laboratory.Data;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** A chaotic map that lies in the span of the dictionary, so that K is known exactly. */
final class CubicMap {
  private static final double ALPHA = 2.598076211353312;
  private static final double[] TRUE_K = {ALPHA, 0, -ALPHA, 0, 0, 0, 0, 0, 0};
  private static final int PAIRS = 5000;
  private static final int STARTS = 200;
  private static final int PATH_STEPS = 80;
  private static final double TOLERANCE = 0.01;
  private static final int LONG_RUN = 1_000_000;
  private static final int BINS = 50;
  private static final Box UNIT = new Box(new double[] {0}, new double[] {1});

  private CubicMap() {}

  static void study(Laboratory lab) {
    Random random = new Random(1);
    Supplier<double[]> anywhere = () -> new double[] {random.nextDouble()};
    double[][] path = Trajectories.iterate(CubicMap::next, anywhere.get(), PAIRS);
    List<String> channels = List.of("x");
    List<Reading> readings = Stream.of(path).map(x -> new Reading(null, channels, x)).toList();
    Data data = new Data("cubic-map.jsonl", readings);
    Model model = lab.learn("cubic-map", data);
    Model sparse = lab.learn("cubic-map-sparse", data);
    lab.descriptions.add(
        """
        The cubic map x -> 2.598076 x (1 - x^2), learned from 5,000 pairs with the paper's 9 terms.
        Sparse regression gives %s
        """
            .formatted(sparse.equations().get(0)));
    double error = MathArrays.distanceInf(Trajectories.coordinate(model.k(), 0), TRUE_K);
    lab.figure("kError", "Largest error in K", "", error);
    List<double[]> starts = Stream.generate(anywhere).limit(STARTS).toList();
    forecasts(model, starts, lab);
    histograms(model, starts, lab);
    lab.figure(
        "sparseK", "Sparse K, on x, x^2, x^3, ...", "", Trajectories.coordinate(sparse.k(), 0));
  }

  private static void forecasts(Model model, List<double[]> starts, Laboratory lab) {
    double[] steps = starts.stream().mapToDouble(start -> stepsTogether(model, start)).toArray();
    double median = Scores.median(steps);
    double rounding = roundingHorizon(starts.get(0));
    lab.figure("medianSteps", "Steps within 0.01, median of 200", "until rounding tells", median);
    lab.figure("roundingSteps", "  in which one rounding error grows to 0.01", "", rounding);
    lab.plots.put(
        "forecast", () -> forecastPlot(model, starts.get(Scores.typical(steps)), rounding));
  }

  private static void histograms(Model model, List<double[]> starts, Laboratory lab) {
    double[] truth = histogram(CubicMap::next, starts.get(0));
    double[] errors = gaps(truth, histogram(model::next, starts.get(0)));
    double floor = MathArrays.distance1(truth, histogram(CubicMap::next, starts.get(1)));
    double total = Arrays.stream(errors).sum();
    lab.figure("histogramL1", "L1 error of 50 bins over a million steps", "about 0.01", total);
    lab.figure("histogramL1Floor", "  between two true paths", "", floor);
    lab.plots.put("histogram", () -> histogramPlot(truth, errors));
  }

  private static double[] next(double[] x) {
    return new double[] {ALPHA * x[0] * (1 - x[0] * x[0])};
  }

  private static double[] histogram(UnaryOperator<double[]> map, double[] start) {
    return UNIT.histogram(Stream.iterate(start, map).limit(LONG_RUN), BINS);
  }

  private static double[] path(UnaryOperator<double[]> map, double[] start) {
    return Trajectories.coordinate(Trajectories.iterate(map, start, PATH_STEPS), 0);
  }

  private static double[] gaps(double[] one, double[] other) {
    return Arrays.stream(MathArrays.ebeSubtract(one, other)).map(Math::abs).toArray();
  }

  private static double stepsTogether(Model model, double[] start) {
    double[] gaps = gaps(path(CubicMap::next, start), path(model::next, start));
    return (double) Arrays.stream(gaps).skip(1).takeWhile(gap -> gap <= TOLERANCE).count();
  }

  /** The steps in which an error of one rounding grows to the tolerance, by Lyapunov's exponent. */
  private static double roundingHorizon(double[] start) {
    double exponent =
        Arrays.stream(Trajectories.iterate(CubicMap::next, start, PAIRS))
            .mapToDouble(x -> StrictMath.log(Math.abs(ALPHA * (1 - 3 * x[0] * x[0]))))
            .average()
            .orElseThrow();
    return StrictMath.log(TOLERANCE / Math.ulp(1.0)) / exponent;
  }

  private static Plot forecastPlot(Model model, double[] start, double roundingHorizon) {
    double[] steps = Chart.evenly(0, 1, PATH_STEPS + 1);
    double[] truth = path(CubicMap::next, start);
    double[] learned = path(model::next, start);
    double[] gaps = Arrays.stream(gaps(truth, learned)).map(gap -> Math.max(gap, 1e-17)).toArray();
    Plot plot =
        new Plot("Cubic map: the forecast holds until rounding errors have grown", 1, 1100, 340);
    plot.panel("From a start that lasts the median time", "step", "x")
        .within(Box.rectangle(0, PATH_STEPS, 0, 1.15))
        .dotted("truth", Chart.BLUE, steps, truth)
        .line("PRONE", Chart.ORANGE, steps, learned)
        .mark("one rounding error reaches 0.01", roundingHorizon);
    plot.panel("", "step", "error")
        .logarithmic(1e-16, 10)
        .within(Box.rectangle(0, PATH_STEPS, 1e-16, 10))
        .line("distance between the two", Chart.ORANGE, steps, gaps);
    return plot;
  }

  private static Plot histogramPlot(double[] truth, double[] errors) {
    double[] middles = Chart.evenly(0.5 / BINS, 1.0 / BINS, BINS);
    Plot plot = new Plot("Cubic map: the invariant measure, over a million steps", 1, 900, 520);
    plot.panel("", "x", "share of the steps")
        .logarithmic(1e-6, 1)
        .within(Box.rectangle(0, 1, 1e-6, 1))
        .bars("truth", Chart.BLUE, middles, Arrays.copyOf(truth, BINS))
        .bars("error of PRONE", Chart.ORANGE, middles, Arrays.copyOf(errors, BINS));
    return plot;
  }
}
