package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.dictionary.Dictionary;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Settings;
import dev.prone.format.Configuration;
import dev.prone.format.StateFormat;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the store brings back. */
class RecoveryTest extends WithRig {
  private static Settings settings(String yaml) {
    return Configuration.parse(yaml).settingsFor("s");
  }

  @Test
  void restartsAtRandomMomentsChangeNoForecast() {
    List<String> waves = new ArrayList<>(Signals.waves(1, 500));
    waves.addAll(Signals.waves(2, 300));
    Random random = new Random(2);
    for (int from = 0; from < waves.size(); ) {
      // One restart falls among the late readings that set the clock back.
      int to = Math.min(from + 1 + random.nextInt(200), from < 502 ? 502 : waves.size());
      rig.send("s", waves.subList(from, to));
      rig.restart(Learners.builder());
      from = to;
    }
    assertThat(rig.values(Topic.FORECASTS, "s"))
        .hasSize(797)
        .isEqualTo(Signals.forecasts("s", Settings.DEFAULTS, waves));
  }

  @Test
  void streamsPushedOutOfMemoryComeBackTheSame() {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    rig.restart(Learners.builder().memory(1).metrics(registry));
    List<List<String>> streams =
        List.of(Signals.waves(0, 90), Signals.waves(1, 90), Signals.waves(2, 90));
    for (int i = 0; i < 90; i += 3) {
      for (int s = 0; s < streams.size(); s++) {
        rig.send("s" + s, streams.get(s).subList(i, i + 3));
      }
    }
    assertThat(registry.get("prone.resident.streams").gauge().value()).isEqualTo(1);
    for (int s = 0; s < streams.size(); s++) {
      Signals.assertSame(
          rig.values(Topic.FORECASTS, "s" + s),
          Signals.forecasts("s" + s, Settings.DEFAULTS, streams.get(s)));
    }
  }

  @Test
  void theCopyThatAStreamKeepsAfterAnOutageCountsTowardsTheHeapBudget() {
    rig.restart(Rig.configured(LINEAR));
    List<String> waves = Signals.waves(1, 500);
    Learner twin = new Learner(settings(LINEAR));
    List<Long> uncounted = new ArrayList<>();
    for (List<String> records :
        List.of(waves.subList(0, 300), waves.subList(400, 401), waves.subList(401, 402))) {
      records.forEach(record -> rig.send("s", record));
      Signals.forecasts("s", twin, records);
      uncounted.add(twin.bytes() - rig.learners().memory().used());
    }
    long tolerance = twin.bytes() / 4;
    assertThat(uncounted)
        .allSatisfy(bytes -> assertThat(bytes).isCloseTo(uncounted.get(0), within(tolerance)));
  }

  @Test
  void changelogBytesForEachRecordDoNotGrowWithTheDictionary() {
    double small = changelogBytesPerRecord("small", 2);
    double large = changelogBytesPerRecord("large", 13);
    assertThat(large).as("196 observables against 9").isLessThan(2 * small);
  }

  private double changelogBytesPerRecord(String stream, int degree) {
    rig.restart(
        Rig.configured(
            "defaults: {horizon: 1, trial: [{type: legendre, tensor: true, domain: [-7, 7], degree: "
                + degree
                + "}]}"));
    List<String> waves = Signals.waves(3, 3000);
    rig.send(stream, waves.subList(0, 1));
    int before = rig.records(Topic.CHANGELOG).size();
    rig.send(stream, waves.subList(1, waves.size()));
    return rig.records(Topic.CHANGELOG).stream()
            .skip(before)
            .mapToInt(record -> record.value().length)
            .sum()
        / (double) waves.size();
  }

  @Test
  void theStoreAndTheHeapStayFlatOverTenTimesTheRun() {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    rig.restart(Rig.configured(LINEAR).metrics(registry));
    List<String> waves = Signals.waves(10, 15_000);
    int stored = 0;
    // The journal grows and is cut again, so its largest size counts.
    for (int from = 0; from < 1500; from += 25) {
      rig.send("s", waves.subList(from, from + 25));
      stored = Math.max(stored, storedBytes());
    }
    double held = registry.get("prone.resident").gauge().value();
    rig.send("s", waves.subList(1500, 15_000));
    assertThat(storedBytes()).isLessThan(stored * 11 / 10);
    assertThat(registry.get("prone.resident").gauge().value()).isLessThan(1.1 * held);
  }

  private int storedBytes() {
    return rig.stored().values().stream().mapToInt(value -> value.length).sum();
  }

  @ParameterizedTest
  @CsvSource({"rank: 4", "ridge: 0.01", "'sparse: {method: stlsq, threshold: 0.05}'", "horizon: 5"})
  void aNewRegulariserOrHorizonKeepsWhatWasLearned(String change) {
    String before = "defaults: {delays: 2, trial: [{type: polynomial, degree: 1}]}";
    String after = before.replace("{delays", "{" + change + ", delays");
    List<String> waves = Signals.waves(4, 150);
    changeHalfway(before, after, waves);

    assertThat(rig.last(Topic.MODELS, "s").get("pairs").asInt()).isEqualTo(147);
    assertThat(rig.alertKinds("s")).doesNotContain("restarted");
  }

  @Test
  void aNewDictionaryStartsAfreshAndRetiresTheOldModel() {
    changeHalfway(LINEAR, LINEAR.replace("degree: 1", "degree: 2"), Signals.waves(5, 150));

    assertThat(rig.alertKinds("s")).containsOnlyOnce("restarted");
    assertThat(rig.last(Topic.RETIRED_MODELS, "s").get("pairs").asInt()).isEqualTo(72);
    assertThat(rig.last(Topic.MODELS, "s").get("pairs").asInt()).isEqualTo(72);
    assertThat(rig.last(Topic.MODELS, "s").get("trial")).hasSize(28);
  }

  @Test
  void aStartWithOtherDictionariesAndNoInputLosesNothing() {
    List<String> waves = Signals.waves(11, 40);
    waves.subList(0, 30).forEach(record -> rig.send("s", record));
    rig.restart(Rig.configured(LINEAR));
    rig.pass(Duration.ofSeconds(5));
    rig.restart(Learners.builder());
    rig.send("s", waves.subList(30, 40));
    assertThat(rig.values(Topic.FORECASTS, "s"))
        .isEqualTo(Signals.forecasts("s", Settings.DEFAULTS, waves));
  }

  @Test
  void aReadingRefusedAmongLateOnesLeavesTheJournalWhole() {
    rig.restart(Rig.configured(LINEAR));
    List<String> records = new ArrayList<>();
    for (int time : new int[] {100, 101, 102, 1, 2, 3}) {
      records.add("{\"time\":" + time + ",\"values\":[" + time + "]}");
    }
    records.addAll(List.of("{\"time\":4,\"values\":[1,2]}", "{\"time\":4,\"values\":[4]}"));
    rig.send("s", records);
    rig.restart(Rig.configured(LINEAR));
    rig.send("s", "{\"time\":5,\"values\":[5]}");
    assertThat(rig.rejectedHeader("reason")).containsExactly("late", "late", "late", "wrong-width");
    assertThat(rig.values(Topic.FORECASTS, "s")).hasSize(5);
  }

  /** With a further restart after the change, which must recover from the journal. */
  private void changeHalfway(String before, String after, List<String> waves) {
    rig.restart(Rig.configured(before));
    rig.send("s", waves.subList(0, 75));
    rig.restart(Rig.configured(after));
    rig.send("s", waves.subList(75, 110));
    rig.restart(Rig.configured(after));
    rig.send("s", waves.subList(110, 150));
    rig.pass(Duration.ofSeconds(5));

    Learner undisturbed = new Learner(settings(before));
    List<String> expected =
        new ArrayList<>(Signals.forecasts("s", undisturbed, waves.subList(0, 75)));
    undisturbed.reconfigure(settings(after));
    expected.addAll(Signals.forecasts("s", undisturbed, waves.subList(75, 150)));
    assertThat(rig.values(Topic.FORECASTS, "s")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"CHECKPOINT, 40", "JOURNAL, 20"})
  void damagedStateSetsOnlyItsStreamAsideAndIsKept(Kind kind, int at) {
    List<String> waves = Signals.waves(6, 24);
    rig.restart(Rig.configured(LINEAR));
    rig.send("bad", waves.subList(0, 4));
    rig.send("good", waves.subList(0, 4));
    Bytes key = ChunkedStore.key(kind, "bad", 0, 0);
    byte[] sound = rig.store().get(key);
    byte[] damaged = sound.clone();
    damaged[at] ^= 1;
    rig.store().put(key, damaged);
    rig.restart(Rig.configured(LINEAR));
    Map<Bytes, byte[]> before = rig.stored();

    rig.send("bad", waves.subList(4, 24));
    rig.send("good", waves.subList(4, 24));

    assertThat(rig.alertKinds("bad")).containsExactly("set-aside");
    assertThat(rig.last(Topic.STATUS, "bad").at("/openAlerts/0/message").asText())
        .contains("checksum");
    assertThat(rig.values(Topic.REJECTED, "bad")).isEqualTo(waves.subList(4, 24));
    assertThat(rig.values(Topic.FORECASTS, "good")).hasSize(24);
    before.forEach(
        (stored, bytes) -> {
          if (ChunkedStore.stream(stored).equals("bad")) {
            assertThat(rig.store().get(stored)).isEqualTo(bytes);
          }
        });

    rig.store().put(key, sound);
    rig.restart(Rig.configured(LINEAR));
    rig.send("bad", waves.subList(4, 24));
    assertThat(rig.values(Topic.FORECASTS, "bad"))
        .isEqualTo(Signals.forecasts("bad", settings(LINEAR), waves));
  }

  /** Returns the value as it was. */
  private byte[] markAsNewer(Bytes key) {
    byte[] sound = rig.store().get(key);
    byte[] newer = sound.clone();
    newer[3]++;
    rig.store().put(key, newer);
    return sound;
  }

  @ParameterizedTest
  @CsvSource({"CHECKPOINT", "JOURNAL", "ACTIVITY"})
  void newerStateLeavesItsInputsWaitingForAReleaseThatReadsIt(Kind kind) {
    List<String> waves = Signals.waves(6, 24);
    rig.pace = new Pace(Duration.ofDays(1), 1000);
    rig.restart(Rig.configured(LINEAR));
    rig.send("s", waves.subList(0, 4));
    Bytes key = ChunkedStore.key(kind, "s", 0, 0);
    byte[] sound = markAsNewer(key);
    rig.restart(Rig.configured(LINEAR));

    rig.send("s", waves.subList(4, 10).toString());
    rig.send("s", waves.subList(10, 24));
    rig.send("other", waves);

    assertThat(rig.values(Topic.ALERTS, "s"))
        .singleElement()
        .asString()
        .contains("set-aside", "inputs wait");
    assertThat(rig.values(Topic.FORECASTS, "other")).hasSize(24);
    rig.store().put(key, sound);
    rig.restart(Rig.configured(LINEAR));
    rig.pass(Duration.ofSeconds(1));
    assertThat(rig.values(Topic.FORECASTS, "s"))
        .isEqualTo(Signals.forecasts("s", settings(LINEAR), waves));
    assertThat(rig.records(Topic.REJECTED)).isEmpty();
  }

  @Test
  void anImportReplacesNewerStateAndGetsTheInputsThatWaited() {
    List<String> waves = Signals.waves(6, 20);
    Learner saved = new Learner(Settings.DEFAULTS);
    Signals.forecasts("s", saved, waves.subList(0, 10));
    rig.send("s", waves.subList(0, 10));
    markAsNewer(ChunkedStore.key(Kind.CHECKPOINT, "s", 0, 0));
    rig.restart(Learners.builder());
    rig.send("s", waves.subList(10, 20));
    rig.restart(Learners.builder());

    importPiece("1/1", StateFormat.write(saved));
    rig.pass(Duration.ofSeconds(1));

    assertThat(rig.values(Topic.FORECASTS, "s"))
        .isEqualTo(Signals.forecasts("s", Settings.DEFAULTS, waves));
  }

  @Test
  void aMissingJournalEntrySetsTheStreamAsideUntilItIsReset() {
    List<String> waves = Signals.waves(12, 6);
    rig.send("s", waves.subList(0, 5));
    rig.store().delete(ChunkedStore.key(Kind.JOURNAL, "s", 1, 0));
    rig.restart(Learners.builder());
    rig.send("s", waves.get(5));
    assertThat(rig.last(Topic.ALERTS, "s").get("message").asText())
        .contains("Entry 1 of its journal is missing");

    rig.send("s", (String) null);
    assertThat(rig.stored().keySet()).noneMatch(Kind.JOURNAL::holds);
  }

  @Test
  void aJournalEntryOutOfPlaceSetsTheStreamAside() {
    List<String> waves = Signals.waves(13, 6);
    rig.send("s", waves.subList(0, 5));
    ChunkedStore store = new ChunkedStore(rig.store());
    store.put(Kind.JOURNAL, "s", 1, store.get(Kind.JOURNAL, "s", 2));
    rig.restart(Learners.builder());
    rig.send("s", waves.get(5));
    assertThat(rig.last(Topic.ALERTS, "s").get("message").asText())
        .contains("gave 3 accepted inputs, where there were 4");
  }

  @Test
  void onlyWhatChangedTheLearnerIsJournalled() {
    List<String> waves = Signals.waves(14, 2);
    rig.send("plain", waves);
    String wordy = waves.get(1).replace("{", "{\"note\":\"text\",");
    rig.send("batch", List.of(waves.get(0), List.of(waves.get(0), wordy, wordy).toString()));
    assertThat(rig.rejectedHeader("reason")).containsExactly("duplicate", "duplicate");
    ChunkedStore store = new ChunkedStore(rig.store());
    assertThat(store.get(Kind.JOURNAL, "batch", 0))
        .isNotNull()
        .isEqualTo(store.get(Kind.JOURNAL, "plain", 0));
  }

  /** A user's dictionary with a bug. */
  public static final class Brittle implements Dictionary {
    static final String SETTINGS =
        "defaults: {trial: [{type: class, class: '" + Brittle.class.getName() + "'}]}";

    private final List<String> names;

    public Brittle(List<String> variables) {
      names = variables;
    }

    @Override
    public List<String> names() {
      return names;
    }

    @Override
    public void lift(double[] state, double[] out, int offset) {
      if (state[0] == 13) {
        throw new IllegalStateException("unlucky");
      } else if (state[0] == 14) {
        throw new OutOfMemoryError("staged");
      }
      out[offset] = state[0];
    }
  }

  @Test
  void anUnexpectedFailureSetsTheStreamAsideUntilItIsReset() {
    rig.restart(Rig.configured(Brittle.SETTINGS));
    rig.send("s", List.of("{\"a\":1}", "{\"a\":13}", "{\"a\":2}"));
    rig.send("other", "{\"a\":1}");
    assertThat(rig.rejectedHeader("reason")).containsExactly("set-aside", "set-aside");
    assertThat(rig.last(Topic.ALERTS, "s").get("message").asText()).contains("unlucky");
    assertThat(rig.values(Topic.FORECASTS, "other")).hasSize(1);

    rig.send("s", Arrays.asList(null, "{\"a\":2}"));
    assertThat(rig.values(Topic.FORECASTS, "s")).hasSize(2);
  }

  @Test
  void anErrorSetsNoStreamAsideAndEndsTheTask() {
    rig.restart(Rig.configured(Brittle.SETTINGS));
    rig.send("s", "{\"a\":1}");

    assertThatThrownBy(() -> rig.send("s", "{\"a\":14}")).hasStackTraceContaining("staged");
    assertThat(rig.records(Topic.ALERTS)).isEmpty();
    assertThat(rig.records(Topic.REJECTED)).isEmpty();
  }

  @Test
  void anImportedStateGoesOnWhereItWasSaved() {
    List<String> waves = Signals.waves(7, 120);
    Learner history = new Learner(Settings.DEFAULTS);
    Signals.forecasts("s", history, waves.subList(0, 100));
    byte[] state = StateFormat.write(history);
    rig.send("s", Signals.waves(8, 30));
    importPiece("1/2", Arrays.copyOfRange(state, 0, 1000));
    rig.restart(Learners.builder());
    importPiece("2/2", Arrays.copyOfRange(state, 1000, state.length));
    rig.send("s", waves.subList(100, 120));

    assertThat(rig.values(Topic.FORECASTS, "s").subList(30, 50))
        .isEqualTo(Signals.forecasts("s", history, waves.subList(100, 120)));
    assertThat(rig.values(Topic.RETIRED_MODELS, "s")).hasSize(1);
  }

  @Test
  void aDamagedImportLeavesTheStreamAsItWas() {
    List<String> waves = Signals.waves(9, 20);
    rig.send("s", waves.subList(0, 10));
    importPiece("1/1", "no state".getBytes(UTF_8));
    importPiece("2/3", "no state".getBytes(UTF_8));
    rig.send("s", waves.subList(10, 20));
    assertThat(rig.rejectedHeader("reason")).containsExactly("malformed", "malformed");
    assertThat(rig.values(Topic.FORECASTS, "s"))
        .isEqualTo(Signals.forecasts("s", Settings.DEFAULTS, waves));
  }

  private void importPiece(String part, byte[] bytes) {
    TestRecord<byte[], byte[]> record = new TestRecord<>("s".getBytes(UTF_8), bytes);
    record.headers().add(Imports.HEADER, part.getBytes(UTF_8));
    rig.send(Topic.SNAPSHOTS, record);
  }
}
