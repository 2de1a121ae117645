package dev.prone.forecast.time;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.shared.BandedPrediction;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Forecasts from a reading that lies between two steps of a grid. It reads the latest step's path
 * at the times wanted, and corrects it by what the reading has shown since, as much as the
 * forecaster itself revises its paths after a miss of that size.
 */
public final class BetweenSteps {
  private static final double RATE = 1.0 / 200;

  /** By output: the latest step's value, then its path. */
  private double[][] paths = {};

  /** By output and step, how far a band lay from the path. */
  private record Offsets(double[][] rows) {
    double at(int output, int index) {
      return rows[output][Math.min(index, rows[output].length - 1)];
    }
  }

  /** By level. */
  private Offsets[] offsets = {};

  private double[] levels = {};
  private Forecast.Status status = Forecast.Status.WARMING;

  /** Of Φ's observables if those are forecast; otherwise empty. */
  private List<String> observables = List.of();

  /** By output: the mean squared one-step miss, then its mean product with each revision. */
  private double[][] revisions = {};

  /** Takes the forecast made at a step, with its paths as far as they reach. */
  public void add(BandedPrediction banded, double[][] values, boolean joined) {
    Prediction prediction = banded.prediction();
    double[][] latest = new double[values.length][];
    revisions = Arrays.copyOf(revisions, values.length);
    for (int j = 0; j < values.length; j++) {
      latest[j] = new double[values[j].length + 1];
      latest[j][0] =
          Double.isNaN(prediction.observed()[j]) ? values[j][0] : prediction.observed()[j];
      System.arraycopy(values[j], 0, latest[j], 1, values[j].length);
      int steps = prediction.values()[j].length;
      if (revisions[j] == null || revisions[j].length != steps) {
        revisions[j] = new double[steps];
      } else if (joined && j < paths.length) {
        learn(revisions[j], paths[j], latest[j]);
      }
    }
    paths = latest;
    levels = banded.bands().levels();
    offsets = new Offsets[levels.length];
    for (int q = 0; q < levels.length; q++) {
      double[][] rows = new double[values.length][];
      for (int j = 0; j < values.length; j++) {
        rows[j] = banded.bands().paths()[q][j].clone();
        for (int h = 0; h < rows[j].length; h++) {
          rows[j][h] -= values[j][h];
        }
      }
      offsets[q] = new Offsets(rows);
    }
    status = prediction.status();
    observables = prediction.observables() ? prediction.names() : List.of();
  }

  private static void learn(double[] products, double[] before, double[] now) {
    double miss = now[0] - before[1];
    for (int h = 0; h < products.length && miss != 0 && Double.isFinite(miss); h++) {
      products[h] += RATE * (miss * (now[h] - before[h + 1]) - products[h]);
    }
  }

  /** Adds a {@code Change.jump} to an output's path. */
  public void shift(int output, double jump) {
    for (int h = 0; output < paths.length && h < paths[output].length; h++) {
      paths[output][h] += jump;
    }
  }

  /**
   * The forecast for each whole step after a reading.
   *
   * @param channels for each output, its place among the stream's channels
   */
  public BandedPrediction at(
      Resampler resampler,
      double time,
      List<String> names,
      IntUnaryOperator channels,
      int horizon) {
    Grid grid = resampler.grid();
    int outputs = observables.isEmpty() ? names.size() : paths.length;
    int steps = observables.isEmpty() ? horizon : 1;
    double[] observed = new double[outputs];
    double[][] values = PathArrays.blank(outputs, steps);
    double[][][] bands = new double[levels.length][outputs][steps];
    for (int j = 0; j < outputs; j++) {
      if (!observables.isEmpty()) {
        observed[j] = paths[j][0];
        values[j][0] = paths[j][1];
      } else if (grid.hasRow() && j < paths.length && !Double.isNaN(paths[j][0])) {
        follow(grid, time, j, channels.applyAsInt(j), values[j]);
      } else {
        Arrays.fill(values[j], grid.value(channels.applyAsInt(j)));
      }
      for (int q = 0; q < levels.length; q++) {
        for (int h = 0; h < steps; h++) {
          bands[q][j][h] = j < paths.length ? values[j][h] + offsets[q].at(j, h) : Double.NaN;
        }
      }
    }
    boolean ofObservables = !observables.isEmpty();
    return new BandedPrediction(
        new Prediction(
            ofObservables ? observables : names, ofObservables, observed, values, status),
        new Bands(levels, bands));
  }

  private void follow(Grid grid, double time, int output, int channel, double[] into) {
    double[] path = paths[output];
    double position = grid.stepsAfterRow(time) + grid.delay(channel);
    double news = grid.inStep(channel);
    double reported = grid.stepsAfterRow(grid.time(channel)) + grid.delay(channel);
    // The mean of a part of a step is a whole step's mean, centred on that part, but noisier.
    double miss =
        Double.isNaN(news)
            ? 0
            : grid.isAveraged()
                ? Math.sqrt(Math.max(0, reported)) * (news - read(path, (1 + reported) / 2))
                : news - read(path, reported);
    double[] products = revisions[output];
    for (int h = 0; h < into.length; h++) {
      double gain =
          products[0] > 0 ? products[Math.min(h + 1, products.length - 1)] / products[0] : 1;
      into[h] = read(path, position + h + 1) + Math.max(0, Math.min(1, gain)) * miss;
    }
  }

  /** Between its steps along a straight line, and for one step past its end. */
  private static double read(double[] path, double position) {
    double within = Math.max(0, Math.min(path.length, position));
    int before = Math.min((int) within, path.length - 2);
    return path[before] + (within - before) * (path[before + 1] - path[before]);
  }
}
