package dev.prone.forecast;

import static dev.prone.Documented.assertFigure;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prone.Needs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The automatic forecaster under the protocol of DSOF (ICLR 2025). Rows are taken as evenly spaced
 * and as they stand, Jena's -9999 included. The known error of the last value checks the scorer.
 */
class DsofProtocolTest {
  /** Columns are z-scored by the rows before scaleRows. Targets lie from firstTarget to endRow. */
  enum Dataset {
    ETTH2("ett/ETTh2.csv", 60, 2880, 3600, 14_400),
    ETTM1("ett/ETTm1.csv.gz", 15, 11_520, 14_400, 57_600),
    JENA("jena/weather.csv.gz", 10, 10_539, 13_270, 52_696);

    final String file;
    final int stepMinutes;
    final int scaleRows;
    final int firstTarget;
    final int endRow;

    Dataset(String file, int stepMinutes, int scaleRows, int firstTarget, int endRow) {
      this.file = file;
      this.stepMinutes = stepMinutes;
      this.scaleRows = scaleRows;
      this.firstTarget = firstTarget;
      this.endRow = endRow;
    }
  }

  private record Table(List<String> channels, Instant start, double[][] rows) {
    static Table of(Dataset dataset) throws IOException {
      try (InputStream file = Files.newInputStream(Needs.recording(dataset.file));
          InputStream in = dataset.file.endsWith(".gz") ? new GZIPInputStream(file) : file;
          BufferedReader text = new BufferedReader(new InputStreamReader(in, ISO_8859_1))) {
        List<String> header = List.of(text.readLine().split(",", -1));
        List<String> lines = text.lines().limit(dataset.endRow).toList();
        return new Table(
            header.subList(1, header.size()),
            Instant.parse(lines.get(0).split(",", 2)[0].replace(' ', 'T') + "Z"),
            lines.stream().map(Table::values).toArray(double[][]::new));
      }
    }

    private static double[] values(String line) {
      return Arrays.stream(line.split(",", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
    }

    double variance(int channel, int count) {
      double[] values = Arrays.stream(rows, 0, count).mapToDouble(row -> row[channel]).toArray();
      double mean = Arrays.stream(values).average().orElseThrow();
      return Arrays.stream(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ETTH2, 1, 0.404, 0.309",
    "ETTH2, 24, 1.818, 1.434",
    "ETTH2, 48, 2.852, 2.444",
    "ETTM1, 1, 0.120, 0.096",
    "ETTM1, 24, 1.495, 0.430",
    "JENA, 1, 0.379, 0.313",
    "JENA, 24, 1.400, 0.699"
  })
  void theErrorIsAsDocumented(Dataset dataset, int horizon, double lastValueMse, double mse)
      throws IOException {
    score(dataset, horizon, lastValueMse, mse);
  }

  @ParameterizedTest
  @CsvSource({"ETTM1, 48, 2.640, 0.565", "JENA, 48, 2.553, 0.933"})
  @EnabledIfSystemProperty(
      named = "prone.long",
      matches = "true",
      disabledReason = "Give -Dprone.long")
  void theSlowestRunsAreAsDocumentedToo(
      Dataset dataset, int horizon, double lastValueMse, double mse) throws IOException {
    score(dataset, horizon, lastValueMse, mse);
  }

  private static void score(Dataset dataset, int horizon, double lastValueMse, double mse)
      throws IOException {
    Table table = Table.of(dataset);
    double[][] rows = table.rows();
    int width = table.channels().size();
    double[] variances =
        IntStream.range(0, width).mapToDouble(c -> table.variance(c, dataset.scaleRows)).toArray();
    Learner learner = new Learner(Settings.DEFAULTS.withHorizon(horizon));
    double[] errors = new double[width];
    double[] lastValueErrors = new double[width];
    for (int origin = 0; origin + horizon < dataset.endRow; origin++) {
      Time time =
          new Time.Dated(
              table.start().plus(Duration.ofMinutes((long) dataset.stepMinutes * origin)));
      Forecast forecast =
          learner.accept(new Reading(time, table.channels(), rows[origin])).forecast();
      for (int c = 0; c < width && origin + 1 >= dataset.firstTarget; c++) {
        double[] path = forecast.values()[forecast.channels().indexOf(table.channels().get(c))];
        for (int h = 0; h < horizon; h++) {
          double actual = rows[origin + 1 + h][c];
          errors[c] += Math.pow(path[h] - actual, 2) / variances[c];
          lastValueErrors[c] += Math.pow(rows[origin][c] - actual, 2) / variances[c];
        }
      }
    }

    double count = (dataset.endRow - dataset.firstTarget - horizon + 1.0) * horizon * width;
    assertThat(Arrays.stream(lastValueErrors).sum() / count).isCloseTo(lastValueMse, within(6e-4));
    assertFigure(dataset + ", H = " + horizon + ", MSE", Arrays.stream(errors).sum() / count, mse);
    for (int c = 0; c < width; c++) {
      assertThat(errors[c] / lastValueErrors[c]).as(table.channels().get(c)).isLessThan(1.05);
    }
  }
}
