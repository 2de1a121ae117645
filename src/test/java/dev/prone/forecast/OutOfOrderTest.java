package dev.prone.forecast;

import static dev.prone.forecast.Traffic.STEP;
import static dev.prone.forecast.Traffic.noise;
import static dev.prone.forecast.Traffic.temperature;
import static dev.prone.forecast.Traffic.temperatures;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Readings that come in any order are each learned once, in their place. */
class OutOfOrderTest {
  /** Past the age at which it could be learned again from its first reading. */
  private static final Traffic MATURE = new Traffic().send(temperatures(-600, 0));

  private static final Traffic YOUNG_IN_ORDER = new Traffic().send(temperatures(0, 260));
  private static final Traffic MATURE_IN_ORDER = MATURE.fork().send(temperatures(0, 260));

  static Stream<Named<UnaryOperator<List<Reading>>>> disorders() {
    return Stream.of(
        Named.of("all neighbours swapped", readings -> swapped(readings, 1)),
        Named.of("some neighbours swapped", readings -> swapped(readings, 5)),
        Named.of("a buffer among live readings", OutOfOrderTest::buffered),
        Named.of("3 partitions at random", readings -> partitioned(readings, 3, true)),
        Named.of("48 partitions at random", readings -> partitioned(readings, 48, true)),
        Named.of("24 partitions in turn", readings -> partitioned(readings, 24, false)),
        Named.of("newest first", readings -> by(readings, i -> -i)));
  }

  private static List<Reading> by(List<Reading> readings, IntToDoubleFunction rank) {
    double[] ranks = IntStream.range(0, readings.size()).mapToDouble(rank).toArray();
    return IntStream.range(0, ranks.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> ranks[i]))
        .map(readings::get)
        .toList();
  }

  private static List<Reading> swapped(List<Reading> readings, int oneIn) {
    Random random = new Random(1);
    List<Reading> swapped = new ArrayList<>(readings);
    for (int i = 0; i + 1 < swapped.size(); i += 2) {
      Collections.swap(swapped, i, random.nextInt(oneIn) == 0 ? i + 1 : i);
    }
    return swapped;
  }

  /** An outage from 50 until 210, of which four readings come after each live one. */
  private static List<Reading> buffered(List<Reading> readings) {
    return by(readings, i -> i >= 50 && i < 210 ? 210.1 + (i - 50) / 4.0 : i);
  }

  private static List<Reading> partitioned(List<Reading> readings, int parts, boolean atRandom) {
    Random random = new Random(2);
    return by(readings, i -> atRandom ? random.nextInt(parts) : i % parts);
  }

  private static void assertAllLearned(Traffic traffic, Traffic inOrder, double within) {
    assertThat(traffic.fates).containsOnly("new", "older");
    assertThat(traffic.forecasts).hasSize(traffic.count("new"));
    assertThat(traffic.last().step()).isEqualTo(STEP);
    assertThat(traffic.rms("temp", 10, Traffic::temperature))
        .isLessThan(within * inOrder.rms("temp", 10, Traffic::temperature));
    traffic.assertForecastsNeverMovedBack();
  }

  @ParameterizedTest
  @MethodSource("disorders")
  void aStreamThatBeginsInDisorderLearnsAll(UnaryOperator<List<Reading>> disorder) {
    Traffic traffic =
        new Traffic().send(disorder.apply(temperatures(0, 250))).send(temperatures(250, 260));

    assertAllLearned(traffic, YOUNG_IN_ORDER, 1.5);
  }

  @ParameterizedTest
  @MethodSource("disorders")
  void aMatureStreamLearnsAllAndKeepsItsStep(UnaryOperator<List<Reading>> disorder) {
    Traffic traffic =
        MATURE.fork().send(disorder.apply(temperatures(0, 250))).send(temperatures(250, 260));

    assertAllLearned(traffic, MATURE_IN_ORDER, 1.25);
    assertThat(traffic.forecasts).extracting(Forecast::step).containsOnly((double) STEP);
  }

  /** Its first part cannot be told from a slower rate. */
  @Test
  void theStepComesBackWithTheSecondPartOfABacklogThatWasDealtOutInTurn() {
    List<Reading> backlog = partitioned(temperatures(0, 250), 5, false);
    Traffic traffic = MATURE.fork().send(backlog.subList(0, 50));
    assertThat(traffic.learner.step()).isEqualTo(5 * STEP);
    assertThat(traffic.send(backlog.get(50)).learner.step()).isEqualTo(STEP);

    traffic.send(backlog.subList(51, 250)).send(temperatures(250, 260));
    assertThat(traffic.fates).containsOnly("new", "older");
    assertThat(traffic.rms("temp", 10, Traffic::temperature)).isLessThan(2 * Traffic.NOISE);
    traffic.assertForecastsNeverMovedBack();
  }

  @Test
  void olderReadingsGiveAYoungStreamTheVeryForecastThatTheyWouldHaveIfTheyHadComeFirst() {
    Traffic traffic =
        new Traffic()
            .send(temperatures(254, 259))
            .send(temperatures(0, 254))
            .send(temperatures(259, 260));

    assertThat(traffic.forecasts).hasSize(6);
    assertThat(traffic.last().values()).isDeepEqualTo(YOUNG_IN_ORDER.last().values());
    assertThat(traffic.last().upper()).isDeepEqualTo(YOUNG_IN_ORDER.last().upper());
    assertThat(traffic.learner.accepted(Timing.OLDER)).isEqualTo(254);
  }

  /** In quarter hours, the day off comes at step 530. */
  private static double weekly(double seconds) {
    return Math.floorMod(Math.round(seconds / 900) - 530, 672) < 96 ? 5 : 8;
  }

  private static List<Reading> weekly(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            k -> new Reading(Traffic.at(k * 900), List.of("load"), weekly(k * 900) + noise(k)))
        .toList();
  }

  @Test
  void anOlderExportInEitherOrderFillsTheHistoryOfAMatureStream() {
    Traffic live = new Traffic().send(weekly(10, 525));
    List<Reading> export = weekly(-1400, 10);
    List<Reading> next = weekly(525, 526);
    double without = live.fork().send(next).rms("load", 1, OutOfOrderTest::weekly);
    double first = new Traffic().send(weekly(-1400, 526)).rms("load", 1, OutOfOrderTest::weekly);

    assertThat(first).isLessThan(without / 2);
    for (List<Reading> order : List.of(export, by(export, i -> -i))) {
      Traffic filled = live.fork().send(order).send(next).assertForecastsNeverMovedBack();
      assertThat(filled.count("older")).isEqualTo(1410);
      assertThat(filled.rms("load", 1, OutOfOrderTest::weekly)).isLessThan(1.5 * first);
      assertThat(filled.fork().send(order).fates).containsOnly("duplicate");
    }
  }

  private static double humidity(double seconds) {
    return 60 - 2 * temperature(seconds + 10 * STEP);
  }

  private static final Traffic TOGETHER = together();

  private static Traffic together() {
    Traffic traffic = new Traffic();
    for (int k = 0; k < 300; k++) {
      double[] values = {temperature(k * STEP) + noise(k), humidity(k * STEP) + noise(-1 - k)};
      traffic.send(new Reading(Traffic.at(k * STEP), List.of("temp", "humidity"), values));
    }
    return traffic;
  }

  private static Traffic apart(int secondsBehind) {
    Traffic traffic = new Traffic();
    for (int k = 0; k < 300; k++) {
      double time = k * STEP - secondsBehind;
      traffic.send(temperatures(k, k + 1));
      traffic.send(
          new Reading(Traffic.at(time), List.of("humidity"), humidity(time) + noise(-1 - k)));
    }
    return traffic;
  }

  /** Its forecast reaches from 31 to 55 steps past its last value, which would miss by 7. */
  @Test
  void aSenderThatIsFarBehindIsStillForecastForThePresent() {
    assertThat(apart(30 * STEP).rms("humidity", 40, OutOfOrderTest::humidity)).isLessThan(0.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, STEP, 3 * STEP})
  void channelsThatComeAsRecordsOfTheirOwnAreBothLearned(int secondsBehind) {
    Traffic traffic = apart(secondsBehind);

    assertThat(traffic.count(secondsBehind == 0 ? "new" : "older"))
        .isEqualTo(secondsBehind == 0 ? 600 : 300);
    assertThat(traffic.last().step()).isEqualTo(STEP);
    assertThat(traffic.rms("temp", 40, Traffic::temperature))
        .isLessThan(1.5 * TOGETHER.rms("temp", 20, Traffic::temperature));
    assertThat(traffic.rms("humidity", 40, OutOfOrderTest::humidity))
        .isLessThan(1.5 * TOGETHER.rms("humidity", 20, OutOfOrderTest::humidity));
    traffic.assertForecastsNeverMovedBack();
  }

  @Test
  void theBufferOfOneOfTwoSendersFillsItsHistory() {
    List<Reading> all = new ArrayList<>();
    for (int k = 0; k < 710; k++) {
      all.addAll(temperatures(k, k + 1));
      all.add(
          new Reading(
              Traffic.at(k * STEP), List.of("humidity"), humidity(k * STEP) + noise(-1 - k)));
    }
    Traffic traffic =
        new Traffic().send(by(all, i -> i % 2 == 1 && i > 1200 && i < 1400 ? 1399 + i / 1e4 : i));

    assertThat(traffic.fates).containsOnly("new", "older");
    assertThat(traffic.rms("humidity", 10, OutOfOrderTest::humidity)).isLessThan(2 * Traffic.NOISE);
    traffic.assertForecastsNeverMovedBack();
  }

  @Test
  void aSecondFileAddsItsChannelToTimesThatAreKnown() {
    Traffic traffic = MATURE.fork();
    for (int k = -600; k < 0; k++) {
      traffic.send(
          new Reading(Traffic.at(k * STEP), List.of("humidity"), humidity(k * STEP) + noise(k)));
    }
    traffic.send(
        new Reading(Traffic.at(0), List.of("temp", "humidity"), temperature(0), humidity(0)));

    assertThat(traffic.fates).containsOnly("older", "new");
    assertThat(traffic.rms("humidity", 1, OutOfOrderTest::humidity)).isLessThan(2 * Traffic.NOISE);
    traffic.assertForecastsNeverMovedBack();
  }

  @Test
  void errorCodesAmongOlderReadingsStayOutOfTheHistory() {
    List<Reading> buffer = new ArrayList<>(temperatures(0, 250));
    for (int k = 100; k < 250; k += 9) {
      buffer.set(k, new Reading(buffer.get(k).time(), List.of("temp"), k % 2 == 0 ? -999 : 6553.5));
    }
    Traffic traffic =
        MATURE.fork().send(temperatures(250, 252)).send(buffer).send(temperatures(252, 260));

    assertAllLearned(traffic, MATURE_IN_ORDER, 1.5);
  }

  @Test
  void aCountersBufferMayHoldAReset() {
    double[] total = new double[1000];
    for (int k = 1; k < total.length; k++) {
      total[k] = (k == 850 ? 0 : total[k - 1]) + temperature(k * STEP) + noise(k);
    }
    List<Reading> all =
        IntStream.range(0, total.length)
            .mapToObj(k -> new Reading(Traffic.at(k * STEP), List.of("total"), total[k]))
            .toList();
    Traffic traffic =
        new Traffic()
            .send(all.subList(0, 700))
            .send(all.subList(960, 962))
            .send(all.subList(700, 960))
            .send(all.subList(962, 970));

    assertThat(traffic.fates).containsOnly("new", "older");
    // In 24 steps it counts about 500, and a mean rise would be wrong by up to 25.
    assertThat(traffic.rms("total", 5, seconds -> total[(int) (seconds / STEP)])).isLessThan(3);
    traffic.assertForecastsNeverMovedBack();
  }

  @Test
  void forecastEveryCountsOnlyTheReadingsThatHaveAForecast() {
    Traffic traffic = new Traffic(new Learner(Settings.DEFAULTS.withForecastEvery(2)));

    assertThat(traffic.send(swapped(temperatures(0, 40), 1)).forecasts).hasSize(10);
  }

  @Test
  void aFullStreamGivesThePlaceOfASilentChannelToALiveOne() {
    Traffic traffic = new Traffic(new Learner(Settings.DEFAULTS.withHorizon(1)));
    List<String> full = IntStream.range(0, 1024).mapToObj(c -> "pod" + c).toList();
    traffic.learner.accept(new Reading(Traffic.at(0), full, new double[1024]));
    for (int k = 1; k < 130; k++) {
      traffic.learner.accept(
          new Reading(Traffic.at(k * STEP), List.of("pod7", "new"), noise(k), k));
    }
    Reading last = new Reading(Traffic.at(130 * STEP), List.of("pod7", "new"), 0, 130);
    Forecast forecast = Replay.copy(traffic.learner).accept(last).forecast();

    assertThat(forecast.channels()).hasSize(1024).contains("pod7", "new");
    assertThat(forecast.values()[forecast.channels().indexOf("new")][0]).isBetween(130.5, 131.5);
  }

  @Test
  void twoCorrectionsBeforeTheReadingsOfAGapAreNoClockThatWasSetBack() {
    Learner learner = new Learner(Settings.DEFAULTS);
    IntFunction<Time> at = hour -> new Time.Dated(Sensor.MONDAY.plusSeconds(3600L * hour));
    IntStream.range(0, 510)
        .filter(hour -> hour < 20 || (hour >= 25 && hour < 30) || hour >= 500)
        .forEach(hour -> learner.accept(Replay.reading(at.apply(hour), hour % 5)));

    for (int hour : List.of(18, 19)) {
      assertThatThrownBy(() -> learner.accept(Replay.reading(at.apply(hour), 9)))
          .isInstanceOf(RejectedException.class);
    }
    assertThat(
            IntStream.range(20, 25)
                .mapToObj(hour -> learner.accept(Replay.reading(at.apply(hour), 9)).timing()))
        .containsOnly(Timing.OLDER);
  }
}
