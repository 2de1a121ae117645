package dev.prone.streams;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.Configuration;
import dev.prone.format.input.RecordRules;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.format.state.Envelope;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import dev.prone.streams.store.DurableLearner;
import dev.prone.streams.store.JournalInput;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Today's service opens journals that were written under other rules. Each test writes what an
 * earlier release would have, after a checkpoint of the readings at the times 1 to 20.
 */
class ChangedRulesTest extends WithRig {
  private static final String STREAM = "s";

  /** Has no journal: it is given what the recovered learner should have learned. */
  private final Learner witness = learnerAtTheCheckpoint();

  private ChunkedStore store;
  private DurableLearner earlier;

  @BeforeEach
  void writeTheCheckpoint() {
    store = new ChunkedStore(rig.store());
    earlier = DurableLearner.fresh(store, STREAM, learnerAtTheCheckpoint());
    earlier.checkpoint();
  }

  @Test
  void recoveryKnowsNothingOfTheLiveParser() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(SnapshotFormat.class)
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackagesOf(DurableLearner.class));
  }

  @Test
  void whatAnotherParserReadIsReplayedAsItWasRead() {
    SnapshotFormat otherParser = new SnapshotFormat(RecordRules.BUILT_IN, "tick", null);
    for (int time = 21; time <= 23; time++) {
      byte[] record = json(reading(time)).replace("time", "tick").getBytes(UTF_8);
      assertThat(new SnapshotFormat().read(record).get(0).snapshot().channels()).contains("tick");
      version2(true, otherParser.read(record).get(0).snapshot());
      witness.accept(reading(time));
    }
    assertGoesOnFrom(24, 23);
  }

  @Test
  void aVersion1RecordThatTodaysParserRefusesIsLearned() {
    String deep = "[".repeat(100) + json(reading(21)) + "]".repeat(100);
    assertThatThrownBy(() -> new SnapshotFormat().read(deep.getBytes(UTF_8)))
        .isInstanceOf(RejectedException.class);
    version1(21, deep);
    witness.accept(reading(21));
    assertGoesOnFrom(22, 21);
  }

  /** The release took this text for no value, and this key for no time. */
  @Test
  void aVersion1RecordKeepsTheMeaningThatItHad() {
    version1(22, "{\"time\":21,\"a\":\"on\",\"b\":2}", "{\"at\":\"2026-03-01\",\"a\":1,\"b\":2}");
    witness.accept(new Reading(new Time.Plain(21), List.of("b"), 2));
    witness.accept(new Reading(null, List.of("a", "b"), 1, 2));
    assertGoesOnFrom(23, 22);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void whatWasAcceptedAndIsNowRefusedKeepsItsSequenceNumber(int version) {
    Reading tooLarge = new Reading(new Time.Plain(22), List.of("a", "b"), 1e200, 1);
    Reading[] accepted = {reading(21), reading(21), tooLarge, reading(23)};
    entry(version, true, accepted);
    witness.accept(reading(21));
    witness.accept(reading(23));
    assertGoesOnFrom(24, 24);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void whatWasRejectedAndIsNowAcceptableIsNotLearned(int version) {
    entry(version, false, reading(21), reading(22));
    assertGoesOnFrom(21, 20);
  }

  /** Today, the fourth late reading in a row is accepted. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aLongerRunOfLateReadingsStillTellsOfAClockSetBack(int version) {
    entry(
        version, false, IntStream.range(-9, -4).mapToObj(t -> reading(t)).toArray(Reading[]::new));
    for (int time = -9; time < -6; time++) {
      Reading late = reading(time);
      assertThatThrownBy(() -> witness.accept(late)).isInstanceOf(RejectedException.class);
    }
    assertGoesOnFrom(-4, 20);
  }

  /** Today's rules accept three of the four. */
  @ParameterizedTest
  @CsvSource({"2, 22", "3, 23", "4, 23"})
  void aVersion1BatchEndsAtTheStoredCount(int accepted, int lastLearned) {
    List<String> batch = IntStream.of(21, 21, 22, 23).mapToObj(t -> json(reading(t))).toList();
    version1(20 + accepted, batch.toString());
    IntStream.rangeClosed(21, lastLearned).forEach(time -> witness.accept(reading(time)));
    assertGoesOnFrom(24, 20 + accepted);
  }

  @ParameterizedTest
  @ValueSource(ints = {19, 22})
  void aVersion1CountThatNoRulesCouldGiveIsDamage(int accepted) {
    version1(accepted, json(reading(21)));
    assertThatThrownBy(() -> DurableLearner.recover(store, STREAM))
        .hasMessageContaining("where there were " + accepted);
  }

  /** Restarts twice, so that the second recovery finds today's entries after the earlier ones. */
  private void assertGoesOnFrom(int time, int sequence) {
    List<String> next = IntStream.range(time, time + 6).mapToObj(t -> json(reading(t))).toList();
    byte[] checkpoint = store.get(Kind.CHECKPOINT, STREAM, 0);
    rig.restart(Rig.configured(LINEAR));
    rig.send(STREAM, next.subList(0, 2));
    rig.restart(Rig.configured(LINEAR));
    assertThat(new ChunkedStore(rig.store()).get(Kind.CHECKPOINT, STREAM, 0)).isEqualTo(checkpoint);
    rig.send(STREAM, next.subList(2, 6));

    while (witness.accepted() < sequence) {
      witness.skipSequence();
    }
    assertThat(rig.records(Topic.REJECTED)).isEmpty();
    assertThat(rig.json(Topic.FORECASTS, STREAM).get(0).get("sequence").asInt())
        .isEqualTo(sequence);
    assertThat(rig.values(Topic.FORECASTS, STREAM))
        .isEqualTo(Signals.forecasts(STREAM, witness, next));
  }

  private void entry(int version, boolean accepted, Reading... readings) {
    if (version == 1) {
      String[] records = Arrays.stream(readings).map(each -> json(each)).toArray(String[]::new);
      version1(20 + (accepted ? readings.length : 0), records);
    } else {
      version2(accepted, readings);
    }
  }

  private void version1(long acceptedAfter, String... records) {
    int length = Arrays.stream(records).mapToInt(record -> Integer.BYTES + record.length()).sum();
    ByteBuffer entry = Envelope.blank(2 * Long.BYTES + length).putShort(2, (short) 1);
    entry.putLong(1).putLong(acceptedAfter);
    for (String record : records) {
      entry.putInt(record.length()).put(record.getBytes(UTF_8));
    }
    store.put(Kind.JOURNAL, STREAM, 0, Envelope.seal(entry));
  }

  private void version2(boolean accepted, Snapshot... snapshots) {
    for (Snapshot snapshot : snapshots) {
      if (accepted) {
        earlier.learner().skipSequence();
      }
      earlier.record(new JournalInput(snapshot, !accepted), 0, 0, unused -> {});
    }
  }

  private static Learner learnerAtTheCheckpoint() {
    Learner learner = new Learner(Configuration.parse(LINEAR).settingsFor(STREAM));
    IntStream.rangeClosed(1, 20).forEach(time -> learner.accept(reading(time)));
    return learner;
  }

  private static Reading reading(int time) {
    return new Reading(
        new Time.Plain(time), List.of("a", "b"), Math.sin(time * time), Math.cos(time / 3.0));
  }

  private static String json(Reading reading) {
    return "{\"time\":%s,\"a\":%s,\"b\":%s}"
        .formatted(reading.time(), reading.values()[0], reading.values()[1]);
  }
}
