package dev.prone.accuracy;

import dev.prone.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The 58 series of the Numenta Anomaly Benchmark, as a test of doing no harm on unruly data. */
public final class NabSeries {
  private static final int HORIZON = 24;

  private NabSeries() {}

  /**
   * By file, the squared error over the next 24 rows, divided by that of repeating the last value.
   * It is taken after the first fifth of the rows. A series that never moves has no ratio.
   */
  public static Map<String, Double> ratios(Contender.Entry entry) {
    Map<String, Double> ratios = new TreeMap<>();
    try (Stream<Path> files = Files.walk(Needs.recording("nab/corpus"))) {
      files
          .filter(file -> file.toString().endsWith(".csv"))
          .forEach(
              file ->
                  ratios.put(
                      file.getFileName().toString(), ratio(entry, inOrder(Series.dated(file)))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ratios.values().removeIf(ratio -> ratio.isNaN());
    return ratios;
  }

  /** Without the rows whose time is not after all those before. */
  private static Series inOrder(Series series) {
    List<Instant> times = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    for (int t = 0; t < series.rows().length; t++) {
      if (times.isEmpty() || series.times().get(t).isAfter(times.get(times.size() - 1))) {
        times.add(series.times().get(t));
        rows.add(series.rows()[t]);
      }
    }
    return new Series(series.channels(), times, rows.toArray(double[][]::new));
  }

  private static double ratio(Contender.Entry entry, Series series) {
    double[][] rows = series.rows();
    Contender contender = entry.start(series.channels(), HORIZON, List.of());
    double errors = 0;
    double lastValueErrors = 0;
    for (int origin = 0; origin < rows.length; origin++) {
      contender.accept(series.reading(origin));
      double[] path = contender.values()[0];
      for (int h = 0;
          origin >= rows.length / 5 && h < HORIZON && origin + h + 1 < rows.length;
          h++) {
        double actual = rows[origin + 1 + h][0];
        errors += (path[h] - actual) * (path[h] - actual);
        lastValueErrors += (rows[origin][0] - actual) * (rows[origin][0] - actual);
      }
    }
    return errors / lastValueErrors;
  }
}
