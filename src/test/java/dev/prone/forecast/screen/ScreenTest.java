package dev.prone.forecast.screen;

import static dev.prone.forecast.screen.Verdict.BAD;
import static dev.prone.forecast.screen.Verdict.CHANGED;
import static dev.prone.forecast.screen.Verdict.UNDECIDED;
import static dev.prone.forecast.screen.Verdict.USUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.history.History;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScreenTest {
  private final Screen screen = new Screen();
  private final History history = new History();

  private static double wave(long step) {
    return 50 + 10 * Math.sin(0.4 * step);
  }

  private Verdict judge(double value) {
    double expected = wave(history.count());
    Verdict verdict = screen.judge(value, expected, Screen.Role.FREE, history);
    boolean believed = verdict != BAD && verdict != UNDECIDED;
    history.add(screen.scale().scaled(believed ? value : expected), believed);
    return verdict;
  }

  private List<Verdict> judge(double... values) {
    return Arrays.stream(values).mapToObj(this::judge).toList();
  }

  @BeforeEach
  void goOnAsUsual() {
    for (int k = 0; k < 100; k++) {
      assertThat(judge(wave(history.count()))).isEqualTo(USUAL);
    }
  }

  @Test
  void aLoneValueThatComesAgainIsAnErrorCodeAndIsNeverLearned() {
    assertThat(judge(9999, 50)).containsExactly(BAD, USUAL);
    assertThat(IntStream.range(0, 23).mapToObj(k -> judge(9999))).containsOnly(BAD);
    assertThat(IntStream.range(0, 200).mapToObj(k -> judge(9999))).containsOnly(UNDECIDED);
  }

  @Test
  void aSentinelFromAPositiveChannelIsBadFromTheFirst() {
    assertThat(judge(-200, -200, -200, -200, 50, -200))
        .containsExactly(BAD, BAD, BAD, BAD, USUAL, BAD);
  }

  @ParameterizedTest
  @CsvSource({"250, true", "-18, false", "0, true"})
  void aPlausibleValueThatLastsIsLearnedThoughItOnceCameAlone(double value, boolean cameAlone) {
    judge(cameAlone ? value : 50, 50);
    assertThat(IntStream.range(0, 26).mapToObj(k -> judge(value)))
        .contains(CHANGED)
        .endsWith(USUAL);
  }

  @ParameterizedTest
  @CsvSource({"0, 8, 2", "250, 8, 2", "250, 1, 4"})
  void aSpellOfOneValueThatKeepsComingIsTheChannelsOwn(double value, int length, int times) {
    Verdict first = USUAL;
    for (int time = 0; time < times; time++) {
      assertThat(first).isNotEqualTo(CHANGED);
      first = judge(value);
      IntStream.range(1, 24).forEach(k -> judge(k < length ? value : 50));
    }
    assertThat(first).isEqualTo(CHANGED);
  }

  @Test
  void aChannelThatSinksThroughZeroIsBelieved() {
    assertThat(IntStream.range(0, 40).mapToObj(k -> judge(40 - 2 * k))).containsOnly(USUAL);
  }

  @Test
  void aSecondSpikeOfASimilarSizeIsTheChannelsOwn() {
    assertThat(judge(400, 50, 380, 50)).containsExactly(UNDECIDED, USUAL, CHANGED, USUAL);
    assertThat(screen.scale().unscaled(history.at(100))).isCloseTo(400, within(1e-3));
  }

  @Test
  void aFarValueIsExpectedToPassIfTheLastOnItsSideDidOrItIsImplausible() {
    assertThat(judge(1e5, 50, -900.5, 50, 300, 50, 1500))
        .containsExactly(BAD, USUAL, UNDECIDED, USUAL, UNDECIDED, USUAL, BAD);
  }

  @Test
  void aZeroThatLastsIsRepeatedAndThenLearned() {
    List<Verdict> verdicts = judge(new double[25]);
    assertThat(verdicts.subList(1, 23)).containsOnly(UNDECIDED);
    assertThat(verdicts.subList(23, 25)).containsExactly(CHANGED, USUAL);
    assertThat(screen.scale().unscaled(history.at(105))).isCloseTo(0, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"1000, 0", "0.001, 0", "60, 0", "1, 273.15", "1, -5000"})
  void aNewUnitOrLevelConvertsTheHistory(double factor, double shift) {
    List<Verdict> verdicts =
        IntStream.range(100, 113).mapToObj(k -> judge(factor * wave(k) + shift)).toList();
    assertThat(verdicts).endsWith(UNDECIDED, CHANGED);
    for (int k = 0; k < 113; k++) {
      assertThat(screen.scale().unscaled(history.at(k)))
          .isCloseTo(factor * wave(k) + shift, within(1e-4 * factor));
      assertThat(history.isStandIn(k)).isFalse();
    }
  }
}
