package dev.prone.forecast;

import static dev.prone.forecast.Traffic.STEP;
import static dev.prone.forecast.Traffic.noise;
import static dev.prone.forecast.Traffic.temperatures;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.time.SenderClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Readings that come twice or are misdated, and clocks that really were set. */
class WrongClocksTest {
  private static final double DAY = 86_400;
  private static final double TO_1970 = (double) -Sensor.MONDAY.getEpochSecond();
  private static final Traffic MATURE = new Traffic().send(temperatures(-600, 0));

  private static List<Reading> moved(List<Reading> readings, double seconds) {
    return readings.stream()
        .map(
            each ->
                new Reading(
                    Traffic.at(Traffic.seconds(each) + seconds), each.channels(), each.values()))
        .toList();
  }

  private static void assertKnown(Traffic traffic, List<Reading> again) {
    Traffic repeated = traffic.fork().send(again).assertRecovers();

    assertThat(repeated.fates).containsOnly("duplicate");
    assertThat(repeated.learner.accepted()).isEqualTo(traffic.learner.accepted());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40, 400, 600})
  void aBatchOfAnySizeIsKnownWhenItComesAgain(int size) {
    assertKnown(MATURE, temperatures(-size, 0));
  }

  @Test
  void readingsAreKnownAfterTheyHaveBecomeMeansAndWhateverTheirJitter() {
    Random random = new Random(1);
    List<Reading> readings =
        IntStream.range(0, 5000)
            .filter(k -> k % 701 > 20)
            .mapToObj(
                k ->
                    new Reading(
                        Traffic.at(60 * k + 6 * random.nextDouble()), List.of("x"), noise(k)))
            .toList();
    Learner learner = new Learner(Settings.DEFAULTS.withHorizon(1));
    readings.forEach(learner::accept);

    assertKnown(new Traffic(learner), readings);
    assertKnown(new Traffic(learner), readings.subList(1234, 3000));
  }

  @Test
  void aMistypedYearAmongDailyReadingsMovesNoForecast() {
    Learner learner = new Learner(Settings.DEFAULTS);
    for (int day = 0; day < 100; day++) {
      Time time = Traffic.at(DAY * (day == 70 ? day + 365 : day));

      Outcome outcome = learner.accept(new Reading(time, List.of("x"), noise(day)));

      assertThat(outcome.timing()).isEqualTo(day == 70 ? Timing.HELD : Timing.NEW);
    }
  }

  @Test
  void anExportWithFewerDigitsIsKnown() {
    assertKnown(
        MATURE,
        temperatures(-600, 0).stream()
            .map(
                each ->
                    new Reading(
                        each.time(), each.channels(), Math.rint(10 * each.values()[0]) / 10))
            .toList());
  }

  @Test
  void readingsOfAnUnevenSenderAndOfSeveralTrajectoriesAreKnown() {
    Random random = new Random(2);
    List<Reading> readings = new ArrayList<>();
    double time = 0;
    for (int k = 0; k < 450; k++) {
      time = k % 150 == 0 ? 0 : time + 10 + 170 * random.nextDouble();
      readings.add(
          new Reading(Traffic.at(time), List.of("x"), noise(k)).inTrajectory("run " + k / 150));
    }
    Traffic traffic = new Traffic().send(readings);

    assertThat(traffic.fates).containsOnly("new");
    assertKnown(traffic, readings);
  }

  @Test
  void aFileWhoseClockRepeatsAnHourIsKnown() {
    List<Reading> file = new ArrayList<>(temperatures(0, 100));
    file.addAll(moved(temperatures(100, 200), -3600));
    Traffic traffic = new Traffic().send(file);

    assertThat(traffic.alerts).extracting(Alert::kind).containsOnlyOnce(Alert.Kind.CLOCK);
    assertThat(traffic.alerts).anyMatch(alert -> alert.message().contains("by about 1 h,"));
    assertKnown(traffic, file);
  }

  @ParameterizedTest
  @CsvSource({
    "3, 5, 3800",
    "60, 5, 3800",
    "60, 25, 3800",
    "60, 5, 30",
    "60, 1, -20332",
    "60, 10, -9000",
    "0, 1, -20332",
    "0, 5, 3800"
  })
  void aFewMisdatedReadingsHaveNoEffectOnTheOthers(int after, int count, double daysOff) {
    Traffic traffic =
        new Traffic()
            .send(temperatures(0, after))
            .send(moved(temperatures(1000, 1000 + count), daysOff * DAY))
            .send(temperatures(after, 100));
    List<String> undisturbed = new Traffic().send(temperatures(0, 100)).published();

    // Misdated readings that come first are followed until the others outnumber them.
    assertThat(traffic.published())
        .endsWith(undisturbed.subList(after > 0 ? 0 : count, 100).toArray(String[]::new));
    assertThat(traffic.forecasts).hasSize(100);
    assertThat(traffic.alerts).isEmpty();
    traffic.assertRecovers();
  }

  @Test
  void readingsAfterALongOutageAreAllLearnedOnceTheyBearEachOtherOut() {
    int weeks = (int) (14 * DAY / STEP);
    Traffic traffic = MATURE.fork().send(temperatures(weeks, weeks + 10));

    assertThat(traffic.count("held")).isEqualTo(5);
    assertThat(traffic.learner.model().orElseThrow().pairs()).isEqualTo(599 + 9);
    traffic.assertForecastsNeverMovedBack();
  }

  @Test
  void aHeldReadingIsLearnedWhenTheBufferBeforeItHasCome() {
    Traffic traffic = new Traffic(new Learner(Settings.DEFAULTS.withHorizon(1)));
    traffic.send(temperatures(0, 20)).send(temperatures(2100, 2102));
    temperatures(20, 2100).forEach(traffic.learner::accept);
    traffic.send(temperatures(2102, 2103));

    assertThat(traffic.count("held")).isEqualTo(2);
    assertThat(traffic.learner.model().orElseThrow().pairs()).isEqualTo(2102);
  }

  @ParameterizedTest
  @CsvSource({"3000, 6", "3017, 3", "21000, 20", "153017, 3", "153000, 60", "1756684800, 11"})
  void aClockThatWasSetBackBeginsATrajectoryWithAnAlert(double by, int mostWithoutForecast) {
    Traffic traffic = MATURE.fork().send(moved(temperatures(0, 80), -by)).assertRecovers();

    assertThat(traffic.alerts).extracting(Alert::kind).containsOnlyOnce(Alert.Kind.CLOCK);
    assertThat(traffic.forecasts.size()).isGreaterThanOrEqualTo(80 - mostWithoutForecast);
    assertThat(Sensor.seconds(traffic.last())).isEqualTo(79 * STEP - by);
    assertThat(traffic.last().step()).isEqualTo(STEP);
    assertThat(traffic.learner.model().orElseThrow().pairs()).isBetween(599L + 77, 599L + 79);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3000, 3017, 153_000, 200_000, 9e6})
  void aLiveClockThatWasSetBackIsFoundByItsPaceThoughItsValuesAreNoise(double by) {
    List<Reading> noise =
        IntStream.range(0, 700)
            .mapToObj(k -> new Reading(Traffic.at(k * STEP), List.of("x"), noise(k)))
            .toList();
    Traffic traffic =
        new Traffic().sendLive(noise.subList(0, 600)).sendLive(moved(noise.subList(600, 700), -by));
    assertThat(traffic.alerts).extracting(Alert::kind).containsOnlyOnce(Alert.Kind.CLOCK);
    assertThat(traffic.assertRecovers().forecasts).hasSize(697);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3600, DAY, 5 * DAY})
  void aLiveReadingThatIsDatedAheadHasNoEffectOnTheOthers(double by) {
    Traffic traffic = MATURE.fork().sendLive(temperatures(0, 5));
    traffic.sendLive(moved(temperatures(5, 6), by)).sendLive(temperatures(6, 16));
    assertThat(traffic.assertForecastsNeverMovedBack().published())
        .isEqualTo(MATURE.fork().send(temperatures(0, 5)).send(temperatures(6, 16)).published());
  }

  @ParameterizedTest
  @CsvSource({"3600, false", "86417, false", "432000, false", "3600, true", "86400, true"})
  void oneReadingThatIsDatedAheadCostsFiveForecastsAndLeavesNoTrace(double by, boolean explicit) {
    Traffic begun =
        explicit ? new Traffic(new Learner(Explicit.LINEAR)).send(temperatures(-50, 0)) : MATURE;
    Traffic traffic = begun.fork().send(moved(temperatures(0, 1), by)).send(temperatures(1, 4));
    traffic = traffic.assertRecovers().fork().send(temperatures(4, 11)).assertRecovers();
    List<String> undisturbed = begun.fork().send(temperatures(1, 11)).published();
    assertThat(traffic.published()).isEqualTo(undisturbed.subList(5, 10));
  }

  @Test
  void aFirstReadingThatIsDatedAheadCostsFiveForecasts() {
    Traffic traffic = new Traffic().send(moved(temperatures(0, 1), DAY)).send(temperatures(1, 50));
    assertThat(traffic.assertRecovers().forecasts).hasSize(1 + 49 - 5);
  }

  @Test
  void aReadingThatWasOutvotedIsNotTheOriginWhenTheInputEnds() {
    Traffic traffic = MATURE.fork().send(moved(temperatures(0, 1), DAY)).send(temperatures(1, 7));
    assertThat(traffic.learner.endOfInput()).isEmpty();
  }

  @Test
  void aLoneReadingAfterAnOutageIsLearnedInItsTurnIfItsBufferFollows() {
    Traffic traffic = MATURE.fork().send(temperatures(50, 51)).send(temperatures(0, 50));
    traffic.send(temperatures(51, 52)).assertRecovers();
    assertThat(traffic.last().values())
        .isDeepEqualTo(MATURE.fork().send(temperatures(0, 52)).last().values());
    assertThat(traffic.learner.accepted(Timing.HELD)).isZero();
  }

  @Test
  void aBacklogWhosePartsEachMeetOnePhaseOfACycleIsNoClockThatWasSetBack() {
    Traffic traffic = new Traffic(new Learner(Settings.DEFAULTS.withHorizon(1)));
    for (int part = 0; part < 3; part++) {
      for (int k = part; k < 600; k += 24) {
        traffic.send(
            new Reading(
                Traffic.at(k * STEP), List.of("x"), Math.sin(Math.PI * k / 12) + noise(k) / 10));
      }
    }
    assertThat(traffic.assertForecastsNeverMovedBack().fates).containsOnly("new", "older");
  }

  @ParameterizedTest
  @CsvSource({"7, 1000", "-41, 1000", "130, 12", "3017, 12"})
  void aClockThatWasSetBackToWhereItsStreamBeganIsFoundThere(double earlier, int oneMissingIn) {
    Random random = new Random(1);
    Predicate<Reading> arrives = reading -> random.nextInt(oneMissingIn) > 0;
    Traffic traffic =
        new Traffic().send(temperatures(-200, 0).stream().filter(arrives).toList()).fork();
    traffic.send(
        moved(temperatures(0, 80), -200 * STEP - earlier).stream().filter(arrives).toList());
    assertThat(traffic.alerts).extracting(Alert::kind).containsOnlyOnce(Alert.Kind.CLOCK);
    assertThat(traffic.assertRecovers().fates.size() - traffic.forecasts.size())
        .isLessThanOrEqualTo(5 + (int) (earlier / STEP));
  }

  @Test
  void aLiveClockThatWasAheadForAWhileIsFollowedThereAndBack() {
    Traffic traffic = MATURE.fork().sendLive(temperatures(0, 5));
    traffic
        .sendLive(moved(temperatures(5, 10), DAY))
        .sendLive(temperatures(10, 60))
        .assertRecovers();
    assertThat(traffic.forecasts).hasSize(60 - 1 - 3);
    assertThat(Sensor.seconds(traffic.last())).isEqualTo(59 * STEP);
    assertThat(traffic.rms("temp", 5, Traffic::temperature)).isLessThan(5 * Traffic.NOISE);
  }

  @Test
  void aLiveSenderThatLagsIsNoClockThatWasSetBackWhenTheOtherStops() {
    Traffic traffic = new Traffic();
    for (int k = 0; k < 120; k++) {
      traffic.send(temperatures(k, k < 100 ? k + 1 : k));
      traffic.sendLive(List.of(new Reading(Traffic.at((k - 10) * STEP), List.of("x"), noise(k))));
    }
    assertThat(traffic.assertForecastsNeverMovedBack().fates).containsOnly("new", "older");
  }

  @Test
  void aFirstReadingWithTheWrongYearIsHeldOnceSixHaveFollowed() {
    Traffic traffic =
        new Traffic().send(moved(temperatures(0, 1), 365 * DAY)).send(temperatures(1, 100));
    List<String> undisturbed = new Traffic().send(temperatures(1, 100)).published();
    assertThat(traffic.assertRecovers().forecasts).hasSize(1 + 99 - 5);
    assertThat(traffic.published()).endsWith(undisturbed.get(98));
    assertThat(traffic.learner.accepted(Timing.HELD)).isOne();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 150, 300})
  void readingsOnBothSidesOfASetBackAreKnownBeforeTheClockHasCaughtUp(int from) {
    List<Reading> sent = new ArrayList<>(temperatures(0, 300));
    sent.addAll(moved(temperatures(300, 350), -130 * STEP));
    Traffic traffic = new Traffic().send(sent);
    assertKnown(traffic, sent.subList(from, sent.size()));
    traffic.send(sent.subList(from, sent.size())).send(moved(temperatures(350, 400), -130 * STEP));
    assertThat(traffic.fates.subList(traffic.fates.size() - 50, traffic.fates.size()))
        .containsOnly("new");
  }

  @Test
  void aRecalibratedExportIsNoClockThatWasSetBack() {
    Traffic traffic = MATURE.fork();
    for (Reading each : temperatures(-700, -100)) {
      traffic.send(
          new Reading(each.time(), each.channels(), each.values()[0] + 2), SenderClock.RECORDED);
    }
    traffic.send(temperatures(0, 1)).assertForecastsNeverMovedBack();
    assertThat(List.of(traffic.count("older"), traffic.count("duplicate")))
        .containsExactly(100, 500);
  }

  @Test
  void aClockWithJitterIsFoundToBeSetBackByItsValues() {
    Random random = new Random(3);
    Traffic traffic = new Traffic();
    for (int k = 0; k < 400; k++) {
      double time = 60 * (k < 300 ? k : k - 60) + 10 * random.nextDouble();
      traffic.send(new Reading(Traffic.at(time), List.of("x"), 0.05 * k + noise(k)));
    }

    assertThat(traffic.alerts).extracting(Alert::kind).containsOnlyOnce(Alert.Kind.CLOCK);
    assertThat(traffic.forecasts.size()).isGreaterThan(365);
    traffic.assertRecovers();
  }

  /** Noise, each reading up to so many steps late, on a clock that is behind by so many. */
  private static List<Reading> jittered(int from, int to, double jitter, double behind) {
    Random random = new Random(from);
    return IntStream.range(from, to)
        .mapToObj(
            k ->
                new Reading(
                    Traffic.at(STEP * (k - behind + jitter * random.nextDouble())),
                    List.of("x"),
                    noise(k)))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"0.003, 20", "0.1, 20", "0.1, 7.5", "0.4, 33.3"})
  void aClockWithJitterThatWasSetBackToBeforeItsStreamIsFoundWhereThatBegan(
      double jitter, double earlier) {
    Traffic traffic = new Traffic().send(jittered(0, 600, jitter, 0)).fork();
    traffic.send(jittered(600, 700, jitter, 600 + earlier)).assertRecovers();

    assertThat(traffic.alerts).extracting(Alert::kind).containsOnlyOnce(Alert.Kind.CLOCK);
    assertThat(traffic.forecasts.size()).isGreaterThanOrEqualTo(95 - (int) earlier);
  }

  private static List<Reading> smooth(
      String channel, double from, double apart, int count, double jitter) {
    Random random = new Random(count);
    return IntStream.range(0, count)
        .mapToDouble(k -> from + k * apart + jitter * random.nextDouble())
        .mapToObj(
            time ->
                new Reading(
                    Traffic.at(time),
                    List.of(channel),
                    20 + 5 * Math.sin(time / 3000) + 0.2 * random.nextGaussian()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"10, 2", "30, 2", "40, 2", "50, 2", "90, 2", "10, 0", "40, 0", "50, 0"})
  void anExportAtAnotherPaceIsNoClockThatWasSetBack(double apart, double jitter) {
    Traffic traffic = new Traffic().send(smooth("x", 0, 60, 300, jitter)).fork();
    traffic.send(smooth("x", 16_215, apart, 15, jitter));

    assertThat(traffic.fates).containsOnly("older");
    traffic.send(smooth("x", 18_000, 60, 5, jitter)).assertForecastsNeverMovedBack();
    assertThat(traffic.forecasts).hasSize(5);
  }

  @Test
  void aSecondSenderThatLagsOffTheBeatIsNoClockThatWasSetBack() {
    Traffic traffic = new Traffic().send(smooth("x", 0, 60, 300, 0)).fork();
    traffic.send(smooth("y", 17_407, 60, 8, 0));

    assertThat(traffic.fates).containsOnly("older");
    assertThat(traffic.alerts).isEmpty();
  }

  @Test
  void aClockWithJitterThatWasSetBackWithinItsStreamIsFollowedThoughItsValuesAreNoise() {
    Traffic traffic = new Traffic().send(jittered(0, 600, 0.1, 0)).fork();
    traffic.send(jittered(600, 750, 0.1, 200.4)).assertRecovers();

    assertThat(traffic.alerts).extracting(Alert::kind).containsOnlyOnce(Alert.Kind.CLOCK);
    assertThat(traffic.learner.model().orElseThrow().pairs()).isBetween(599L + 148, 599L + 149);
  }

  @Test
  void anExportWithRoundedTimesOrAFinerStepIsNoClockThatWasSetBack() {
    List<Reading> all = jittered(0, 600, 0.1, 0);
    List<Reading> rounded =
        all.stream()
            .map(
                each ->
                    new Reading(
                        Traffic.at(10 * Math.rint(Traffic.seconds(each) / 10)),
                        each.channels(),
                        each.values()))
            .toList();
    List<Reading> coarse = IntStream.range(20, 120).mapToObj(k -> all.get(5 * k)).toList();

    new Traffic()
        .send(all.subList(40, 600))
        .send(rounded.subList(0, 590))
        .assertForecastsNeverMovedBack();
    new Traffic().send(coarse).send(all).assertForecastsNeverMovedBack();
  }

  @Test
  void readingsThatAreAveragedAreKnownThoughTheirNeighboursDiffer() {
    List<Reading> readings = temperatures(0, 900);

    assertKnown(
        new Traffic(new Learner(Settings.DEFAULTS.withStep(20 * STEP))).send(readings), readings);
  }

  @Test
  void aClockThatWasUnsetForAWhileCostsNoHistory() {
    Traffic traffic =
        MATURE.fork().send(moved(temperatures(0, 40), TO_1970)).send(temperatures(40, 150));

    assertThat(traffic.fates).containsOnly("new", "held");
    assertThat(traffic.rms("temp", 5, Traffic::temperature)).isLessThan(3 * Traffic.NOISE);
  }

  @Test
  void aStreamWithATrialRejectsAnOlderExportAndStaysWhereItIs() {
    Traffic traffic = new Traffic(new Learner(Explicit.LINEAR)).send(temperatures(100, 150));
    traffic.send(temperatures(0, 150)).send(temperatures(150, 151));

    assertThat(
            Arrays.asList(traffic.count("new"), traffic.count("late"), traffic.count("duplicate")))
        .containsExactly(51, 100, 50);
    traffic.assertForecastsNeverMovedBack();
  }
}
