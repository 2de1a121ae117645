package dev.prone.benchmark;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Times a learner on an ETT recording. It needs only the released API, to run on both. */
public final class LearnerRate {
  private static final int RUNS = 8;

  private LearnerRate() {}

  public static void main(String[] args) throws IOException {
    List<Reading> readings = readings(Path.of(args[0]));
    double best = 0;
    for (int run = 0; run < RUNS; run++) {
      best = Math.max(best, of(Settings.DEFAULTS, readings, forecast -> {}));
    }
    System.out.println(best);
  }

  /** In readings a second. */
  static double of(Settings settings, List<Reading> readings, Consumer<Forecast> published) {
    long start = System.nanoTime();
    Learner learner = new Learner(settings);
    for (Reading reading : readings) {
      Forecast forecast = learner.accept(reading).forecast();
      if (forecast != null) {
        published.accept(forecast);
      }
    }
    return readings.size() * 1e9 / (System.nanoTime() - start);
  }

  static List<Reading> readings(Path file) throws IOException {
    List<String[]> rows =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    List<String> channels = Arrays.stream(rows.get(0)).skip(1).toList();
    return rows.stream()
        .skip(1)
        .map(
            row ->
                new Reading(
                    new Time.Dated(Instant.parse(row[0].replace(' ', 'T') + "Z")),
                    channels,
                    Arrays.stream(row).skip(1).mapToDouble(Double::parseDouble).toArray()))
        .toList();
  }
}
