package dev.prone.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Needs;
import dev.prone.format.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plans in files. The load is twice the temperature, plus 10. */
class PlanFilesTest {
  private static final int HOURS = 300;

  @TempDir Path folder;
  private final double[] everyThirdHour = new Random(1).doubles(HOURS, 10, 30).toArray();
  private Path config;

  @BeforeEach
  void configure() throws IOException {
    config = Files.writeString(folder.resolve("c.yaml"), "defaults: {controls: [temp]}");
  }

  private static Instant time(int hour) {
    return Instant.parse("2026-03-02T00:00:00Z").plusSeconds(3600L * hour);
  }

  private double temp(int hour) {
    double from = everyThirdHour[hour / 3];
    return from + (everyThirdHour[hour / 3 + 1] - from) * (hour % 3) / 3;
  }

  private String load(int hour) {
    return hour < HOURS ? String.valueOf(10 + 2 * temp(hour)) : "";
  }

  private Path table(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    return Files.writeString(
        folder.resolve(name),
        IntStream.range(0, rows)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  private Path withBoth(int rows) throws IOException {
    return table("site.csv", "time,load,temp", rows, k -> time(k) + "," + load(k) + "," + temp(k));
  }

  private JsonNode assertFollowsThePlan(Run run) {
    JsonNode forecast = Json.tree(run.out().getBytes(UTF_8));
    for (int h = 0; h < 24; h++) {
      assertThat(forecast.at("/values/load/" + h).asDouble())
          .as(run.err())
          .isCloseTo(10 + 2 * temp(HOURS + h), within(0.05));
    }
    return forecast;
  }

  @Test
  void theLastRowsAreThePlanIfTheyHoldOnlyControls() throws IOException {
    Run run = Run.prone("forecast", withBoth(HOURS + 30), "--config", config, "--json");

    assertThat(assertFollowsThePlan(run).get("time").asText())
        .isEqualTo(time(HOURS - 1).toString());
    assertThat(run.err()).contains("The last 30 rows hold only controls");
  }

  @Test
  void soAreTheyWithNoTimes() throws IOException {
    Path file = table("site.csv", "load,temp", HOURS + 24, k -> load(k) + "," + temp(k));

    assertFollowsThePlan(Run.prone("forecast", file, "--config", config, "--json"));
  }

  @Test
  void aTableAtAnotherStepGivesThePastAndThePlan() throws IOException {
    Path meter = table("meter.csv", "time,load", HOURS, k -> time(k) + "," + load(k));
    Path weather =
        table(
            "weather.csv",
            "time;temp;wind",
            120,
            k -> time(3 * k) + ";" + temp(3 * k) + ";" + k % 7);

    assertFollowsThePlan(
        Run.prone("forecast", meter, "--config", config, "--plan", weather, "--json"));
  }

  @Test
  void aSavedModelFollowsAPlanToo() throws IOException {
    Path site = withBoth(HOURS);
    Path model = folder.resolve("model.json");
    Files.writeString(model, Run.prone("fit", site, "--config", config, "--json").out());
    Path plan = table("plan.csv", "temp", 24, k -> String.valueOf(temp(HOURS + k)));

    assertFollowsThePlan(Run.prone("predict", model, site, "--plan", plan));
  }

  @Test
  void aMisspeltColumnIsRefused() throws IOException {
    Path plan = table("plan.csv", "time,tmep", 24, k -> time(HOURS + k) + "," + k);

    Run run = Run.prone("forecast", withBoth(HOURS), "--config", config, "--plan", plan);

    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("plan.csv", "'tmep'", "Did you mean 'temp'?");
  }

  @Test
  void aSupplierMayComeLastAndThroughAPipeThatIsReadOnce() throws Exception {
    Files.writeString(
        config, "streams: [{match: meter, controls: [temp], controls-from: weather}]");
    Path meter = table("meter.csv", "time,load", HOURS, k -> time(k) + "," + load(k));
    Path rows = table("rows", "time,temp", HOURS + 30, k -> time(k) + "," + temp(k));
    Path pipe = folder.resolve("weather");
    assertThat(
            new ProcessBuilder(Needs.program("mkfifo").toString(), pipe.toString())
                .start()
                .waitFor())
        .isZero();
    Process writer = new ProcessBuilder("cp", rows.toString(), pipe.toString()).start();
    try {
      assertFollowsThePlan(Run.prone("forecast", meter, pipe, "--config", config, "--json"));
    } finally {
      writer.destroy();
    }
  }
}
