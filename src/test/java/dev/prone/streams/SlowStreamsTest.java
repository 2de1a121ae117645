package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prone.Launched;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Settings;
import dev.prone.format.Configuration;
import dev.prone.format.StateFormat;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** One stream's work does not end until the test lets it. */
@Isolated("The gate is shared by the whole JVM")
class SlowStreamsTest extends WithRig {
  private static final Settings GATED = Configuration.parse(Gate.SETTINGS).settingsFor("slow");
  private static final Duration ROUND = Duration.ofMillis(80);

  private final List<String> waves = Gate.wavesSlowAt(20, 40);
  private final List<String> expected = Signals.forecasts("slow", GATED, waves);

  @BeforeEach
  void shutGate() {
    rig.pace = new Pace(ROUND, Long.MAX_VALUE);
    rig.restart(Rig.configured(Gate.SETTINGS));
    Gate.shut();
  }

  @AfterEach
  void removeGate() {
    Gate.remove();
  }

  private void tickUntil(BooleanSupplier done) {
    await()
        .atMost(Launched.PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(2))
        .until(
            () -> {
              rig.pass(LearnerProcessor.TICK);
              return done.getAsBoolean();
            });
  }

  private List<String> awaitForecasts(String stream, int count) {
    tickUntil(() -> rig.values(Topic.FORECASTS, stream).size() >= count);
    return rig.values(Topic.FORECASTS, stream);
  }

  private void assertOthersOvertake(String other) {
    rig.send(other, Signals.waves(2, 5));
    Signals.assertSame(
        awaitForecasts(other, 5), Signals.forecasts(other, GATED, Signals.waves(2, 5)));
  }

  private void assertNothingWaits() {
    tickUntil(() -> rig.stored().keySet().stream().noneMatch(Kind.QUEUE::holds));
  }

  private static String asOneRecord(List<String> readings) {
    return "[" + String.join(",", readings) + "]";
  }

  @Test
  void othersOvertakeItAndItIsNamedOnceAndIsNeitherSilentNorExpired() {
    rig.restart(Rig.configured(Gate.SETTINGS).expireAfter(Duration.ofMinutes(2)));
    waves.forEach(reading -> rig.send("slow", reading));
    assertOthersOvertake("quick");
    tickUntil(() -> rig.alertKinds("slow").contains("slow"));
    rig.pass(Duration.ofMinutes(3));
    assertThat(rig.values(Topic.FORECASTS, "slow")).hasSize(20);
    assertThat(rig.alertKinds("slow")).containsOnlyOnce("slow").doesNotContain("silent");

    Gate.open();
    Signals.assertSame(awaitForecasts("slow", 40), expected);
    assertNothingWaits();
  }

  @Test
  void aRecordThatWasBrokenOffGoesOnAfterARestartWhereItStood() {
    List<String> withRepeat = new ArrayList<>(waves.subList(0, 35));
    withRepeat.add(30, waves.get(29));
    rig.send("slow", asOneRecord(withRepeat));
    rig.send("slow", waves.subList(35, 40));
    awaitForecasts("slow", 20);
    rig.restart(Rig.configured(Gate.SETTINGS));
    assertOthersOvertake("quick");

    Gate.open();
    Signals.assertSame(awaitForecasts("slow", 40), expected);
    assertThat(rig.rejectedHeader("reason")).containsExactly("duplicate");
    assertNothingWaits();
  }

  @Test
  void aSlowJournalIsReplayedAsideToo() {
    rig.pace = new Pace(Duration.ofDays(1), Long.MAX_VALUE);
    rig.restart(Rig.configured(Gate.SETTINGS));
    Gate.open();
    rig.send("slow", waves.subList(0, 21));
    Gate.shut();
    rig.pace = new Pace(ROUND, Long.MAX_VALUE);
    rig.restart(Rig.configured(Gate.SETTINGS).memory(1));
    rig.send("slow", waves.subList(21, 40));
    assertOthersOvertake("quick");
    assertThat(rig.values(Topic.FORECASTS, "slow")).hasSize(21);

    Gate.open();
    Signals.assertSame(awaitForecasts("slow", 40), expected);
  }

  @Test
  void anImportAndATombstoneKeepTheirPlaceInTheQueue() {
    Learner imported = new Learner(GATED);
    Signals.forecasts("slow", imported, waves.subList(0, 10));
    rig.send("slow", waves.subList(0, 21));
    rig.send(
        Topic.SNAPSHOTS,
        new TestRecord<>(
            "slow".getBytes(UTF_8),
            StateFormat.write(imported),
            new RecordHeaders().add(Imports.HEADER, "1/1".getBytes(UTF_8))));
    rig.send("slow", waves.get(10));
    rig.send("slow", (String) null);
    rig.send("slow", waves.get(0));

    Gate.open();
    assertThat(awaitForecasts("slow", 23).subList(20, 23))
        .containsExactly(expected.get(20), expected.get(10), expected.get(0));
    assertThat(rig.values(Topic.RETIRED_MODELS, "slow")).hasSize(1);
    assertThat(rig.stored().keySet()).noneMatch(Kind.IMPORT::holds);
  }

  @Test
  void aFailureWhileAwayRejectsJustWhatWasNotLearned() {
    rig.send("slow", asOneRecord(waves));
    awaitForecasts("slow", 20);
    Gate.jam();
    tickUntil(() -> rig.records(Topic.REJECTED).size() >= 20);
    assertThat(rig.rejectedHeader("reason")).hasSize(20).containsOnly("set-aside");

    Gate.remove();
    List<String> again = rig.values(Topic.REJECTED, "slow");
    rig.restart(Rig.configured(Gate.SETTINGS));
    rig.send("slow", again);
    Signals.assertSame(awaitForecasts("slow", 40), expected);
  }

  @Test
  void aStreamWhoseQueueGrowsTooLongIsSetAsideWithTheCure() {
    rig.pace = new Pace(ROUND, 2000);
    rig.restart(Rig.configured(Gate.SETTINGS));
    for (int i = 0; i < 20; i++) {
      rig.send("slow", waves.get(i));
      awaitForecasts("slow", i + 1);
    }
    rig.send("slow", waves.subList(20, 40));
    tickUntil(() -> rig.records(Topic.REJECTED).size() >= 20);

    assertThat(rig.values(Topic.REJECTED, "slow")).isEqualTo(waves.subList(20, 40));
    assertThat(rig.last(Topic.ALERTS, "slow").toString())
        .contains("set-aside", "more slowly than its inputs come", "refresh-every");
    assertNothingWaits();
  }

  @Test
  void moreSlowStreamsThanWorkersTakeTurns() {
    List<String> few = Gate.wavesSlowAt(1, 3);
    for (int s = 0; s < 40; s++) {
      rig.send("s" + s, asOneRecord(few));
    }
    awaitForecasts("s20", 1);
    Gate.open();
    for (int s = 0; s < 40; s++) {
      Signals.assertSame(awaitForecasts("s" + s, 3), Signals.forecasts("s" + s, GATED, few));
    }
  }
}
