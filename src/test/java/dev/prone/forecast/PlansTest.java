package dev.prone.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.time.PlanTable;
import dev.prone.format.ModelFormat;
import dev.prone.format.StateFormat;
import dev.prone.format.output.RecordFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Controls that come in records of their own. The load is twice the temperature, plus 10. */
class PlansTest {
  private static final Settings BY_TEMP = Settings.DEFAULTS.withControls(List.of("temp"));
  private static final int HOURS = 300;

  private final double[] temp = new Random(1).doubles(HOURS + 50, 10, 30).toArray();
  private Learner learner = new Learner(BY_TEMP);

  private static Time hour(double hour) {
    return Replay.at(Math.round(3600 * hour));
  }

  private Reading both(int hour) {
    return new Reading(hour(hour), List.of("load", "temp"), 10 + 2 * temp[hour], temp[hour]);
  }

  private Reading load(int hour) {
    return new Reading(hour(hour), List.of("load"), 10 + 2 * temp[hour]);
  }

  private static Reading control(double hour, double value) {
    return new Reading(hour(hour), List.of("temp"), value);
  }

  private void assertFollowsTheTemperature(Forecast forecast, int origin) {
    assertThat(forecast.time()).isEqualTo(hour(origin));
    for (int h = 0; h < 24; h++) {
      assertThat(forecast.values()[0][h]).isCloseTo(10 + 2 * temp[origin + 1 + h], within(0.01));
    }
  }

  @Test
  void recordsThatLieAheadAreThePlanAndLaterOnesReplaceThem() {
    IntStream.range(0, HOURS).forEach(k -> learner.accept(both(k)));
    Outcome last = null;
    for (int k = HOURS; k < HOURS + 30; k++) {
      assertThat(learner.accept(control(k, 0)).timing()).isEqualTo(Timing.PLAN);
      Outcome revised = learner.accept(control(k, temp[k]));
      last = revised.forecast() == null ? last : revised;
    }
    learner = StateFormat.read(StateFormat.write(learner));

    assertFollowsTheTemperature(last.forecast(), HOURS - 1);
    Outcome next = learner.accept(both(HOURS));
    assertThat(next.timing()).isEqualTo(Timing.NEW);
    assertFollowsTheTemperature(next.forecast(), HOURS);
  }

  @Test
  void aStreamMayHaveItsControlFromPlansAloneAndBeSentAgain() {
    IntStream.range(0, 24).forEach(k -> learner.accept(control(k, temp[k])));
    Forecast last = null;
    for (int k = 0; k < HOURS; k++) {
      learner.accept(control(k + 24, temp[k + 24]));
      last = learner.accept(load(k)).forecast();
    }

    assertFollowsTheTemperature(last, HOURS - 1);
    for (int k = HOURS - 20; k < HOURS; k++) {
      for (Reading again : List.of(load(k), control(k + 24, temp[k + 24]))) {
        assertThatThrownBy(() -> learner.accept(again))
            .isInstanceOfSatisfying(
                RejectedException.class,
                e -> assertThat(e.reason()).isEqualTo(RejectedException.Reason.DUPLICATE));
      }
      assertThat(learner.accept(control(k, 0)).alerts()).as("a revised past").isEmpty();
    }
    learner.accept(control(HOURS + 24, temp[HOURS + 24]));
    assertFollowsTheTemperature(learner.accept(load(HOURS)).forecast(), HOURS);
  }

  @Test
  void aPlanForAnotherNameIsRefusedWithTheLikelyOne() {
    learner.accept(both(0));

    assertThatThrownBy(() -> learner.accept(both(1).withPlan(Map.of("Temp", new double[] {1}))))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining("Did you mean 'temp'?");
    assertThat(learner.accept(both(1)).timing()).isEqualTo(Timing.NEW);
  }

  @ParameterizedTest
  @CsvSource({"0, tmp, Did you mean 'temp'?", "5, temp wind, 'wind'", "5, rain, Those are [temp]"})
  void aRecordThatLiesAheadWithNoOutputIsRefusedAndMovesNoClock(
      int ahead, String channels, String cure) {
    IntStream.range(0, 30).forEach(k -> learner.accept(both(k)));
    List<String> names = List.of(channels.split(" ", -1));
    assertThatThrownBy(
            () -> learner.accept(new Reading(hour(30 + ahead), names, new double[names.size()])))
        .hasMessageContaining(cure);
    assertThat(learner.accept(both(30)).timing()).isEqualTo(Timing.NEW);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlanOrAForecastThatLeavesTheLearnedRangeIsMarked(boolean explicit) {
    learner = new Learner(explicit ? BY_TEMP.withTrial(Explicit.LINEAR.trial()) : BY_TEMP);
    IntStream.range(0, HOURS).forEach(k -> learner.accept(both(k)));
    Reading usual = both(HOURS).withPlan(Map.of("temp", new double[] {15, 25}));
    Reading hot = both(HOURS + 1).withPlan(Map.of("temp", new double[] {15, 45}));
    assertThat(learner.accept(usual).forecast().extrapolated()).isEmpty();
    assertThat(learner.accept(hot).forecast().extrapolated()).containsExactly("load", "temp");
    Model saved = ModelFormat.read(ModelFormat.write("s", learner.model().orElseThrow()));
    List<Reading> recent = IntStream.rangeClosed(HOURS - 10, HOURS).mapToObj(this::both).toList();
    assertThat(
            saved
                .forecast(Stream.concat(recent.stream(), Stream.of(hot)).toList(), 2)
                .extrapolated())
        .containsExactly("load", "temp");
  }

  @Test
  void samplesAreJoinedByLinesAndAScheduleIsHeld() {
    assertThat(planOf(0, 10, 3, 16, 6, 13)).containsExactly(12, 14, 16, 15, 14, 13, Double.NaN);
    assertThat(planOf(1, 1, 2, 0, 6, 1)).containsExactly(1, 0, 0, 0, 0, 1, Double.NaN);
  }

  private static double[] planOf(double... hoursAndValues) {
    PlanTable table = new PlanTable();
    for (int i = 0; i < hoursAndValues.length; i += 2) {
      Reading record = control(hoursAndValues[i], hoursAndValues[i + 1]);
      table.put(record, record.time(), List.of("temp"));
    }
    return table.plan(hour(0).value(), 3600, 7).get("temp");
  }

  @Test
  void aPlanThatComesRightAfterARestoreGivesTheSameForecast() {
    Learner going = new Learner(Settings.DEFAULTS.withHorizon(6).withControls(List.of("u")));
    for (int k = 0; k < 80; k++) {
      Reading plan = new Reading(Traffic.at(300 * (k + 4)), List.of("u"), Math.sin((k + 4) / 3.0));
      Forecast restored = Replay.copy(going).accept(plan).forecast();
      Forecast original = going.accept(plan).forecast();
      if (k > 4) {
        assertThat(RecordFormat.forecast("", restored))
            .isEqualTo(RecordFormat.forecast("", original));
      }
      going.accept(
          new Reading(Traffic.at(300 * k), List.of("y"), Math.sin(k / 3.0) + Traffic.noise(k)));
    }
  }
}
