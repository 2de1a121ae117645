package dev.prone.forecast.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prone.forecast.shared.Footprint;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.format.state.StateCodec;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static History history(long steps, LongToDoubleFunction values) {
    History history = new History();
    LongStream.range(0, steps).mapToDouble(values).forEach(value -> history.add(value, true));
    return history;
  }

  @Test
  void recentValuesAreKeptAndOlderOnesBecomeMeansOfFour() {
    double[] values = new Random(1).doubles(3000).toArray();
    History history = history(values.length, index -> values[(int) index]);
    for (int index = 1000; index < values.length; index++) {
      assertThat(history.at(index)).isCloseTo(values[index], within(2e-7));
    }
    double mean = (values[400] + values[401] + values[402] + values[403]) / 4;
    double before = (values[396] + values[397] + values[398] + values[399]) / 4;
    // Step 400 lies a step and a half before the middle of its four.
    assertThat(history.at(400)).isCloseTo(mean + (before - mean) * 1.5 / 4, within(1e-6));
  }

  @Test
  void aRisingTotalLosesNoDigitsAndKeepsItsRateInEveryTier() {
    History history = history(300_000, index -> 1e9 + 0.37 * index);
    for (long index : new long[] {299_999, 298_500, 297_000, 294_000, 280_000, 250_000, 100_000}) {
      assertThat(history.at(index)).isCloseTo(1e9 + 0.37 * index, within(0.02));
      assertThat(history.changeAt(index)).isCloseTo(0.37, within(2e-4));
    }
  }

  @Test
  void itsSizeIsBoundedAndTheOldestStepsAreForgotten() {
    History history = history(History.REACH, index -> 1);
    long bytes = Footprint.of(history);
    history.skip(100_000);
    assertThat(Footprint.of(history)).isEqualTo(bytes).isLessThan(16_000);
    assertThat(history.at(0)).isNaN();
    assertThat(history.at(200_000)).isEqualTo(1);
  }

  @Test
  void aGapIsItsMissingValuesOneByOne() {
    for (int gap : new int[] {3, 2047, 2060, 7001, 123_457}) {
      History skipped = history(5000, index -> index);
      skipped.skip(gap);
      History added = history(5000 + gap, index -> index < 5000 ? index : Double.NaN);
      assertThat(skipped.count()).isEqualTo(added.count());
      assertThat(LongStream.range(0, added.count()).mapToDouble(skipped::at).toArray())
          .isEqualTo(LongStream.range(0, added.count()).mapToDouble(added::at).toArray());
    }
  }

  @Test
  void standInsAreMarkedUntilTheyAreReplacedAndSurviveStorage() {
    History history = history(10, index -> index);
    history.add(99, false);
    history.add(98, false);
    history.skip(1);
    history.replace(10, 10);
    History restored =
        StateBinder.restore(
            History.class, StateCodec.decode(StateCodec.encode(StateBinder.save(history))));
    assertThat(restored.at(10)).isEqualTo(10);
    assertThat(restored.isStandIn(10)).isFalse();
    assertThat(restored.isStandIn(11)).isTrue();
    assertThat(restored.at(12)).isNaN();
  }

  @Test
  void aSeriesCannotReadPastItsPresent() {
    Series series =
        new Series(history(10, index -> index * index), Transform.RISES, 9, 0, 0, Calendar.NONE)
            .before(4);
    assertThat(series.back(0)).isEqualTo(25 - 16);
    assertThat(series.back(-1)).isNaN();
  }
}
