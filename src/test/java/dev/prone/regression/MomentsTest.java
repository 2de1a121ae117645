package dev.prone.regression;

import static dev.prone.regression.Batch.assertClose;
import static dev.prone.regression.Batch.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.format.state.StateCodec;
import dev.prone.support.BadInputException;
import dev.prone.support.State;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MomentsTest {
  private final Random random = new Random(1);

  static List<Memory> memories() {
    return List.of(Memory.FOREVER, new Memory.HalfLife(17.5), new Memory.Window(70));
  }

  @ParameterizedTest
  @MethodSource("memories")
  void streamingEqualsTheBatchForAnyWeightsAndBlocks(Memory memory) {
    for (int round = 0; round < 15; round++) {
      int trial = 1 + random.nextInt(24);
      int test = 1 + random.nextInt(30);
      Batch all = Batch.random(random, 50 + random.nextInt(200), trial, test);
      Moments moments = new Moments(trial, test, memory);
      int done = 0;
      while (done < all.size()) {
        moments.settle();
        int next = Math.min(all.size(), done + 1 + random.nextInt(50));
        all.rows(done, next).into(moments);
        done = next;
      }

      Batch truth = all.remembered(memory);
      assertHolds(moments, truth);
      Solution solution = Solver.solve(moments.factor(), Regularisation.NONE);
      assertClose(solution.k(), truth.k(), 1e-11);
      assertThat(solution.residuals())
          .containsExactly(truth.residuals(solution.k()), within(1e-12));
      assertThat(solution.modes().values())
          .containsExactly(
              new SingularValueDecomposition(truth.h(trial)).getSingularValues(), within(1e-12));
      assertThat(moments.pairs()).isEqualTo(all.size());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 40})
  void mergedHalvesEqualTheWhole(double halfLife) {
    Memory memory = halfLife == 0 ? Memory.FOREVER : new Memory.HalfLife(halfLife);
    Batch all = Batch.random(random, 150, 6, 4);
    Moments first = all.rows(0, 67).moments(memory);
    Moments second = all.rows(67, 150).moments(memory);
    byte[] before = bytes(second);

    first.merge(second);

    Batch truth = all.remembered(memory);
    assertHolds(first, truth);
    RealMatrix errors = truth.x().multiply(truth.k()).subtract(truth.y());
    RealMatrix leftover = matrix(first.factor().residualFactor());
    assertClose(
        leftover.transposeMultiply(leftover).getData(),
        errors.transposeMultiply(errors).scalarMultiply(truth.weight()),
        1e-12);
    Solution solution = Solver.solve(first.factor(), Regularisation.NONE);
    assertThat(solution.residuals()).containsExactly(truth.residuals(solution.k()), within(1e-12));
    assertThat(first.pairs()).isEqualTo(150);
    assertThat(bytes(second)).isEqualTo(before);
  }

  @Test
  void refusesToMergeWindowsOrUnlikeMoments() {
    Moments window = new Moments(2, 1, new Memory.Window(5));
    Moments forever = new Moments(2, 1, Memory.FOREVER);
    assertThatThrownBy(() -> window.merge(window)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> forever.merge(window)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> forever.merge(new Moments(3, 1, Memory.FOREVER)))
        .isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 11, 12, 13, 24, 50, 230})
  void aWindowIsExactAfterEveryRow(int length) {
    Memory window = new Memory.Window(length);
    Batch all = Batch.random(random, 2 * length + 40, 3, 2);
    Moments moments = new Moments(3, 2, window);
    for (int i = 1; i <= all.size(); i++) {
      assertHolds(all.rows(i - 1, i).into(moments), all.rows(0, i).remembered(window));
    }
  }

  @Test
  void aHugeRowLeavesNoTraceOnceOutOfTheWindow() {
    Moments moments = new Moments(3, 1, new Memory.Window(100));
    moments.add(new double[] {1e100, -1e100, 1}, new double[] {1e100}, 1);
    Batch later = Batch.random(random, 100, 3, 1);
    assertHolds(later.into(moments), later);
  }

  @Test
  void aLongWindowLetsGoOfASixteenthAtATimeInLittleMemory() {
    int length = 640_000;
    Moments moments = new Moments(1, 1, new Memory.Window(length));
    int rows = 1_010_000;
    for (int i = 0; i < rows; i++) {
      moments.add(new double[] {1}, new double[] {i}, 1);
    }
    Factor factor = moments.factor();
    assertThat(factor.weight()).isBetween(length * 15.0 / 16, (double) length);
    double meanOfLatest = rows - (factor.weight() + 1) / 2;
    assertThat(Solver.solve(factor, Regularisation.NONE).k()[0][0])
        .isCloseTo(meanOfLatest, within(1e-5));
    assertThat(bytes(moments).length).isLessThan(10_000);
  }

  @Test
  void learnsAgainAfterAMillionZeroRows() {
    Memory memory = new Memory.HalfLife(10);
    Moments moments = Batch.random(random, 100, 4, 2).moments(memory);
    for (int i = 0; i < 1_000_000; i++) {
      moments.add(new double[4], new double[2], 1);
      if (i < 30_000 && i % 100 == 0) {
        Solution solution = Solver.solve(moments.factor(), Regularisation.NONE);
        assertThat(matrix(solution.k()).getFrobeniusNorm()).isLessThan(10);
      }
    }
    assertThat(moments.factor().r()).isDeepEqualTo(new double[4][4]);
    assertThat(moments.factor().residualSquares()).containsOnly(0);

    Batch later = Batch.random(random, 50, 4, 2);
    assertClose(
        Solver.solve(later.into(moments).factor(), Regularisation.NONE).k(),
        later.remembered(memory).k(),
        1e-11);
  }

  @Test
  void anObservableThatFadesAwayNeverGetsAHugeCoefficient() {
    Batch all = Batch.random(random, 12_000, 5, 1);
    Moments moments = new Moments(5, 1, new Memory.HalfLife(10));
    for (int i = 0; i < all.size(); i++) {
      double[] row = all.psi.get(i);
      row[2] = i < 100 ? row[2] : 0;
      row[4] = row[0];
      moments.add(row, all.phi.get(i), 1);
      if (i > 100 && i % 50 == 0) {
        assertThat(Solver.solve(moments.factor(), Regularisation.NONE).k()[2][0])
            .isBetween(-10.0, 10.0);
        assertThat(Solver.ridge(moments.factor(), 1e-4)[2][0]).isBetween(-10.0, 10.0);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("memories")
  void changingTheMemoryKeepsWhatWasLearned(Memory before) {
    Batch early = Batch.random(random, 100, 4, 2);
    Moments moments = early.moments(before);
    for (Memory memory :
        List.of(
            new Memory.Window(30), Memory.FOREVER, new Memory.HalfLife(5), new Memory.Window(40))) {
      moments.remember(memory);
      assertHolds(moments, early.remembered(before));
    }
    Batch later = Batch.random(random, 40, 4, 2);
    assertHolds(later.into(Moments.restore(StateCodec.decode(bytes(moments)))), later);
  }

  @ParameterizedTest
  @MethodSource("memories")
  void restoringOrLookingAtAnyPointChangesNoBit(Memory memory) {
    Batch all = Batch.random(random, 200, 5, 5);
    Moments moments = new Moments(5, 5, memory, true);
    for (int i = 0; i < all.size(); i++) {
      moments = Moments.restore(StateCodec.decode(bytes(moments)));
      all.rows(i, i + 1).into(moments).factor();
    }
    assertThat(bytes(moments)).isEqualTo(bytes(all.moments(memory)));
  }

  @ParameterizedTest
  @MethodSource("memories")
  void restoresMoreWaitingRowsThanABlockHolds(Memory memory) {
    Batch all = Batch.random(random, 65, 20, 2);
    all.weights.replaceAll(weight -> 1.0);
    Batch waiting = all.rows(0, 37);
    State saved = waiting.moments(memory).save();
    State empty = new Triangle(new Shape(20, 2, true)).save();
    State pending =
        new State()
            .put("psi", waiting.psi.toArray(double[][]::new))
            .put("phi", waiting.phi.toArray(double[][]::new))
            .put("weights", waiting.weights.stream().mapToDouble(weight -> weight).toArray());
    saved
        .getChild("sum")
        .put("pending", pending)
        .put("folded", empty)
        .putChildren("ring", List.of(empty));

    Moments moments = Moments.restore(StateCodec.decode(StateCodec.encode(saved)));

    assertHolds(moments, waiting.remembered(memory));
    assertHolds(all.rows(37, 65).into(moments), all.remembered(memory));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 100})
  void addingAllocatesNothingOnceItIsCompiled(double halfLife) {
    Moments moments =
        new Moments(8, 8, halfLife == 0 ? Memory.FOREVER : new Memory.HalfLife(halfLife), true);
    double[][] rows = Batch.random(random, 100, 8, 1).psi.toArray(double[][]::new);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = Long.MAX_VALUE;
    // The Vector API boxes its vectors until the last compiler has got to them.
    for (int round = 0; round < 500 && allocated >= 50_000; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 100_000; i++) {
        moments.add(rows[i % 100], rows[i % 97], 2);
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).isLessThan(50_000);
  }

  @Test
  void estimatesItsHeapWithoutAllocating() {
    long c = 8L * 90 * 1_440_000;
    assertThat(Moments.bytes(90, 1_440_000, Memory.FOREVER, false)).isBetween(c, c * 5 / 4);
    assertThat(Moments.bytes(10_000, 4_000_000, new Memory.Window(Integer.MAX_VALUE), true))
        .isGreaterThan(1L << 40);
    assertThat(Moments.bytes(20, 24, Memory.FOREVER, false)).isBetween(8L * 20 * 44, 25_000L);
  }

  @Test
  void aBadRowIsRefusedAndChangesNothing() {
    Moments moments = Batch.random(random, 5, 2, 1).moments(Memory.FOREVER);
    byte[] before = bytes(moments);
    double[] psi = {1, 2};
    double[] phi = {3};
    for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY, -1e200}) {
      double[] row = {1, bad};
      assertThatThrownBy(() -> moments.add(row, phi, 1))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("" + bad);
      assertThatThrownBy(() -> moments.add(psi, Arrays.copyOfRange(row, 1, 2), 1))
          .isInstanceOf(BadInputException.class);
      assertThatThrownBy(() -> moments.add(psi, phi, bad)).isInstanceOf(BadInputException.class);
    }
    assertThatThrownBy(() -> moments.add(psi, phi, 0)).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> moments.add(phi, phi, 1)).isInstanceOf(BadInputException.class);
    assertThat(bytes(moments)).isEqualTo(before);
  }

  private static void assertHolds(Moments moments, Batch truth) {
    assertClose(moments.gram(), truth.gram(), 1e-12);
    assertClose(moments.cross(), truth.cross(), 1e-12);
    assertThat(moments.factor().weight()).isCloseTo(truth.weight(), within(1e-9));
  }

  private static byte[] bytes(Moments moments) {
    return StateCodec.encode(moments.save());
  }
}
