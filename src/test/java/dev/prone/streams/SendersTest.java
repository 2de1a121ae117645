package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Converted;
import dev.prone.forecast.Reading;
import dev.prone.format.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream's name holds what tells two senders apart, and nothing that a restart changes. */
class SendersTest extends WithRig {
  private static final String SERIES = "load,otel.scope.name=a";

  /** An export of a process that began at {@code start}. Times are seconds. */
  private static String metric(
      String scope, String instance, int pid, int start, int second, double value) {
    return """
        {"resourceMetrics": [{"resource": {"attributes": [{"key": "process.pid", "value": {"intValue": "%d"}},
         {"key": "service.instance.id", "value": {"stringValue": "%s"}}]}, "scopeMetrics": [{"scope": {"name": "%s"},
         "metrics": [{"name": "load", "gauge": {"dataPoints": [{"startTimeUnixNano": "%d000000000",
         "timeUnixNano": "%d000000000", "asDouble": %s}]}}]}]}]}"""
        .formatted(pid, instance, scope, 1_772_366_400 + start, 1_772_366_400 + second, value)
        .replace("\n", "");
  }

  private static String randomId(int pid) {
    return "627cc493-f310-47de-96bd-71410b7dec0" + pid;
  }

  private void export(int pid, int start, int second, double value) {
    rig.send(null, metric("a", randomId(pid), pid, start, second, value));
  }

  private List<Double> ofRun(int pid) {
    return observed(SERIES + ",service.instance.id=" + randomId(pid), "value");
  }

  private List<Double> observed(String stream, String channel) {
    rig.pass(Duration.ofSeconds(3));
    return rig.values(Topic.FORECASTS, stream).stream()
        .map(
            forecast -> Json.tree(forecast.getBytes(UTF_8)).get("observed").get(channel).asDouble())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"worker-2", "627cc493-f310-57de-96bd-71410b7dec09"})
  void aChosenIdNamesItsProcessThroughRestartsAndScopesStayApart(String id) {
    rig.send(
        null,
        List.of(
            metric("a", "first", 1, 0, 60, 1),
            metric("a", id, 2, 70, 80, 50),
            metric("b", id, 2, 70, 80, 90)));
    rig.pass(Duration.ofSeconds(3));
    rig.restart(Learners.builder());
    rig.send(null, List.of(metric("a", id, 3, 100, 140, 51), metric("a", "first", 1, 0, 120, 2)));

    assertThat(observed(SERIES + ",service.instance.id=first", "value")).containsExactly(1.0, 2.0);
    assertThat(observed(SERIES + ",service.instance.id=" + id, "value"))
        .containsExactly(50.0, 51.0);
    assertThat(observed("load,otel.scope.name=b,service.instance.id=" + id, "value"))
        .containsExactly(90.0);
  }

  @Test
  void aLoneProcessWithARandomIdKeepsItsStreamThroughRestarts() {
    export(1, 0, 60, 1);
    export(1, 0, 120, 2);
    export(2, 130, 190, 3);
    export(2, 130, 250, 4);
    export(3, 900, 960, 5);

    assertThat(observed(SERIES, "value")).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0);
    assertThat(rig.records(Topic.ALERTS)).isEmpty();
  }

  @Test
  void aLoneProcessThatRestartsQuicklyLeavesNoGapInItsStream() {
    export(1, 0, 60, 1);
    export(1, 0, 120, 2);
    // The first has yet to miss an export, so this may be a second process.
    export(2, 125, 170, 3);
    export(2, 125, 230, 4);

    assertThat(observed(SERIES, "value")).containsExactly(1.0, 2.0, 3.0, 4.0);
  }

  @Test
  void aShortTokenIsNoMoreLastingThanAUuid() {
    rig.send(
        null, List.of(metric("a", "9f3c-07", 1, 0, 60, 1), metric("a", "e41b-d2", 2, 120, 120, 2)));
    assertThat(observed(SERIES, "value")).containsExactly(1.0, 2.0);
  }

  @Test
  void processesSideBySideNeverShareAStreamOrSwapTheirs() {
    export(1, 0, 60, 1);
    // It has begun since the first was last heard, as a restart would have.
    export(2, 70, 75, 50);
    export(1, 0, 120, 2);
    export(2, 70, 135, 51);
    assertThat(observed(SERIES, "value")).containsExactly(1.0);
    assertThat(rig.values(Topic.ALERTS, SERIES))
        .singleElement()
        .asString()
        .contains("lasting service.instance.id");

    rig.restart(Learners.builder());
    export(2, 70, 195, 52);
    export(1, 0, 200, 3);
    export(2, 70, 255, 53);
    // One that is left alone does not move into a stream that another began.
    export(2, 70, 900, 54);

    assertThat(ofRun(1)).containsExactly(1.0, 2.0, 3.0);
    assertThat(ofRun(2)).containsExactly(50.0, 51.0, 52.0, 53.0, 54.0);
  }

  @Test
  void tablesOfTwoDatabasesStayApartAndADeleteWithNoAfterMakesNoStream() {
    String change =
        "{\"%s\": {\"id\": 1, \"level\": %s}, \"source\": {\"db\": \"%s\", \"table\": \"tank\", \"ts_ms\": 1772366400000}, \"op\": \"%s\"}";
    rig.send(
        "{\"id\":1}",
        List.of(
            change.formatted("after", 1.5, "north", "c"),
            change.formatted("after", 9.5, "south", "c"),
            change.formatted("before", 9.5, "south", "d")));

    assertThat(observed("north.tank", "level")).containsExactly(1.5);
    assertThat(observed("south.tank", "level")).containsExactly(9.5);
    assertThat(rig.records(Topic.FORECASTS)).hasSize(2);
    assertThat(rig.rejectedHeader("reason")).containsExactly("no-values");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "01:50 02:30 02:50 02:10 02:30 03:10",
        "00:00 01:00 02:00 02:00 03:00 04:00",
        "01:30 02:00 02:30 02:00 02:30 03:00"
      })
  void localTimesRiseThroughTheHourThatComesTwice(String clock, @TempDir Path folder)
      throws IOException {
    String rule = "records: [{time: /Time, zone: Europe/Berlin}]";
    List<String> records =
        Stream.of(clock.split(" ", -1))
            .map("{\"Time\": \"2026-10-25T%s:00\", \"a\": 1.5}"::formatted)
            .toList();
    rig.restart(Rig.configured(rule));
    rig.send("s", records);
    Path config = Files.writeString(folder.resolve("rules.yaml"), rule);
    Converted file =
        Converted.of(folder, String.join("\n", records), "--config", config.toString());

    List<String> times =
        rig.values(Topic.FORECASTS, "s").stream()
            .map(forecast -> Json.tree(forecast.getBytes(UTF_8)).get("time").asText())
            .toList();
    List<String> reversed = new ArrayList<>(records);
    Collections.reverse(reversed);
    assertThat(
            Converted.of(folder, String.join("\n", reversed), "--config", config.toString())
                .brief())
        .isEqualTo(file.brief());
    assertThat(times).hasSize(6).isSorted().doesNotHaveDuplicates();
    assertThat(file.inputs())
        .extracting(input -> "" + ((Reading) input.snapshot()).time())
        .isEqualTo(times);
  }
}
