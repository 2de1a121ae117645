package dev.prone.forecast.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.panel.SpikeGate.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SpikeGateTest {
  private final SpikeGate gate = new SpikeGate();

  @BeforeEach
  void learnARangeFrom9To11() {
    calm(300);
  }

  private void calm(int readings) {
    for (int k = 0; k < readings; k++) {
      gate.judge(10 + Math.sin(k), false);
    }
  }

  @Test
  void aLoneSpikeIsHeldAndLeavesTheRangeAlone() {
    assertThat(gate.judge(100, false)).isEqualTo(Verdict.HELD);
    assertThat(gate.judge(10, false)).isEqualTo(Verdict.USUAL);
    assertThat(gate.unscaled(gate.high())).isCloseTo(11, within(0.05));
  }

  @Test
  void aValueWithinThreeRangesIsUsual() {
    assertThat(gate.judge(16, false)).isEqualTo(Verdict.USUAL);
  }

  @Test
  void aLivingChannelFarAwayHasShiftedAfterTwelveMoves() {
    List<Verdict> verdicts =
        IntStream.range(0, 14).mapToObj(k -> gate.judge(100 + Math.sin(k), false)).toList();

    assertThat(verdicts.subList(0, 12)).containsOnly(Verdict.HELD);
    assertThat(verdicts.subList(12, 14)).containsExactly(Verdict.SHIFTED, Verdict.USUAL);
  }

  @Test
  void aControlIsBelievedAtItsSecondValue() {
    assertThat(List.of(gate.judge(100, true), gate.judge(100, true)))
        .containsExactly(Verdict.HELD, Verdict.SHIFTED);
  }

  @Test
  void anErrorCodeIsNeverLearned() {
    assertThat(IntStream.range(0, 500).mapToObj(k -> gate.judge(-9999, false)))
        .containsOnly(Verdict.HELD);
  }

  @Test
  void spikesAtASteadyBeatBecomeSignal() {
    List<Verdict> verdicts = new ArrayList<>();
    for (int beat = 0; beat < 4; beat++) {
      verdicts.add(gate.judge(100, false));
      calm(49);
    }

    assertThat(verdicts).containsExactly(Verdict.HELD, Verdict.HELD, Verdict.HELD, Verdict.USUAL);
  }

  @Test
  void anAbsurdValueIsBelievedOnlyWhenItKeepsComing() {
    List<Boolean> believed = new ArrayList<>();
    for (int k = 0; k < 4; k++) {
      gate.judge(1e30, false);
      believed.add(gate.isBelievable(1e30));
    }

    assertThat(believed).containsExactly(false, false, false, true);
  }
}
