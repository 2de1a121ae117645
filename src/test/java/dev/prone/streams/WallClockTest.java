package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Settings;
import dev.prone.format.Configuration;
import dev.prone.format.config.MaintenanceWindow;
import dev.prone.format.config.Overrides;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.format.output.Json;
import dev.prone.format.output.RecordFormat;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What happens to streams as time passes. */
class WallClockTest extends WithRig {
  private static List<String> untimed(int count) {
    return IntStream.range(0, count).mapToObj(i -> "{\"a\":" + Math.sin(i) + "}").toList();
  }

  @Test
  void aSlowStreamGetsFreshDiagnosticsAndTheSameForecasts() {
    rig.restart(Rig.configured(LINEAR));
    List<String> waves = Signals.waves(1, 110);
    rig.send("s", waves.subList(0, 100));
    for (int i = 100; i < waves.size(); i++) {
      rig.send("s", waves.get(i));
      rig.pass(Duration.ofSeconds(5));
      assertThat(rig.last(Topic.DIAGNOSTICS, "s").get("pairs").asInt()).isEqualTo(i - 2);
      assertThat(rig.last(Topic.MODELS, "s").get("pairs").asInt()).isEqualTo(i - 2);
    }
    assertThat(rig.json(Topic.MODELS, "s").stream().map(model -> model.get("model").asLong()))
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(rig.values(Topic.FORECASTS, "s"))
        .isEqualTo(Signals.forecasts("s", Configuration.parse(LINEAR).settingsFor("s"), waves));
  }

  @Test
  void whatARestartLeftUnpublishedStillComesOut() {
    rig.restart(Rig.configured(LINEAR));
    Signals.waves(2, 50).forEach(record -> rig.send("s", record));
    rig.restart(Rig.configured(LINEAR));
    rig.pass(Duration.ofSeconds(3));
    assertThat(rig.last(Topic.STATUS, "s").get("forecast"))
        .isEqualTo(rig.last(Topic.FORECASTS, "s"));
    assertThat(rig.last(Topic.MODELS, "s").get("pairs").asInt()).isEqualTo(47);
  }

  @Test
  void silenceIsOneAlertForEachEpisode() {
    rig.send("s", untimed(10));
    rig.pass(Duration.ofSeconds(10));
    assertThat(rig.alertKinds("s")).isEmpty();
    rig.pass(Duration.ofMinutes(2));
    assertThat(rig.alertKinds("s")).containsExactly("silent");
    assertThat(rig.last(Topic.STATUS, "s").at("/openAlerts/0/kind").asText()).isEqualTo("silent");

    rig.send("s", untimed(1));
    rig.pass(Duration.ofSeconds(2));
    assertThat(rig.last(Topic.STATUS, "s").get("openAlerts")).isEmpty();
    rig.pass(Duration.ofMinutes(15));
    assertThat(rig.alertKinds("s")).containsExactly("silent", "silent");
  }

  @Test
  void aSensorThatCaughtUpIsGivenItsOwnStep() {
    rig.send("s", Signals.waves(3, 10));
    rig.pass(Duration.ofMinutes(4));
    assertThat(rig.alertKinds("s")).isEmpty();
    rig.pass(Duration.ofMinutes(2));
    assertThat(rig.alertKinds("s")).containsExactly("silent");
  }

  @Test
  void aStreamWhoseInputsStillWaitDoesNotExpire() {
    rig.send("s", untimed(3));
    rig.unreadFrom = rig.now();
    rig.pass(Duration.ofMinutes(2));
    rig.restart(Learners.builder().expireAfter(Duration.ofMinutes(1)));
    rig.pass(Duration.ofSeconds(30));

    rig.send("s", untimed(1));

    assertThat(rig.last(Topic.FORECASTS, "s").get("sequence").asInt()).isEqualTo(3);
  }

  @Test
  void behindABacklogOnlyTheDeadStreamIsCalledSilent() {
    List<String> streams = List.of("dead", "healthy", "rare");
    streams.forEach(stream -> rig.send(stream, untimed(1)));
    Instant outage = rig.now();
    rig.unreadFrom = outage;
    rig.pass(Duration.ofMinutes(10));
    for (int second = 1; second < 600; second++) {
      Instant sent = outage.plusSeconds(second);
      for (String stream : streams) {
        if (stream.equals("rare") ? second % 60 == 0 : (stream.equals("healthy") || second < 20)) {
          rig.send(
              Topic.SNAPSHOTS,
              new TestRecord<>(stream.getBytes(UTF_8), "{\"a\":1}".getBytes(UTF_8), sent));
        }
      }
    }
    rig.pass(Duration.ofSeconds(40));
    assertThat(rig.records(Topic.ALERTS)).as("while input is unread").isEmpty();

    rig.send("healthy", untimed(1));
    rig.unreadFrom = null;
    rig.pass(Duration.ofSeconds(1));

    assertThat(streams)
        .filteredOn(stream -> rig.alertKinds(stream).contains("silent"))
        .containsExactly("dead");
  }

  @Test
  void inAUsersOwnTopologyTheTimestampsTellHowFarTheInputIsRead(@TempDir Path folder) {
    StreamsBuilder builder = new StreamsBuilder();
    List<String> alerted = new ArrayList<>();
    builder.stream("in", Consumed.with(Serdes.String(), Serdes.ByteArray()))
        .process(Learners.automatic())
        .filter((stream, output) -> output.topic() == Topic.ALERTS)
        .foreach((stream, alert) -> alerted.add(stream));
    Properties config = new Properties();
    config.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    try (TopologyTestDriver driver = new TopologyTestDriver(builder.build(), config, rig.now())) {
      var in =
          driver.createInputTopic(
              "in", new StringSerializer(), new StringSerializer(), rig.now(), Duration.ZERO);
      untimed(10).forEach(reading -> in.pipeInput("early", reading));
      for (String reading : untimed(60)) {
        in.pipeInput("backlog", reading);
        driver.advanceWallClockTime(Duration.ofSeconds(1));
      }
      assertThat(alerted).isEmpty();

      IntStream.range(0, 12).forEach(second -> driver.advanceWallClockTime(Duration.ofSeconds(1)));

      assertThat(alerted).containsExactly("early");
    }
  }

  @Test
  void inputThatWasDeletedUnreadIsOneAlertHoweverOftenItIsFound() {
    for (long start : new long[] {70, 70, 90}) {
      rig.progress.note(
          new TopicPartition("snapshots", 0), new InputProgress.Rewind(20, start, 100));
      rig.pass(Duration.ofSeconds(2));
      rig.restart(Learners.builder());
    }

    assertThat(rig.alertKinds("snapshots")).containsExactly("input-lost", "input-lost");
    assertThat(rig.values(Topic.ALERTS, "snapshots").get(0)).contains("50 records", "offset 20");
  }

  @Test
  void aRewindThatAnotherProcessHasOvertakenLosesNothing() {
    TopicPartition input = new TopicPartition("snapshots", 0);
    // The task left before it had acted on this, and comes back having read to offset 8.
    rig.send("s", untimed(8));
    rig.progress.note(input, new InputProgress.Rewind(0, 3, 5));
    rig.progress.noteCommitted(input, 8);
    rig.restart(Learners.builder());
    rig.pass(Duration.ofSeconds(2));

    assertThat(rig.alertKinds("snapshots")).isEmpty();
  }

  @Test
  void offsetsThatAreSetBackAreObeyedOnceForgottenOnesHaveBeenMadeUpFor() {
    // After each restart, the rig's offsets begin at 0.
    rig.send("s", untimed(8));
    rig.restart(Learners.builder());
    rig.progress.note(new TopicPartition("snapshots", 0), new InputProgress.Rewind(0, 0, 8));
    rig.send("s", untimed(5));
    rig.restart(Learners.builder());
    rig.send("s", untimed(8));
    assertThat(rig.values(Topic.FORECASTS, "s")).hasSize(8);

    rig.restart(Learners.builder());
    rig.send("s", untimed(8));
    assertThat(rig.values(Topic.FORECASTS, "s")).hasSize(16);
  }

  @Test
  void idleStreamsExpireOnlyWhereAsked() {
    rig.send("s", untimed(3));
    rig.pass(Duration.ofMinutes(3));
    assertThat(rig.stored()).isNotEmpty();

    rig.restart(Learners.builder().expireAfter(Duration.ofMinutes(4)));
    rig.pass(Duration.ofSeconds(30));
    assertThat(rig.stored()).isNotEmpty();
    rig.pass(Duration.ofMinutes(1));
    assertThat(rig.stored()).isEmpty();
    assertThat(rig.last(Topic.STATUS, "s")).isNull();
  }

  private static Overrides window(Instant from, Instant to) {
    JsonNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("match", "*")
            .put("from", from.toString())
            .put("to", to.toString());
    return new Overrides(Map.of(), Map.of("id", MaintenanceWindow.read(json)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlannedStopIsNoSilenceAndTeachesNoPatience(boolean afterwards) {
    Learners learners = rig.learners();
    Overrides stop = window(rig.now().plusSeconds(1), rig.now().plusSeconds(600));
    learners.override(afterwards ? Overrides.NONE : stop);
    rig.send("s", untimed(10));
    rig.pass(Duration.ofSeconds(605));
    rig.send("s", untimed(2));
    learners.override(stop);
    assertThat(rig.alertKinds("s")).hasSize(afterwards ? 1 : 0);

    rig.pass(Duration.ofSeconds(40));

    assertThat(rig.alertKinds("s")).hasSize(afterwards ? 2 : 1).containsOnly("silent");
  }

  @Test
  void settingsThatWereChangedWhileItRanAreRecoveredExactly() {
    Overrides shorter =
        new Overrides(
            Map.of("s", JsonNodeFactory.instance.objectNode().put("horizon", 3)), Map.of());
    List<String> waves = Signals.waves(1, 90);
    rig.send("s", waves.subList(0, 30));
    rig.learners().override(shorter);
    rig.send("s", waves.subList(30, 60));
    rig.restart(Learners.builder());
    rig.learners().override(shorter);
    rig.send("s", waves.subList(60, 90));

    Learner undisturbed = new Learner(Settings.DEFAULTS);
    Forecast last = null;
    for (String record : waves) {
      undisturbed.reconfigure(
          undisturbed.accepted() < 30 ? Settings.DEFAULTS : Settings.DEFAULTS.withHorizon(3));
      last =
          undisturbed
              .accept(
                  new SnapshotFormat()
                      .read(record.getBytes(StandardCharsets.UTF_8))
                      .get(0)
                      .snapshot())
              .forecast();
    }
    assertThat(rig.last(Topic.FORECASTS, "s"))
        .isEqualTo(Json.tree(RecordFormat.forecast("s", last)));
  }
}
