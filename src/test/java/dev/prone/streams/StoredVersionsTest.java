package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Learner;
import dev.prone.format.StateFormat;
import dev.prone.format.state.Envelope;
import dev.prone.format.state.StoredState;
import dev.prone.streams.store.ChunkedStore.Kind;
import dev.prone.support.State;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What a release stored must open in every later one. Never write these fixtures again: when the
 * format changes, have {@link NewFixtures} add those of the new version beside them, as it has from
 * version 2 on.
 *
 * <p>The build of release 785617e made those of version 1, from seeded signals with noise. For each
 * stream, {@code version-1} holds its next inputs, and the forecasts that the release gave for them
 * once it had opened the fixture. To stay small, only every tenth forecast keeps its interval, and
 * those of wide streams keep a sample of their channels.
 */
class StoredVersionsTest {
  /** Each is {@code StateFormat.write} of a learner under {@code version-1/settings.yaml}. */
  private static final List<String> STATE_FILES =
      List.of(
          // 889 dated hours with a day, a week and two gaps. One channel has missing values, one
          // rests at 0, and one reports every third hour.
          "seasons",
          // 150 readings of 26 waves.
          "two-groups",
          // 130 readings of a wave that travels through 1,001 channels, with no dictionary named.
          "wide-field",
          // 300 and 360 weighted pairs along a Van der Pol oscillation.
          "pairs",
          "explicit-pairs",
          // 500 and 560 readings of a tank and its valve, three in four with a plan.
          "automatic-controls",
          "explicit-controls",
          // 8 readings, and 30 of the 60 from which centres are to be chosen.
          "automatic-warm-up",
          "explicit-warm-up");

  /** The streams of {@code version-1/store.gz}, copied from a running topology. */
  private static final List<String> BUSY_STORE =
      List.of(
          // After the checkpoint come a batch with a duplicate in its middle, a late reading, two
          // readings in line protocol, a missing value, and the first two readings of a clock that
          // was set back. The third is the next input, and is the last to be rejected.
          "automatic-journal",
          "explicit-journal",
          // All came in line protocol with no key, the last three out of order. Those are held.
          "automatic-held",
          "explicit-held",
          // Three readings of each wait in the backlog.
          "automatic-backlog",
          "explicit-backlog");

  /** The streams of {@code store-version-1.gz}: each had 300 of {@code Signals.waves(1, 400)}. */
  private static final List<String> QUIET_STORE = List.of("automatic", "window", "edmd", "centres");

  private static final String QUIET_SETTINGS =
      """
      defaults: {horizon: 3}
      streams:
        - {match: automatic}
        - {match: window, trial: [{type: polynomial, degree: 2}], delays: 2, window: 100, whiten: true}
        - {match: edmd, preset: dmd, delays: 4, half-life: 200}
        - {match: centres, trial: [{type: identity}, {type: rbf, centres: 5, warm-up: 50}], delays: 2}
      """;

  private static final List<Continuation> CONTINUED = new ArrayList<>();

  @BeforeAll
  static void openStateFiles() throws IOException {
    for (String stream : STATE_FILES) {
      continueState("version-1/" + stream + ".state.gz", "version-1/" + stream);
    }
    // The first 300 of Signals.waves(1, 400).
    continueState("automatic-version-1.state.gz", "version-1/waves");
    for (int version : laterVersions()) {
      for (String stream : NewFixtures.streamsOf(version)) {
        if (NewFixtures.hasStateFile(stream)) {
          continueState(folder(version) + stream + ".state.gz", folder(version) + stream);
        }
      }
    }
  }

  @BeforeAll
  static void openTheQuietStore(@TempDir Path folder) throws IOException {
    try (Rig rig = new Rig(folder)) {
      continueStore(rig, "store-version-1.gz", "version-1/", QUIET_SETTINGS, QUIET_STORE);
      assertThat(rig.records(Topic.REJECTED)).isEmpty();
      rig.pass(Duration.ofMinutes(3));
      for (String stream : QUIET_STORE) {
        assertThat(rig.last(Topic.MODELS, stream).get("pairs").asInt()).isGreaterThan(300);
      }
    }
  }

  @BeforeAll
  static void openTheBusyStore(@TempDir Path folder) throws IOException {
    try (Rig rig = new Rig(folder)) {
      String settings = new String(fixture("version-1/settings.yaml"), UTF_8);
      continueStore(rig, "version-1/store.gz", "version-1/", settings, BUSY_STORE);
      assertThat(rig.rejectedHeader("reason")).containsExactly("late", "late");
    }
  }

  @BeforeAll
  static void openTheLaterStores(@TempDir Path folder) throws IOException {
    for (int version : laterVersions()) {
      openTheStoreOf(version, Files.createDirectory(folder.resolve(folder(version))));
    }
  }

  private static void openTheStoreOf(int version, Path folder) throws IOException {
    try (Rig rig = new Rig(folder)) {
      String settings = new String(fixture(folder(version) + "settings.yaml"), UTF_8);
      continueStore(
          rig,
          folder(version) + "store.gz",
          folder(version),
          settings,
          NewFixtures.streamsOf(version));
      assertThat(rig.records(Topic.REJECTED)).isEmpty();
      assertThat(rig.alertKinds("tank")).as("its episode began before").doesNotContain("limit");
      assertThat(rig.records(Topic.EPISODES))
          .filteredOn(record -> record.value() != null)
          .extracting(record -> new String(record.value(), UTF_8))
          .anySatisfy(notice -> assertThat(notice).contains("tank", "limit", "resolved"));
    }
  }

  @Test
  void everyEarlierVersionHasItsFixtures() {
    assertThat(laterVersions()).contains(Envelope.open(Envelope.seal(new byte[0])).version() - 1);
  }

  /** State is bound to fields by name, so a field that was renamed would silently start afresh. */
  @Test
  void everyFieldThatVersion3StoredIsStillRead() throws IOException {
    for (String stream : NewFixtures.streamsOf(3)) {
      if (NewFixtures.hasStateFile(stream)) {
        byte[] stored = fixture(folder(3) + stream + ".state.gz");
        byte[] again = StateFormat.write(StateFormat.read(stored));
        assertThat(paths(again)).as(stream).containsAll(paths(stored));
      }
    }
  }

  private static Set<String> paths(byte[] stateFile) {
    return paths("", StoredState.LEARNER.read(stateFile)).collect(Collectors.toSet());
  }

  private static Stream<String> paths(String path, Object value) {
    if (value instanceof State[] children) {
      return Arrays.stream(children).flatMap(child -> paths(path, child));
    }
    return value instanceof State state
        ? state.fields().entrySet().stream()
            .flatMap(field -> paths(path + "/" + field.getKey(), field.getValue()))
        : Stream.of(path);
  }

  @Test
  void aChannelThatRestedAtZeroInVersion1IsStillBoundedByIt() throws IOException {
    Learner learner = StateFormat.read(fixture("version-1/seasons.state.gz"));

    assertThat(learner.diagnose().orElseThrow().kinds().values())
        .filteredOn(kind -> kind.type() == ChannelKind.Type.BOUNDED)
        .extracting(ChannelKind::min)
        .containsExactly(0.0);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aStreamGoesOnUnbrokenAndAsAccurateAsInTheRelease(Continuation stream) {
    stream.assertUnbroken();
    stream.assertAsAccurate();
  }

  @ParameterizedTest
  @MethodSource("explicit")
  void anExplicitStreamForecastsTheValuesOfTheRelease(Continuation stream) {
    stream.assertSame(1e-6, "status", "values");
  }

  @ParameterizedTest
  @MethodSource("all")
  void aStreamKeepsTheWidthOfItsIntervals(Continuation stream) {
    stream.assertIntervalsGoOn();
  }

  static Stream<Named<Continuation>> all() {
    return CONTINUED.stream().map(each -> Named.of(each.stream(), each));
  }

  static Stream<Named<Continuation>> explicit() {
    return all().filter(each -> each.getName().matches(".*/(explicit-.*|window|edmd|centres)"));
  }

  /** Those that {@link NewFixtures} has written. */
  private static List<Integer> laterVersions() {
    return Stream.iterate(
            2,
            version -> StoredVersionsTest.class.getResource(folder(version) + "store.gz") != null,
            version -> version + 1)
        .toList();
  }

  private static String folder(int version) {
    return "version-" + version + "/";
  }

  private static void continueState(String file, String stream) throws IOException {
    keep(stream, Signals.forecasts(stream, StateFormat.read(fixture(file)), inputs(stream)));
  }

  /** A store is a count, then that many keys and values, each behind its length. */
  private static void continueStore(
      Rig rig, String file, String folder, String settings, List<String> streams)
      throws IOException {
    // The stores were copied within ten seconds of the time at which a rig starts.
    rig.pass(Duration.ofSeconds(10));
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(fixture(file)));
    for (int left = in.readInt(); left > 0; left--) {
      rig.store().put(Bytes.wrap(in.readNBytes(in.readInt())), in.readNBytes(in.readInt()));
    }
    rig.restart(Rig.configured(settings));
    rig.pass(Duration.ofSeconds(2));
    for (String stream : streams) {
      inputs(folder + stream)
          .forEach(input -> rig.send(stream.endsWith("-held") ? null : stream, input));
    }
    rig.pass(Duration.ofSeconds(2));
    assertThat(rig.stored().keySet())
        .noneMatch(Kind.QUEUE::holds)
        .noneMatch(Kind.QUEUE_ENDS::holds)
        .noneMatch(Kind.HELD::holds);
    for (String stream : streams) {
      assertThat(rig.alertKinds(stream)).as(stream).doesNotContain("restarted", "set-aside");
      keep(folder + stream, rig.values(Topic.FORECASTS, stream));
    }
  }

  private static void keep(String stream, List<String> forecasts) throws IOException {
    CONTINUED.add(
        Continuation.of(stream, inputs(stream), lines(stream + ".forecasts.gz"), forecasts));
  }

  private static List<String> inputs(String stream) throws IOException {
    return lines(stream + ".inputs.gz");
  }

  private static List<String> lines(String name) throws IOException {
    return new String(fixture(name), UTF_8).lines().toList();
  }

  private static byte[] fixture(String name) throws IOException {
    try (InputStream file = StoredVersionsTest.class.getResourceAsStream(name);
        InputStream in = name.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      return in.readAllBytes();
    }
  }
}
