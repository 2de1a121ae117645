package dev.prone.cli;

import static dev.prone.cli.Run.prone;
import static java.nio.charset.StandardCharsets.*;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Settings;
import dev.prone.format.StateFormat;
import dev.prone.format.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitAndPredictTest {
  @TempDir Path folder;
  private Path config;
  private Path decay;

  @BeforeEach
  void writeFiles() throws IOException {
    config =
        write(
            "prone.yaml",
            """
            streams:
              - {match: "decay*", trial: [{type: identity}]}
              - {match: "wave*", trial: [{type: identity}], delays: 1}
            """);
    decay = rows("decay.csv", "time,x", 20, k -> k + "," + Math.pow(0.9, k));
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path rows(String name, String header, int count, IntFunction<String> row)
      throws IOException {
    String body = IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n"));
    return write(name, (header + "\n" + body).strip() + "\n");
  }

  private Path modelOf(Path recording) throws IOException {
    return write("model.json", prone("fit", recording, "--config", config, "--json").out());
  }

  private static JsonNode json(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return Json.tree(run.out().getBytes(UTF_8));
  }

  private static void assertRefused(Run run, String... words) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(words);
  }

  @Test
  void eachFileIsANewTrajectoryUnderTheFirstOnesSettings() throws IOException {
    Path other = rows("other.csv", "time,x", 10, k -> k + "," + 5 * Math.pow(0.9, k));
    Run run = prone("fit", decay, other, "--config", config);
    assertThat(run.out())
        .contains("decay: 28 pairs", "x[+1] = 0.9*x", "Rank: 1 of 1", "Singular values: ")
        .containsPattern("0\\.9 +0 +0\\.105361");
    assertThat(run.err()).doesNotContain("Rejected");
  }

  @Test
  void anAutomaticModelBeginsWithItsCyclesInPlainWords() throws IOException {
    Path tide = rows("tide.csv", "level", 300, k -> "" + 3 * Math.sin(Math.PI * k / 6));
    assertThat(prone("fit", tide).out())
        .startsWith("tide: one cycle, of 12 steps.")
        .containsPattern("12 steps +12 +\\S+ +level (3|2.9)")
        .contains("Order: 2,", "Predictability: 1.00 1.00 0.0", "Rank: ");
  }

  @Test
  void rejectedRowsAreCountedAndTheFirstShown() throws IOException {
    Path twice = rows("decay2.csv", "time,x", 30, k -> k / 3 + "," + (30 - k));
    Run run = prone("fit", twice, "--config", config, "--time-column", "time");
    assertThat(run.status()).isZero();
    assertThat(run.err()).containsOnlyOnce("Rejected 20 rows as duplicate. The first is row 1: ");
  }

  @Test
  void nothingLearnableIsBadInput() throws IOException {
    Path one = write("decay1.csv", "time,x\n0,1\n");
    assertRefused(prone("fit", one, "--config", config), "Nothing was learned", "2 readings");
  }

  @Test
  void settingsThatCannotWorkAreReportedOnce() throws IOException {
    Path terms = write("t.yaml", "defaults: {trial: [{type: terms, terms: [z]}]}");
    Run run = prone("fit", decay, "--config", terms);
    assertRefused(run, "z");
    assertThat(run.err()).doesNotContain("Rejected");
  }

  @Test
  void aFileOfManyStreamsNeedsAChoice() throws IOException {
    Path both =
        rows(
            "both.jsonl",
            "",
            40,
            k ->
                "{\"stream\": \"decay%d\", \"values\": {\"x\": %s}}"
                    .formatted(k % 2, Math.pow(k % 2 == 0 ? 0.9 : 0.5, k / 2.0)));
    assertRefused(prone("fit", both, "--config", config), "'decay0', 'decay1'", "--only");
    assertThat(prone("fit", both, "--config", config, "--only", "decay1").out())
        .contains("x[+1] = 0.5*x");
  }

  @Test
  void aSavedModelForecastsFromTheEndOfAnotherFile() throws IOException {
    Path today = write("today.csv", "time,other,x\n0,1,7\n1,2,100\n");
    JsonNode forecast = json(prone("predict", modelOf(decay), today, "--horizon", 2));
    assertThat(forecast.get("stream").asText()).isEqualTo("today");
    assertThat(forecast.get("status").asText()).isEqualTo("ready");
    assertThat(forecast.at("/values/x")).hasSize(2);
    assertThat(forecast.at("/values/x/1").asDouble()).isCloseTo(81, within(1e-10));
  }

  @Test
  void aHorizonInTimeIsDividedByTheModelsStep() throws IOException {
    Path slow = rows("decay-slow.csv", "time,x", 20, k -> 60 * k + "," + Math.pow(0.9, k));
    Path model = modelOf(slow);
    assertThat(json(prone("predict", model, slow, "--horizon", "5m")).at("/values/x")).hasSize(5);
    assertRefused(prone("predict", model, slow, "--horizon", "2w"), "20,160 steps");
    assertRefused(prone("predict", model, slow, "--horizon", "soon"), "'soon' is no horizon");
  }

  @ParameterizedTest
  @CsvSource({"'', Europe/Rome", "'zone: Asia/Tokyo', Asia/Tokyo"})
  void theFilesZoneIsTheStreamsUnlessOneIsConfigured(String own, ZoneId zone) throws IOException {
    Path state = folder.resolve("decay.state");
    Path settings = write("zone.yaml", "defaults: {" + own + "}");
    prone(
        "fit", decay, "--config", settings, "--zone=Europe/Rome", "--horizon=6h", "--state", state);
    Settings stored = StateFormat.read(Files.readAllBytes(state)).settings();
    assertThat(stored.zone()).hasValue(zone);
    assertThat(stored.horizonTime()).hasValue(Duration.ofHours(6));
  }

  @Test
  void aModelThatPowerShellWroteLoads() throws IOException {
    Path model = modelOf(decay);
    String plain = prone("predict", model, decay).out();
    Files.writeString(model, "\uFEFF" + Files.readString(model), UTF_16LE);
    assertThat(prone("predict", model, decay).out()).isNotEmpty().isEqualTo(plain);
  }

  @Test
  void aRecordingAtAnotherStepIsPointedOut() throws IOException {
    Path slow = rows("slow.csv", "time,x", 9, k -> 60 * k + ",1");
    assertThat(prone("predict", modelOf(decay), slow).err()).contains("step of 1", "60");
  }

  @Test
  void predictNamesWhatItLacks() throws IOException {
    Path model = modelOf(rows("wave.csv", "time,x", 50, k -> k + "," + Math.sin(k)));
    assertRefused(prone("predict", model, write("a.csv", "time,y\n0,1\n1,2\n")), "[x]", "[y]");
    assertRefused(prone("predict", model, write("b.csv", "time,x\n0,1\n")), "2 readings in a row");
    assertRefused(prone("predict", decay, model), "not a model record");
    assertRefused(prone("predict", folder.resolve("none.json"), decay), "none.json");
    assertRefused(prone("predict", model, decay, "--horizon", 0), "horizon is 0");
  }

  @Test
  void theStateGoesOnWhereTheFilesEnded() throws IOException {
    Path state = folder.resolve("decay.state");
    assertThat(prone("fit", decay, "--config", config, "--state", state).status()).isZero();
    assertThat(StateFormat.read(Files.readAllBytes(state)).accepted()).isEqualTo(20);
    JsonNode forecast =
        json(prone("predict", state, write("now.csv", "time,x\n0,10\n"), "--horizon", 1));
    assertThat(forecast.get("sequence").asInt()).isEqualTo(20);
    assertThat(forecast.at("/values/x/0").asDouble()).isCloseTo(9, within(1e-12));
  }

  @Test
  void theStateNeverOverwritesAnInput() {
    assertRefused(prone("fit", decay, "--config", config, "--state", decay), "Cannot write");
    assertThat(decay).content().startsWith("time,x");
  }

  @Test
  void aSlipInTheChosenChannelsIsPointedOut() throws IOException {
    Path slip = write("slip.yaml", "defaults: {channels: [flow, tmep]}");
    Path file = rows("pump.csv", "flow,temp,level", 30, k -> k % 3 + "," + k % 5 + "," + k % 7);
    assertThat(prone("fit", file, "--config", slip).err()).containsOnlyOnce("'temp' is ignored");
    Path later = write("later.yaml", "defaults: {channels: [flow, pressure]}");
    assertThat(prone("fit", file, "--config", later).err()).doesNotContain("ignored");
  }

  @Test
  void filesOfDifferentStepsAreRemarkedOn() throws IOException {
    Path slow = rows("slow.csv", "time,x", 20, k -> 10 * k + "," + Math.pow(0.5, k));
    assertThat(prone("fit", decay, slow).err()).contains("10.0 apart, and those before it 1.0");
    assertThat(prone("fit", decay, decay).err()).doesNotContain("apart");
  }

  @Test
  void aStateReplacesOnlyAnotherState() throws IOException {
    Path precious = write("precious.csv", "x\n1\n");
    assertRefused(prone("fit", decay, "--state", precious), "other than a state");
    assertRefused(prone("export", "decay", precious), "other than a state");
    assertThat(precious).hasContent("x\n1\n");
    for (int twice = 0; twice < 2; twice++) {
      assertThat(prone("fit", decay, "--state", folder.resolve("state")).status()).isZero();
    }
  }

  @Test
  void aModelCannotBeImported() throws IOException {
    assertRefused(prone("import", "decay", modelOf(decay)), "not a state file", "fit --state");
  }
}
