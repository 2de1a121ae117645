package dev.prone.benchmark;

import com.yahoo.labs.samoa.instances.Attribute;
import com.yahoo.labs.samoa.instances.InstanceImpl;
import com.yahoo.labs.samoa.instances.Instances;
import com.yahoo.labs.samoa.instances.InstancesHeader;
import com.yahoo.labs.samoa.instances.MultiLabelInstance;
import com.yahoo.labs.samoa.instances.Prediction;
import com.yahoo.labs.samoa.instances.Range;
import dev.prone.Needs;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import moa.classifiers.rules.multilabel.AMRulesMultiTargetRegressor;

/**
 * The automatic forecaster on ETTh2, beside MOA's AMRules. Errors follow the published protocol.
 */
final class AgainstAmRules {
  private static final int LAGS = 24;
  private static final int STANDARDISED_BY = 2880;
  private static final int SCORED_FROM = 3600;
  private static final int SCORED_TO = 14_400;

  private final List<String> channels;
  private final Time[] times;
  private final double[][] rows;

  private AgainstAmRules(List<String[]> cells) {
    channels = List.of(cells.get(0)).subList(1, cells.get(0).length);
    List<String[]> body = cells.subList(1, SCORED_TO + 1);
    times =
        body.stream()
            .map(row -> new Time.Dated(Instant.parse(row[0].replace(' ', 'T') + "Z")))
            .toArray(Time[]::new);
    rows =
        body.stream()
            .map(row -> Arrays.stream(row).skip(1).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    IntStream.range(0, channels.size()).forEach(this::standardise);
  }

  private void standardise(int c) {
    double mean =
        Arrays.stream(rows)
            .limit(STANDARDISED_BY)
            .mapToDouble(row -> row[c])
            .average()
            .orElseThrow();
    double variance =
        Arrays.stream(rows)
            .limit(STANDARDISED_BY)
            .mapToDouble(row -> Math.pow(row[c] - mean, 2))
            .average()
            .orElseThrow();
    for (double[] row : rows) {
      row[c] = (row[c] - mean) / Math.sqrt(variance);
    }
  }

  static void measure() throws IOException {
    AgainstAmRules data =
        new AgainstAmRules(
            Files.readAllLines(Needs.recording("ett/ETTh2.csv")).stream()
                .map(line -> line.split(",", -1))
                .toList());
    for (int warmUp = 0; warmUp < 3; warmUp++) {
      data.automatic();
    }
    Result automatic = data.timed(data::automatic);
    Result onChanges = data.timed(data::amRulesOnChanges);
    Result rules = data.timed(() -> amRules(data.rows));
    Benchmarks.compare(
        "Automatic forecaster on ETTh2, H = 24",
        automatic.rate(),
        "AMRules, one step",
        rules.rate(),
        "readings/s");
    Benchmarks.compare("  its one-step error", automatic.error(), "AMRules", rules.error(), "MSE");
    Benchmarks.report("  AMRules on the changes between rows", onChanges.error(), "MSE");
  }

  private record Result(double rate, double error) {}

  private Result timed(Supplier<double[][]> forecaster) {
    long start = System.nanoTime();
    double[][] forecasts = forecaster.get();
    double rate = rows.length * 1e9 / (System.nanoTime() - start);
    double sum = 0;
    for (int t = SCORED_FROM; t < SCORED_TO; t++) {
      for (int c = 0; c < channels.size(); c++) {
        sum += Math.pow(forecasts[t][c] - rows[t][c], 2);
      }
    }
    return new Result(rate, sum / (SCORED_TO - SCORED_FROM) / channels.size());
  }

  /** For each row, its forecast from the row before. */
  private double[][] automatic() {
    Learner learner = new Learner(Settings.DEFAULTS.withChannels(channels));
    double[][] forecasts = new double[rows.length + 1][];
    for (int t = 0; t < rows.length; t++) {
      double[][] paths =
          learner.accept(new Reading(times[t], channels, rows[t])).forecast().values();
      forecasts[t + 1] = Arrays.stream(paths).mapToDouble(path -> path[0]).toArray();
    }
    return forecasts;
  }

  /** It finds changes easier to learn than levels. */
  private double[][] amRulesOnChanges() {
    double[][] changes = new double[rows.length][channels.size()];
    for (int t = 1; t < rows.length; t++) {
      for (int c = 0; c < channels.size(); c++) {
        changes[t][c] = rows[t][c] - rows[t - 1][c];
      }
    }
    double[][] forecasts = amRules(changes);
    for (int t = 1; t < rows.length; t++) {
      for (int c = 0; c < channels.size(); c++) {
        forecasts[t][c] += rows[t - 1][c];
      }
    }
    return forecasts;
  }

  private static double[][] amRules(double[][] rows) {
    int width = rows[0].length;
    InstancesHeader header = header((LAGS + 1) * width, width);
    AMRulesMultiTargetRegressor rules = new AMRulesMultiTargetRegressor();
    rules.setModelContext(header);
    rules.prepareForUse();
    double[][] forecasts = new double[rows.length][width];
    for (int t = LAGS; t < rows.length; t++) {
      InstanceImpl instance =
          new InstanceImpl(
              1, Arrays.stream(rows, t - LAGS, t + 1).flatMapToDouble(Arrays::stream).toArray());
      instance.setDataset(header);
      Prediction prediction = rules.getPredictionForInstance((MultiLabelInstance) instance);
      for (int c = 0; c < width && prediction != null; c++) {
        forecasts[t][c] = prediction.getVote(c, 0);
      }
      rules.trainOnInstanceImpl((MultiLabelInstance) instance);
    }
    return forecasts;
  }

  /** The last attributes are the targets. */
  private static InstancesHeader header(int attributes, int targets) {
    List<Attribute> all =
        IntStream.range(0, attributes).mapToObj(i -> new Attribute("a" + i)).toList();
    Range outputs = new Range("-" + targets);
    outputs.setUpper(attributes);
    Instances schema = new Instances("ETTh2", all, 0);
    schema.setRangeOutputIndices(outputs);
    return new InstancesHeader(schema);
  }
}
