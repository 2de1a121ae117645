package dev.prone.forecast.field;

import dev.prone.forecast.shared.PathArrays;
import dev.prone.support.Spread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives a {@link RankVerdict} after each block of pairs, on a sample of the channels and pairs.
 *
 * <p>A block is judged by the components of the blocks before it. Blocks grow with the stream, so
 * that slow channels have the time to drift apart.
 */
final class RankEvidence {
  private static final int MAX_CHANNELS = 96;
  private static final int SHORTEST_BLOCK = 16;
  private static final int LONGEST_BLOCK = 256;

  /** About so many pairs of a block are kept, and at most twice as many earlier rows. */
  private static final int PAIRS = 64;

  /** The outputs that are sampled, and their places in a row. */
  private int[] sample;

  private int[] places;

  private final List<double[]> starts = new ArrayList<>();
  private final List<double[]> ends = new ArrayList<>();
  private final List<double[]> expected = new ArrayList<>();
  private List<double[]> earlier = new ArrayList<>();
  private long beforeBlock;
  private int inBlock;

  /** The field model's forecast of the sample's next values. */
  private double[] next;

  RankEvidence(int[] outputs) {
    sample = atMost(MAX_CHANNELS, outputs.length);
    places = IntStream.of(sample).map(j -> outputs[j]).toArray();
    next = PathArrays.missing(sample.length);
  }

  /** Staggered, so that no cycle is always met in the same phase. */
  private static int[] atMost(int count, int size) {
    return Spread.evenly(size, size / ((size - 1) / count + 1));
  }

  /** Takes the paths that the field model has just forecast. */
  void expect(double[][] paths) {
    next = IntStream.of(sample).mapToDouble(j -> paths[j][0]).toArray();
  }

  /**
   * Takes a pair. There is no verdict unless that ends a block.
   *
   * @param foreseen whether it is the step that was last forecast
   */
  RankVerdict add(double[] start, double[] end, boolean foreseen) {
    int length = (int) Math.max(SHORTEST_BLOCK, Math.min(LONGEST_BLOCK, beforeBlock / 2));
    if (Arrays.binarySearch(atMost(PAIRS, length), inBlock) >= 0) {
      starts.add(sampled(start));
      ends.add(sampled(end));
      expected.add(foreseen ? next : PathArrays.missing(sample.length));
    }
    if (++inBlock < length) {
      return RankVerdict.NONE;
    }
    RankVerdict verdict =
        earlier.isEmpty() ? RankVerdict.NONE : RankVerdict.of(earlier, starts, ends, expected);
    beginBlock();
    return verdict;
  }

  private double[] sampled(double[] row) {
    return IntStream.of(places).mapToDouble(place -> row[place]).toArray();
  }

  /** Halving the earlier rows again and again forgets the oldest most. */
  private void beginBlock() {
    if (earlier.size() > PAIRS) {
      int[] half = Spread.evenly(earlier.size(), earlier.size() / 2);
      earlier = new ArrayList<>(IntStream.of(half).mapToObj(earlier::get).toList());
    }
    earlier.addAll(ends);
    starts.clear();
    ends.clear();
    expected.clear();
    beforeBlock += inBlock;
    inBlock = 0;
  }
}
