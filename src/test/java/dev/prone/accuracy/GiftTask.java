package dev.prone.accuracy;

import dev.prone.Needs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * A task of the GIFT-Eval benchmark: the last {@code windows} blocks of {@code horizon} rows are
 * each forecast from all the rows before them.
 *
 * @param published by the name of the entry
 */
public record GiftTask(
    String name, String file, int horizon, int windows, int season, Map<String, Score> published) {
  public static final String NAIVE = "Seasonal naive";
  private static final String FLEETS = "fleets/";
  public static final List<Double> LEVELS = List.of(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9);

  /**
   * A forecaster's two errors on a task.
   *
   * @param mase the median's absolute error, over that of the seasonal naive forecast in the past
   * @param crps twice the mean pinball loss of the {@link #LEVELS}, over the size of the targets
   */
  public record Score(double mase, double crps) {}

  public static List<GiftTask> all() {
    return in("gift/");
  }

  /** The tasks of many short series, each of which is a stream of its own. */
  public static List<GiftTask> fleets() {
    return in(FLEETS);
  }

  private static List<GiftTask> in(String folder) {
    return Series.cells(Needs.recording(folder + "tasks.csv")).stream()
        .skip(1)
        .map(row -> of(folder, row))
        .toList();
  }

  private static GiftTask of(String folder, String[] row) {
    return new GiftTask(
        row[0],
        folder + row[1],
        Integer.parseInt(row[2]),
        Integer.parseInt(row[3]),
        Integer.parseInt(row[4]),
        Map.of(
            NAIVE, at(row, 5), "FLAIR", at(row, 7), "TiRex", at(row, 9), "Chronos-2", at(row, 11)));
  }

  private static Score at(String[] row, int column) {
    return new Score(Double.parseDouble(row[column]), Double.parseDouble(row[column + 1]));
  }

  /** The geometric mean of the tasks' scores, each divided by that of the seasonal naive entry. */
  public static Score overall(Map<GiftTask, Score> scores) {
    return new Score(overall(scores, Score::mase), overall(scores, Score::crps));
  }

  private static double overall(Map<GiftTask, Score> scores, ToDoubleFunction<Score> measure) {
    double logs = 0;
    for (Map.Entry<GiftTask, Score> each : scores.entrySet()) {
      Score naive = each.getKey().published.get(NAIVE);
      logs += Math.log(measure.applyAsDouble(each.getValue()) / measure.applyAsDouble(naive));
    }
    return Math.exp(logs / scores.size());
  }

  public Series series() {
    return Series.dated(Needs.recording(file));
  }

  public Score score(Contender.Entry entry) {
    return score(file.startsWith(FLEETS) ? Contender.eachAlone(entry) : entry, series());
  }

  public Score score(Contender.Entry entry, Series series) {
    double[][] rows = series.rows();
    Contender contender = entry.start(series.channels(), horizon, LEVELS);
    double scaledErrors = 0;
    long points = 0;
    double pinball = 0;
    double size = 0;
    for (int known = 0, start = rows.length - windows * horizon;
        start < rows.length;
        start += horizon) {
      for (; known < start; known++) {
        // A row with no value at all is a gap. None lies just before a window.
        if (Arrays.stream(rows[known]).anyMatch(Double::isFinite)) {
          contender.accept(series.reading(known));
        }
      }
      List<double[][]> quantiles = LEVELS.stream().map(contender::quantile).toList();
      double[][] median = quantiles.get(LEVELS.indexOf(0.5));
      for (int c = 0; c < median.length; c++) {
        double scale = seasonalError(rows, c, start);
        for (int h = 0; h < horizon; h++) {
          double actual = rows[start + h][c];
          if (Double.isNaN(actual)) {
            continue;
          }
          if (scale > 0) {
            scaledErrors += Math.abs(actual - median[c][h]) / scale;
            points++;
          }
          size += Math.abs(actual);
          for (int q = 0; q < LEVELS.size(); q++) {
            double error = actual - quantiles.get(q)[c][h];
            pinball += Math.max(LEVELS.get(q) * error, (LEVELS.get(q) - 1) * error);
          }
        }
      }
    }
    return new Score(scaledErrors / points, 2 * pinball / LEVELS.size() / size);
  }

  private double seasonalError(double[][] rows, int channel, int end) {
    double sum = 0;
    int count = 0;
    for (int t = season; t < end; t++) {
      double change = Math.abs(rows[t][channel] - rows[t - season][channel]);
      if (!Double.isNaN(change)) {
        sum += change;
        count++;
      }
    }
    return sum / count;
  }
}
