package dev.prone.forecast.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.Settings;
import dev.prone.forecast.time.TimedRow;
import dev.prone.format.StateCodec;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every member owes the panel. Each is tried in a panel with only the last value beside it.
 */
class MemberContractTest {
  private static final Settings SETTINGS = Settings.DEFAULTS.withHorizon(30);
  private static final List<String> CHANNELS = List.of("a", "b");
  private static final int ROWS = 900;

  static Stream<String> members() {
    return Members.names(Members.ALL).stream().skip(1);
  }

  /** A joint member is always there, since the panel reports a model. */
  private static List<MemberType> panelOf(String member) {
    return Members.ALL.stream()
        .filter(
            type ->
                Set.of(Members.LAST_VALUE, Members.JOINT_AFFINE).contains(type.name())
                    || type.name().equals(member))
        .toList();
  }

  private static List<MemberType> allBut(String member) {
    return Members.ALL.stream().filter(type -> !type.name().equals(member)).toList();
  }

  /** Two noisy cycles, with missing values and one long gap. */
  private static double[][] step(ReadingPanel panel, int k, double scale, double offset) {
    Random noise = new Random(31L * k * k + 7);
    double a = Math.sin(2 * Math.PI * k / 12) + 0.1 * noise.nextGaussian();
    double b =
        k % 41 == 40 ? Double.NaN : Math.cos(2 * Math.PI * k / 12) + 0.1 * noise.nextGaussian();
    panel.learn(
        new TimedRow(
            new double[] {offset + scale * a, offset + scale * b},
            k % 400 == 0 ? 0 : 1,
            k,
            false,
            1));
    return panel.predict(Map.of()).values();
  }

  private static double[][] step(ReadingPanel panel, int k) {
    return step(panel, k, 1, 0);
  }

  private static ReadingPanel restored(ReadingPanel panel, List<MemberType> types) {
    return ReadingPanel.restore(
        types, SETTINGS, CHANNELS, StateCodec.decode(StateCodec.encode(panel.save())));
  }

  private static ReadingPanel taught(List<MemberType> types) {
    ReadingPanel panel = new ReadingPanel(types, SETTINGS, CHANNELS);
    IntStream.range(0, ROWS).forEach(k -> step(panel, k));
    return panel;
  }

  @Test
  void namesAreDistinctAndTheLastValueIsFirst() {
    assertThat(Members.names(Members.ALL)).doesNotHaveDuplicates().startsWith(Members.LAST_VALUE);
  }

  @ParameterizedTest
  @MethodSource("members")
  void restoredItGoesOnToTheBit(String member) {
    ReadingPanel undisturbed = new ReadingPanel(panelOf(member), SETTINGS, CHANNELS);
    ReadingPanel disturbed = new ReadingPanel(panelOf(member), SETTINGS, CHANNELS);
    for (int k = 0; k < ROWS; k++) {
      disturbed = k % 37 == 1 ? restored(disturbed, panelOf(member)) : disturbed;
      assertThat(step(disturbed, k)).isDeepEqualTo(step(undisturbed, k));
    }
  }

  @ParameterizedTest
  @MethodSource("members")
  void itDoesNotDependOnUnits(String member) {
    ReadingPanel plain = new ReadingPanel(panelOf(member), SETTINGS, CHANNELS);
    ReadingPanel moved = new ReadingPanel(panelOf(member), SETTINGS, CHANNELS);
    for (int k = 0; k < ROWS; k++) {
      double[] expected = step(plain, k)[0];
      assertThat(Arrays.stream(step(moved, k, 1024, 0)[0]).map(x -> x / 1024).toArray())
          .containsExactly(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("members")
  void itForecastsNoChangeOfAConstant(String member) {
    ReadingPanel panel = new ReadingPanel(panelOf(member), SETTINGS, CHANNELS);
    for (int k = 0; k < 200; k++) {
      assertThat(step(panel, k, 0, 7)[0]).hasSize(30).containsOnly(7);
    }
  }

  @ParameterizedTest
  @MethodSource("members")
  void itEarnsWeightOnACycleOnNoiseOrOnChaos(String member) {
    Random random = new Random(2);
    double[] lorenz = {1, 1, 20};
    DoubleSupplier chaos =
        () -> {
          for (int i = 0; i < 20; i++) {
            lorenz[0] += 0.02 * (lorenz[1] - lorenz[0]);
            lorenz[1] += 0.002 * (lorenz[0] * (28 - lorenz[2]) - lorenz[1]);
            lorenz[2] += 0.002 * (lorenz[0] * lorenz[1] - 8 * lorenz[2] / 3);
          }
          return lorenz[0];
        };

    assertThat(
            Stream.of(
                taught(panelOf(member)),
                taught(member, random::nextGaussian),
                taught(member, chaos)))
        .anyMatch(panel -> panel.weights().get(member) > 0.05);
  }

  private static ReadingPanel taught(String member, DoubleSupplier signal) {
    ReadingPanel panel = new ReadingPanel(panelOf(member), SETTINGS, CHANNELS);
    for (int k = 0; k < ROWS; k++) {
      panel.learn(
          new TimedRow(new double[] {signal.getAsDouble(), 0}, Math.min(k, 1), k, false, 1));
      panel.predict(Map.of());
    }
    return panel;
  }

  @ParameterizedTest
  @MethodSource("members")
  void aStreamStoredWithoutItGainsItAndLosesNothing(String member) {
    ReadingPanel old = taught(allBut(member));
    ReadingPanel grown = restored(old, Members.ALL);

    assertThat(grown.weights()).containsAllEntriesOf(old.weights()).containsEntry(member, 0.0);
    double oldError = 0;
    double grownError = 0;
    for (int k = ROWS; k < ROWS + 280; k++) {
      double truth = Math.sin(2 * Math.PI * (k + 3) / 12);
      oldError += Math.pow(step(old, k)[0][2] - truth, 2);
      grownError += Math.pow(step(grown, k)[0][2] - truth, 2);
    }
    assertThat(grownError).isLessThan(1.05 * oldError);
  }

  @ParameterizedTest
  @MethodSource("members")
  void retiredItLeavesItsWeightToTheOthers(String member) {
    Map<String, Double> weights = restored(taught(Members.ALL), allBut(member)).weights();

    assertThat(weights).doesNotContainKey(member);
    assertThat(weights.values().stream().mapToDouble(w -> w).sum()).isCloseTo(1, within(1e-9));
    assertThat(weights.get(Members.LAST_VALUE)).isLessThan(0.05);
  }

  @Test
  void weightsFollowNamesWhenTheListIsReordered() {
    ReadingPanel panel = taught(Members.ALL);
    List<MemberType> reordered = new ArrayList<>(Members.ALL);
    Collections.reverse(reordered.subList(1, reordered.size()));

    assertThat(restored(panel, reordered).weights()).isEqualTo(panel.weights());
  }

  @Test
  void stateOfAnotherShapeIsRefusedNotMisread() {
    State state = taught(Members.ALL).save();
    state
        .getChildren("channels")
        .get(0)
        .getChild("members")
        .getChild(Members.OWN_PAST)
        .shaped("5 lags");

    assertThatThrownBy(() -> ReadingPanel.restore(Members.ALL, SETTINGS, CHANNELS, state))
        .hasMessageContaining("shape '5 lags'");
  }
}
