package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.prone.dictionary.Part;
import dev.prone.forecast.engine.RememberedReadings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A pump that is stopped twice by plan, and then fails in the same way. */
class MaintenanceTest {
  private static final int STEP = 60;
  private static final int STOP = 60;
  private static final int OUTAGE = 2600;
  private static final List<Integer> PLANNED = List.of(1200, 1900);
  private static final Settings LIMITED =
      Settings.DEFAULTS.withLimits(Map.of("a", ChannelLimit.below(10)));

  private static Instant at(int row) {
    return Sensor.MONDAY.plusSeconds((long) STEP * row);
  }

  private static Settings with(Settings settings, List<Integer> stops) {
    return settings.withMaintenance(
        stops.stream().map(row -> new Maintenance(at(row), at(row + STOP))).toList());
  }

  private static double flow(int row, List<Integer> stops) {
    boolean stopped = stops.stream().anyMatch(first -> row >= first && row < first + STOP);
    return stopped ? 0 : 50 + 5 * Math.sin(row / 9.0) + new Random(row * 7919L + 13).nextGaussian();
  }

  private static List<Outcome> run(Learner learner, int until, List<Integer> stops) {
    return IntStream.range((int) learner.accepted(), until)
        .mapToObj(row -> learner.accept(Replay.reading(new Time.Dated(at(row)), flow(row, stops))))
        .toList();
  }

  private static List<Long> alerts(List<Outcome> outcomes) {
    return outcomes.stream().flatMap(each -> each.alerts().stream()).map(Alert::sequence).toList();
  }

  private static Forecast last(List<Outcome> outcomes) {
    return outcomes.get(outcomes.size() - 1).forecast();
  }

  @Test
  void aWindowRaisesNothingAndItsReadingsAreShownButNotLearned() {
    Learner stopped = new Learner(with(LIMITED, PLANNED));
    Learner running = new Learner(with(LIMITED, PLANNED));

    List<Outcome> outcomes = run(stopped, OUTAGE, PLANNED);

    assertThat(alerts(outcomes)).isEmpty();
    assertThat(outcomes.get(1230).forecast().observed()).containsExactly(0);
    assertThat(last(outcomes).values())
        .isDeepEqualTo(last(run(running, OUTAGE, List.of())).values());
    assertThat(alerts(run(stopped, OUTAGE + 3, List.of(OUTAGE)))).contains((long) OUTAGE);
  }

  @Test
  void stopsThatAreDeclaredAfterwardsNoLongerHideAnOutage() {
    Learner taught = new Learner(Settings.DEFAULTS);
    run(taught, OUTAGE - 100, PLANNED);
    Learner told = Replay.copy(taught);

    told.reconfigure(with(Settings.DEFAULTS, PLANNED));

    assertThat(alerts(run(taught, OUTAGE + 3, List.of(OUTAGE)))).isEmpty();
    List<Outcome> outcomes = run(Replay.copy(told), OUTAGE + STOP, List.of(OUTAGE));
    assertThat(outcomes.stream().flatMap(each -> each.alerts().stream()))
        .extracting(Alert::sequence, Alert::kind)
        .startsWith(tuple((long) OUTAGE, Alert.Kind.SURPRISE))
        .contains(tuple(OUTAGE + 24L, Alert.Kind.STUCK));
  }

  @Test
  void aWindowThatIsDeclaredAfterwardsLeavesAGapInTheHistoryAndEndsItsAlerts() {
    Learner learner = new Learner(Settings.DEFAULTS);
    run(learner, 1240, PLANNED);
    assertThat(learner.openAlerts()).isNotEmpty();

    learner.reconfigure(with(Settings.DEFAULTS, PLANNED));

    assertThat(learner.openAlerts()).isEmpty();
    assertThat(alerts(run(learner, 1800, PLANNED))).isEmpty();
    List<RememberedReadings.Row> rows = learner.history().orElseThrow().rows();
    assertThat(rows).hasSize(1800 - STOP);
    assertThat(rows.subList(1199, 1201))
        .extracting(RememberedReadings.Row::time)
        .containsExactly(new Time.Dated(at(1199)), new Time.Dated(at(1260)));
    assertThat(rows.get(1200).values()[0]).isCloseTo(flow(1260, PLANNED), within(1e-3));
  }

  @Test
  void aYoungStreamLearnsAsIfItHadKnownOfTheWindow() {
    List<Integer> early = List.of(40);
    Learner late = new Learner(Settings.DEFAULTS);
    run(late, 120, early);

    late.reconfigure(with(Settings.DEFAULTS, early));

    assertThat(last(run(late, 200, early)).values()[0])
        .containsExactly(
            last(run(new Learner(with(Settings.DEFAULTS, early)), 200, early)).values()[0],
            within(0.3));
  }

  @Test
  void anExplicitRegressionLeavesTheWindowOut() {
    Settings explicit =
        with(Settings.DEFAULTS.withTrial(List.of(new Part.Identity())).withDelays(3), PLANNED);

    assertThat(last(run(new Learner(explicit), 1400, PLANNED)).values())
        .isDeepEqualTo(last(run(new Learner(explicit), 1400, List.of())).values());
  }

  @Test
  void anExplicitRegressionSaysOnceThatItCannotUnlearnAWindow() {
    Settings explicit = Settings.DEFAULTS.withTrial(List.of(new Part.Identity()));
    Learner learner = new Learner(explicit);
    run(learner, 200, List.of(100));
    learner.reconfigure(with(explicit, List.of(-100, 100, 500)));
    assertThat(
            run(Replay.copy(learner), 210, List.of()).stream()
                .flatMap(each -> each.alerts().stream()))
        .filteredOn(alert -> alert.kind() == Alert.Kind.UNSUPPORTED)
        .singleElement()
        .satisfies(alert -> assertThat(alert.message()).contains(at(100).toString(), "Reset"));
  }

  @Test
  void aSmallFieldUnlearnsAWindowInItsFieldModelToo() {
    TravellingWaves waves = new TravellingWaves(48, 0.02);
    Learner learner = new Learner(Settings.DEFAULTS.withHorizon(1));
    for (int row = 0; row < 700; row++) {
      if (row == 600) {
        assertThat(learner.diagnose().orElseThrow().weights()).containsKey("field");
        learner.reconfigure(with(learner.settings(), List.of(530)));
      }
      learner.accept(Replay.reading(new Time.Dated(at(row)), waves.noisy(row)));
    }
    assertThat(learner.model().orElseThrow().pairs()).isLessThan(100);
  }

  @Test
  void aWindowEndsTheAlertOfALimitAndLeavesAloneOneOfAnotherTime() {
    Learner learner = new Learner(LIMITED);
    run(learner, 105, List.of(100));
    List<Alert> open = learner.openAlerts();
    assertThat(open).extracting(Alert::kind).contains(Alert.Kind.LIMIT, Alert.Kind.SURPRISE);

    learner.reconfigure(with(LIMITED, List.of(-50)));
    assertThat(learner.openAlerts()).isEqualTo(open);

    learner.reconfigure(with(LIMITED, List.of(100)));
    assertThat(learner.openAlerts()).isEmpty();
  }
}
