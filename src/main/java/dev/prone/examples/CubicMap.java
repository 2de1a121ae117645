package dev.prone.examples;

import dev.prone.examples.Laboratory.Data;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** A chaotic map that lies in the span of the dictionary, so that K is known exactly. */
final class CubicMap implements Findings {
  private static final double ALPHA = 2.598076211353312;
  private static final double[] TRUE_K = {ALPHA, 0, -ALPHA, 0, 0, 0, 0, 0, 0};
  private static final int PAIRS = 5000;
  private static final int STARTS = 200;
  private static final int PATH_STEPS = 80;
  private static final double TOLERANCE = 0.01;
  private static final int LONG_RUN = 1_000_000;
  private static final int BINS = 50;
  private static final Box UNIT = new Box(new double[] {0}, new double[] {1});

  private final Random random = new Random(1);
  private final Model model;
  private final Model sparse;
  private final List<double[]> starts;
  private final double[] trueShares;
  private final double[] learnedShares;
  private final double[] otherTrueShares;

  CubicMap(Laboratory laboratory) {
    List<String> channels = List.of("x");
    List<Reading> readings =
        Arrays.stream(Trajectories.iterate(CubicMap::next, start(), PAIRS))
            .map(state -> new Reading(null, channels, state))
            .toList();
    Data data = new Data("cubic-map.jsonl", readings);
    model = laboratory.learn("cubic-map", data);
    sparse = laboratory.learn("cubic-map-sparse", data);
    starts = Stream.generate(this::start).limit(STARTS).toList();
    trueShares = histogram(CubicMap::next, starts.get(0));
    learnedShares = histogram(model::next, starts.get(0));
    otherTrueShares = histogram(CubicMap::next, starts.get(1));
  }

  private double[] start() {
    return new double[] {random.nextDouble()};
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

  private double stepsTogether(double[] start) {
    double[] gaps = gaps(path(CubicMap::next, start), path(model::next, start));
    return (double) Arrays.stream(gaps).skip(1).takeWhile(gap -> gap <= TOLERANCE).count();
  }

  private double medianSteps() {
    return Scores.median(starts.stream().mapToDouble(this::stepsTogether));
  }

  /** The steps in which an error of one rounding grows to the tolerance, by Lyapunov's exponent. */
  private double roundingHorizon() {
    double exponent =
        Arrays.stream(Trajectories.iterate(CubicMap::next, starts.get(0), PAIRS))
            .mapToDouble(x -> StrictMath.log(Math.abs(ALPHA * (1 - 3 * x[0] * x[0]))))
            .average()
            .orElseThrow();
    return StrictMath.log(TOLERANCE / Math.ulp(1.0)) / exponent;
  }

  @Override
  public String description() {
    return """
        The cubic map x -> 2.598076 x (1 - x^2), learned from 5,000 pairs with the paper's 9 terms.
        Sparse regression gives %s
        """
        .formatted(sparse.equations().get(0));
  }

  @Override
  public List<Figure> figures() {
    double[] sparseK = Trajectories.coordinate(sparse.k(), 0);
    return List.of(
        Figure.rough(
            "kError",
            "Largest error in K",
            "",
            MathArrays.distanceInf(Trajectories.coordinate(model.k(), 0), TRUE_K)),
        Figure.rough(
            "medianSteps",
            "Steps within 0.01 of the truth, median of 200",
            "until rounding tells",
            medianSteps()),
        Figure.rough(
            "roundingSteps", "  in which one rounding error grows to 0.01", "", roundingHorizon()),
        Figure.rough(
            "histogramL1",
            "L1 error of 50 bins over a million steps",
            "about 0.01",
            MathArrays.distance1(trueShares, learnedShares)),
        Figure.rough(
            "histogramL1Floor",
            "  between two true paths",
            "",
            MathArrays.distance1(trueShares, otherTrueShares)),
        Figure.rough("sparseK", "Sparse K, on x, x^2, x^3, ...", "", sparseK));
  }

  @Override
  public List<Plot> plots() {
    return List.of(forecastPlot(), histogramPlot());
  }

  private Plot forecastPlot() {
    double median = medianSteps();
    double[] start =
        starts.stream()
            .filter(x -> Math.abs(stepsTogether(x) - median) < 1)
            .findFirst()
            .orElse(starts.get(0));
    double[] steps = Chart.evenly(0, 1, PATH_STEPS + 1);
    double[] truth = path(CubicMap::next, start);
    double[] learned = path(model::next, start);
    double[] gaps = Arrays.stream(gaps(truth, learned)).map(gap -> Math.max(gap, 1e-17)).toArray();
    return new Plot(
        "forecast",
        "Cubic map: the forecast holds until rounding errors have grown",
        1,
        1100,
        340,
        List.of(
            new Chart("From a start that lasts the median time", "step", "x")
                .within(Box.rectangle(0, PATH_STEPS, 0, 1.15))
                .dotted("truth", Chart.BLUE, steps, truth)
                .line("PRONE", Chart.ORANGE, steps, learned)
                .mark("one rounding error reaches 0.01", roundingHorizon()),
            new Chart("", "step", "error")
                .logarithmic(1e-16, 10)
                .within(Box.rectangle(0, PATH_STEPS, 1e-16, 10))
                .line("distance between the two", Chart.ORANGE, steps, gaps)));
  }

  private Plot histogramPlot() {
    double[] middles = Chart.evenly(0.5 / BINS, 1.0 / BINS, BINS);
    return new Plot(
        "histogram",
        "Cubic map: the invariant measure, over a million steps",
        1,
        900,
        520,
        List.of(
            new Chart("", "x", "share of the steps")
                .logarithmic(1e-6, 1)
                .within(Box.rectangle(0, 1, 1e-6, 1))
                .bars("truth", Chart.BLUE, middles, Arrays.copyOf(trueShares, BINS))
                .bars(
                    "error of PRONE",
                    Chart.ORANGE,
                    middles,
                    Arrays.copyOf(gaps(trueShares, learnedShares), BINS))));
  }
}
