package dev.prone.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.format.Configuration;
import dev.prone.format.output.Json;
import dev.prone.format.output.RecordFormat;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Isolated("It replaces System.in, as FileOptionsTest does")
class BacktestCommandTest {
  private static final int ROWS = 403;
  private static final List<String> CHANNELS = List.of("a", "b");

  @TempDir Path folder;
  private final double[][] values = new double[ROWS][];
  private Path pump;

  @BeforeEach
  void writeRecording() throws IOException {
    Random random = new Random(1);
    for (int t = 0; t < ROWS; t++) {
      double a = Math.sin(0.3 * t) + 0.1 * random.nextGaussian() + (t == 350 ? 5 : 0);
      values[t] = new double[] {a, 1000 * random.nextGaussian()};
    }
    pump = csv("pump.csv", "time,a,b", ROWS, t -> t + "," + values[t][0] + "," + values[t][1]);
  }

  private Path csv(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    Stream<String> lines = Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row));
    return Files.write(folder.resolve(name), lines.toList());
  }

  private Path config(String defaults) throws IOException {
    return Files.writeString(folder.resolve("config.yaml"), "defaults: {" + defaults + "}");
  }

  static JsonNode backtest(Object... args) {
    Run run = Run.prone(Stream.concat(Stream.of("backtest", "--json"), Stream.of(args)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return Json.tree(run.out().getBytes(UTF_8)).get("streams");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7})
  void theRatioIsThatOfThePublishedForecastsAfterTheFirstFifth(int every) throws IOException {
    Path out = folder.resolve("out.jsonl");
    JsonNode result =
        backtest(
                pump,
                "--config",
                config("horizon: 5, forecast-every: " + every),
                "--forecasts",
                out)
            .get(0);

    double[] model = new double[2];
    double[] lastValue = new double[2];
    int targets = 0;
    int hits = 0;
    for (String line : Files.readAllLines(out)) {
      JsonNode record = Json.tree(line.getBytes(UTF_8));
      int origin = record.get("sequence").asInt();
      for (int h = 0; origin >= ROWS / 5 && h < 5 && origin + h + 1 < ROWS; h++, targets++) {
        for (int c = 0; c < 2; c++) {
          String at = "/" + CHANNELS.get(c) + "/" + h;
          double actual = values[origin + h + 1][c];
          model[c] += Math.pow(actual - record.at("/values" + at).asDouble(), 2);
          lastValue[c] += Math.pow(actual - values[origin][c], 2);
          boolean below = actual < record.at("/lower" + at).asDouble();
          hits += below || actual > record.at("/upper" + at).asDouble() ? 0 : 1;
        }
      }
    }
    assertThat(result.get("ratio").asDouble())
        .isCloseTo(Math.sqrt(model[0] / lastValue[0] * model[1] / lastValue[1]), within(1e-12));
    assertThat(result.at("/channels/b/mse").asDouble())
        .isCloseTo(model[1] / targets, withinPercentage(1e-9));
    assertThat(result.get("coverage").asDouble()).isEqualTo(hits / (2.0 * targets));
  }

  @Test
  void theMostUnusualRowsAreListed() throws IOException {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("time,level\n");
    for (int t = 0; t < 900; t++) {
      csv.append(t + "," + (t == 400 ? 8 : t == 800 ? 90 : random.nextGaussian()) + "\n");
    }
    Path spiked = Files.writeString(folder.resolve("spiked.csv"), csv);

    assertThat(backtest(spiked).at("/0/mostUnusual").findValuesAsText("row"))
        .startsWith("800", "400");
    assertThat(Run.prone("backtest", spiked).out())
        .contains("Most unusual rows: 800 (1.00), 400 (");
  }

  @Test
  void theRecordFilesHoldWhatTheLearnerPublishes() throws IOException {
    Path config = config("forecast-every: 3");
    Path forecasts = folder.resolve("forecasts.jsonl");
    Path alerts = folder.resolve("alerts.jsonl");
    backtest(pump, "--config", config, "--forecasts", forecasts, "--alerts", alerts);

    Learner learner = new Learner(Configuration.read(config).settingsFor("pump"));
    List<String> expectedForecasts = new ArrayList<>();
    List<String> expectedAlerts = new ArrayList<>();
    for (int t = 0; t < ROWS; t++) {
      Outcome outcome = learner.accept(new Reading(new Time.Plain(t), CHANNELS, values[t]));
      if (outcome.forecast() != null) {
        expectedForecasts.add(new String(RecordFormat.forecast("pump", outcome.forecast()), UTF_8));
      }
      outcome
          .alerts()
          .forEach(a -> expectedAlerts.add(new String(RecordFormat.alert("pump", a), UTF_8)));
    }
    assertThat(Files.readAllLines(forecasts)).isEqualTo(expectedForecasts);
    assertThat(Files.readAllLines(alerts)).isNotEmpty().isEqualTo(expectedAlerts);
  }

  @Test
  void standardInputScoresTheSameAsTheFile() throws IOException {
    InputStream original = System.in;
    System.setIn(new ByteArrayInputStream(Files.readAllBytes(pump)));
    try {
      assertThat(backtest("-", "--stream", "pump")).isEqualTo(backtest(pump));
      System.setIn(new ByteArrayInputStream("{\"a\": 1}\n{broken\n{\"a\": 2}\n".getBytes(UTF_8)));
      assertThat(Run.prone("backtest", "-").err())
          .containsOnlyOnce("standard input: Left out 1 record");
    } finally {
      System.setIn(original);
    }
  }

  @Test
  void eachStreamOfAFileHasItsOwnSettingsAndItsOwnFifth() throws IOException {
    Path both = csv("both.csv", "id,v", 300, t -> (t % 3 == 0 ? "few," : "many,") + values[t][0]);
    Path config =
        Files.writeString(folder.resolve("c.yaml"), "streams: [{match: few, horizon: 2}]");
    JsonNode streams = backtest(both, "--stream-column", "id", "--config", config);
    assertThat(streams.findValuesAsText("stream")).containsExactly("few", "many");
    assertThat(streams.findValuesAsText("horizon")).containsExactly("2", "24");
    assertThat(streams.findValuesAsText("scoredFrom")).containsExactly("20", "40");
  }

  @Test
  void targetsAreFoundByStepWhenRowsAreSkipped() throws IOException {
    Path ramp = csv("ramp.csv", "time,v", 400, t -> (t + t / 20) + "," + (t + t / 20));
    assertThat(backtest(ramp, "--horizon", 1).at("/0/channels/v/lastValueMse").asDouble())
        .isEqualTo(1);
  }

  @Test
  void knownControlsMakeADrivenSystemPredictable() throws IOException {
    Random random = new Random(2);
    double[] level = {0};
    Path tank =
        csv(
            "tank.csv",
            "valve,level",
            300,
            t -> {
              double valve = random.nextGaussian();
              level[0] = 0.8 * level[0] + valve;
              return valve + "," + level[0];
            });
    Path config = config("controls: [valve], horizon: 5, trial: [{type: identity}]");
    assertThat(backtest(tank, "--config", config).at("/0/ratio").asDouble()).isGreaterThan(0.3);
    assertThat(backtest(tank, "--config", config, "--known-controls").at("/0/ratio").asDouble())
        .isLessThan(1e-20);
    assertThat(Run.prone("backtest", tank, "--known-controls").err()).contains("'controls'");
  }

  @Test
  void theSummaryGivesAVerdictAndCountsAlertsAndRejectedRows() throws IOException {
    Path repeats =
        csv("repeats.csv", "time,a", ROWS, t -> (t % 50 == 49 ? t - 1 : t) + "," + values[t][0]);
    Run run = Run.prone("backtest", repeats);
    assertThat(run.out())
        .contains("403 rows", "better than repeating the last value", "1 surprise", "8 duplicate");
    assertThat(run.err())
        .contains("Rejected row 49 of 'repeats' (duplicate)", "More rows")
        .doesNotContain("row 399");
  }

  @Test
  void whatCannotBeReadIsCountedAsRejected() throws IOException {
    Path records = csv("r.jsonl", "{\"a\":0}", 9, t -> t == 4 ? "{broken" : "{\"a\":" + t + "}");
    assertThat(backtest(records).at("/0/rejected")).hasToString("{\"not-json\":1}");
    assertThat(backtest(records).at("/0/accepted").asInt()).isEqualTo(9);

    Path table = csv("t.csv", "time,a", 9, t -> t == 4 ? "soon,1" : t + (t == 6 ? ",1,2" : ",1"));
    assertThat(backtest(table).at("/0/rejected")).hasToString("{\"wrong-width\":1,\"bad-time\":1}");

    Path two = csv("two.csv", "time,device,a", 9, t -> (t == 4 ? "soon" : t) + ",d" + t % 2 + ",1");
    JsonNode all = Json.tree(Run.prone("backtest", two, "--json").out().getBytes(UTF_8));
    assertThat(all.get("rejected")).hasToString("{\"bad-time\":1}");
    assertThat(all.at("/streams/0/rejected")).isEmpty();
  }

  @Test
  void aBlankCellShiftsNoTarget() throws IOException {
    Path ramp = csv("ramp.csv", "v", 400, t -> t % 20 == 10 ? "" : "" + t);
    assertThat(backtest(ramp, "--horizon", 1).at("/0/channels/v/lastValueMse").asDouble())
        .isEqualTo(1);
  }

  @Test
  void aFileWithNothingToScoreSaysSo() throws IOException {
    assertThat(Run.prone("backtest", csv("one.csv", "a,b", 1, t -> "1,2")).out())
        .contains("Nothing was scored");
    assertThat(Run.prone("backtest", csv("flat.csv", "a,b", 50, t -> "7,7")).out())
        .contains("no channel moved");
    assertThat(Run.prone("backtest", pump, "--config", config("controls: [absent]")).status())
        .isEqualTo(2);
  }

  @Test
  void aBadOutputPathIsRefusedBeforeAnythingIsWritten() throws IOException {
    String recording = Files.readString(pump);
    Path forecasts = folder.resolve("forecasts.jsonl");
    Path config = config("horizon: 2");
    Path link = Files.createSymbolicLink(folder.resolve("link"), pump);
    for (Path bad :
        List.of(pump, link, config, forecasts, folder, folder.resolve("absent/report.html"))) {
      Run run =
          Run.prone(
              "backtest", pump, "--config", config, "--forecasts", forecasts, "--report", bad);
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains("Cannot write '" + bad);
    }
    assertThat(forecasts).doesNotExist();
    assertThat(pump).hasContent(recording);
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "9:3", "a:b", "1:2:3"})
  void aBadRangeOfRowsIsQuoted(String range) {
    Run run = Run.prone("backtest", pump, "--score-rows", range);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("'" + range + "' is no range of rows");
  }

  @Test
  void theReportOfALongRecordingIsSmallSelfContainedAndKeepsNamesAsText() throws IOException {
    Path big = csv("long.csv", "</script><b>,v", 35_000, t -> values[t % 300][0] + "," + t);
    Path report = folder.resolve("report.html");
    backtest(big, "--config", config("horizon: 2, trial: [{type: identity}]"), "--report", report);
    String page = Files.readString(report);
    assertThat(page.length()).isLessThan(4_000_000);
    assertThat(page.contains("\\u003c/script>\\u003cb>")).as("the name, escaped").isTrue();
    assertThat(page.split("<b>| src=| href=|@import", -1)).hasSize(1);
  }
}
