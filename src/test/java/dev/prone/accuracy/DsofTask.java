package dev.prone.accuracy;

import dev.prone.Needs;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/**
 * The protocol of DSOF (ICLR 2025). Rows are taken as evenly spaced and as they stand, Jena's -9999
 * included. Columns are z-scored by the early rows, and a forecast is made at every scored row.
 */
public enum DsofTask {
  ETTH2("ett/ETTh2.csv", 60, 2880, 3600, 14_400, List.of(0.365, 1.694, 2.988)),
  ETTM1("ett/ETTm1.csv.gz", 15, 11_520, 14_400, 57_600, List.of(0.096, 0.418, 0.554)),
  JENA("jena/weather.csv.gz", 10, 10_539, 13_270, 52_696, List.of(0.296, 0.671, 0.909));

  public static final List<Integer> HORIZONS = List.of(1, 24, 48);

  private final String file;
  private final int stepMinutes;
  private final int scaleRows;
  private final int firstTarget;
  private final int endRow;

  @SuppressWarnings("ImmutableEnumChecker") // From List.of.
  private final List<Double> published;

  DsofTask(
      String file,
      int stepMinutes,
      int scaleRows,
      int firstTarget,
      int endRow,
      List<Double> published) {
    this.file = file;
    this.stepMinutes = stepMinutes;
    this.scaleRows = scaleRows;
    this.firstTarget = firstTarget;
    this.endRow = endRow;
    this.published = published;
  }

  /** DSOF's best entry in Tables 2 and 3 of its paper. */
  public double published(int horizon) {
    return published.get(HORIZONS.indexOf(horizon));
  }

  /** The protocol scores Jena's wind direction as a plain number, so it is forecast as one. */
  public Contender.Entry prone() {
    return this == JENA ? Contender::pronePlain : Contender::prone;
  }

  public Series series() {
    return Series.dated(Needs.recording(file))
        .evenlySpaced(endRow, Duration.ofMinutes(stepMinutes));
  }

  /** Each channel's mean squared error. Their mean is the score. */
  public double[] errors(Contender.Entry entry, Series series, int horizon) {
    double[][] rows = series.rows();
    Contender contender = entry.start(series.channels(), horizon, List.of());
    double[] errors = new double[series.channels().size()];
    for (int origin = 0; origin + horizon < endRow; origin++) {
      contender.accept(series.reading(origin));
      if (origin + 1 >= firstTarget) {
        double[][] values = contender.values();
        for (int c = 0; c < errors.length; c++) {
          for (int h = 0; h < horizon; h++) {
            double error = values[c][h] - rows[origin + 1 + h][c];
            errors[c] += error * error;
          }
        }
      }
    }
    double count = (endRow - firstTarget - horizon + 1.0) * horizon;
    Arrays.setAll(errors, c -> errors[c] / count / variance(rows, c));
    return errors;
  }

  private double variance(double[][] rows, int channel) {
    double[] values = Arrays.stream(rows, 0, scaleRows).mapToDouble(row -> row[channel]).toArray();
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow();
  }
}
