package dev.prone.forecast.field;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankVerdictTest {
  private static final int WIDTH = 3000;

  private interface Signal {
    double at(int step, int channel);
  }

  private final Random random = new Random(1);

  private Signal noisy(Signal signal) {
    return (t, c) -> signal.at(t, c) + 0.1 * random.nextGaussian();
  }

  private Signal sines(double shortest, double longest) {
    double[] periods = random.doubles(WIDTH, shortest, longest).toArray();
    double[] phases = random.doubles(WIDTH).toArray();
    return (t, c) -> Math.sin(2 * Math.PI * (t / periods[c] + phases[c]));
  }

  private static double wave(int step, int channel) {
    return Math.sin(2 * Math.PI * (step / 16.0 - channel / 700.0));
  }

  /** All but the first, which rests on 16 rows and decides nothing alone. */
  private static List<RankVerdict> verdicts(Signal signal, int steps) {
    RankEvidence evidence = new RankEvidence(IntStream.range(0, WIDTH).toArray());
    List<RankVerdict> verdicts = new ArrayList<>();
    double[] before = null;
    for (int t = 0; t <= steps; t++) {
      int step = t;
      double[] row = new double[WIDTH];
      Arrays.setAll(row, c -> signal.at(step, c));
      if (before != null) {
        verdicts.add(evidence.add(before, row, true));
      }
      before = row;
    }
    return verdicts.stream().filter(verdict -> verdict != RankVerdict.NONE).skip(1).toList();
  }

  @ParameterizedTest
  @CsvSource({"3, 6", "10, 60"})
  void unrelatedSinesAreSeparateEvenWhileTheRowsAreFew(double shortest, double longest) {
    assertThat(verdicts(noisy(sines(shortest, longest)), 400)).containsOnly(RankVerdict.SEPARATE);
  }

  @Test
  void slowUnrelatedSinesAreSeparateOnceTheyHaveDriftedApart() {
    assertThat(verdicts(noisy(sines(100, 1500)), 1100))
        .endsWith(RankVerdict.SEPARATE, RankVerdict.SEPARATE);
  }

  @Test
  void aWaveIsAFieldAlsoWhereBlocksAreMultiplesOfItsPeriod() {
    assertThat(verdicts(noisy(RankVerdictTest::wave), 1400)).containsOnly(RankVerdict.FIELD);
  }

  @Test
  void aFieldWithoutNoiseMayLeaveAFaintRemainderThatLasts() {
    Signal sines = sines(10, 60);
    assertThat(verdicts((t, c) -> wave(t, c) + 0.05 * sines.at(t, c), 400))
        .containsOnly(RankVerdict.FIELD);
  }

  @Test
  void aFewUnrelatedChannelsAreNotTakenForComponentsOfAField() {
    Signal sines = sines(10, 60);
    Signal mixed = (t, c) -> c % 11 == 0 ? sines.at(t, c) : wave(t, c);
    assertThat(verdicts(noisy(mixed), 400)).containsOnly(RankVerdict.SEPARATE);
  }

  @Test
  void neitherUnitsNorBrokenFramesNorHolesChangeTheVerdict() {
    assertThat(verdicts(spoilt(noisy(sines(10, 60))), 400)).containsOnly(RankVerdict.SEPARATE);
    assertThat(verdicts(spoilt(noisy(RankVerdictTest::wave)), 400)).containsOnly(RankVerdict.FIELD);
  }

  private Signal spoilt(Signal signal) {
    return (t, c) -> {
      double value = t % 50 == 40 ? -9999 : signal.at(t, c);
      return random.nextInt(20) == 0 ? Double.NaN : value * Math.pow(1000, c % 5);
    };
  }

  @Test
  void aStreamThatStandsStillGetsNoVerdict() {
    assertThat(verdicts((t, c) -> c, 100)).isEmpty();
  }
}
