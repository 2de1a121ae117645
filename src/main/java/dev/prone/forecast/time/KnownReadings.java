package dev.prone.forecast.time;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * What a stream has had, in bounded memory: the spans of time that its readings cover, and a sample
 * of those readings that thins out with age.
 */
final class KnownReadings {
  private static final int MAX_SPANS = 32;
  private static final int MAX_SAMPLES = 256;

  /** So many of the latest readings are all in the sample. */
  private static final int COMPLETE = 32;

  /** Further back, about so many are in a stretch that is as long as it is old. */
  private static final int DENSITY = 12;

  /** A trajectory's first readings are kept long, since a repetition of it begins there. */
  private static final int FIRST = 4;

  private static final int FIRST_LEVEL = 12;
  private static final int MAX_LEVEL = 20;

  /**
   * In usual changes between readings: a little, as much as neighbours may differ, and far more.
   */
  private static final double LITTLE = 0.5;

  private static final double NEIGHBOURING = 2.5;
  private static final double FAR = 6;

  private static final MathContext DIGITS = new MathContext(12);

  /**
   * What the sample says of a reading.
   *
   * @param known whether one of the same channels had its time
   * @param unseen whether it lies between two that followed each other
   * @param conflict -2 if its values are the sample's, and -1 if they are like them; from 1 to 4 by
   *     how much they differ; 0 with nothing to compare
   * @param rival the same of one that lies less than half a step from it, and so in its step
   * @param overtaken whether one of the same channels has had a later time, on the present clock
   * @param beforeSetBack whether it is the very one that came before the clock was last set back
   */
  record Comparison(
      boolean known,
      boolean unseen,
      int conflict,
      int rival,
      boolean overtaken,
      boolean beforeSetBack) {}

  private record Span(int trajectory, double from, double to) {}

  /**
   * @param channels a hash of the trajectory and of the channels that had a value
   * @param before how long before it no such reading lies
   * @param change how much the sum of the values usually changed between such readings
   */
  private record Sample(
      int channels, double time, double sum, float before, float change, long expires) {
    boolean follows(double other) {
      return time - other > 0.01 * before && time - other < 0.99 * before;
    }
  }

  /** Each trajectory's are together, in order of time. */
  private final List<Span> spans = new ArrayList<>(1);

  /** In order of arrival. */
  private final List<Sample> samples = new ArrayList<>(1);

  private long count;

  /** How many of the samples came before the clock was last set back. */
  private int beforeSetBack;

  /** The latest time of any reading that has left the sample. */
  private double forgotten = Double.NEGATIVE_INFINITY;

  /**
   * Takes a reading that has a time.
   *
   * @param reach the longest interval in which no reading is missing
   * @param place its number within its trajectory; negative if it is older than the newest
   */
  void add(Reading reading, double reach, long place) {
    double time = timeOf(reading);
    cover(trajectoryOf(reading), time, reach);
    int channels = channelsOf(reading);
    if (place < 0) {
      samples.replaceAll(
          each ->
              each.channels == channels && each.follows(time)
                  ? new Sample(channels, each.time, each.sum, 0, each.change, each.expires)
                  : each);
    }
    int i = samples.size() - 1;
    while (i >= 0 && samples.get(i).channels != channels) {
      i--;
    }
    double sum = sumOf(reading);
    double before = 0;
    double change = 0;
    if (i >= 0) {
      Sample last = samples.get(i);
      boolean adjacent = place > 0 && last.time > forgotten && time - last.time <= reach;
      before = adjacent ? Math.max(0, time - last.time) : 0;
      change = Math.abs(sum - last.sum);
      change = last.change == 0 ? change : last.change + (change - last.change) / 8;
    }
    // By its time, so that the same readings are kept of a stretch that the clock passes twice.
    long hash = Double.doubleToLongBits(time) * 0x9E3779B97F4A7C15L;
    int level = Long.numberOfLeadingZeros((hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L);
    level = place >= 0 && place < FIRST ? FIRST_LEVEL : Math.min(level, MAX_LEVEL);
    long life = Math.max(COMPLETE, (long) DENSITY << level);
    samples.add(new Sample(channels, time, sum, (float) before, (float) change, ++count + life));
    if (count % 8 == 0) {
      thin();
    }
  }

  void setBack() {
    beforeSetBack = samples.size();
  }

  private void thin() {
    for (int i = samples.size() - 1; i >= 0; i--) {
      if (samples.get(i).expires <= count || samples.size() - i > MAX_SAMPLES) {
        forgotten = Math.max(forgotten, samples.remove(i).time);
        beforeSetBack -= i < beforeSetBack ? 1 : 0;
      }
    }
  }

  private void cover(int trajectory, double time, double reach) {
    int place = spans.size();
    for (int i = spans.size() - 1; i >= 0; i--) {
      if (spans.get(i).trajectory == trajectory) {
        place = spans.get(i).from > time ? i : i + 1;
        if (place > i) {
          break;
        }
      }
    }
    spans.add(place, new Span(trajectory, time, time));
    for (int i = place; i >= place - 1; i--) {
      if (extent(i) < Double.POSITIVE_INFINITY
          && !(spans.get(i + 1).from - spans.get(i).to > (reach > 0 ? reach : 0))) {
        merge(i);
      }
    }
    if (spans.size() > MAX_SPANS) {
      int least =
          IntStream.range(0, MAX_SPANS).reduce((a, b) -> extent(b) < extent(a) ? b : a).orElse(0);
      if (extent(least) < Double.POSITIVE_INFINITY) {
        merge(least);
      } else {
        spans.remove(0);
      }
    }
  }

  /** Of a span and the next together; infinite unless they are of one trajectory. */
  private double extent(int i) {
    return i >= 0 && i + 1 < spans.size() && spans.get(i).trajectory == spans.get(i + 1).trajectory
        ? spans.get(i + 1).to - spans.get(i).from
        : Double.POSITIVE_INFINITY;
  }

  private void merge(int i) {
    Span first = spans.get(i);
    spans.set(
        i, new Span(first.trajectory, first.from, Math.max(first.to, spans.remove(i + 1).to)));
  }

  /** Whether its time lies among those of earlier readings, with no gap that is remembered. */
  boolean covers(Reading reading) {
    int trajectory = trajectoryOf(reading);
    double time = timeOf(reading);
    return spans.stream()
        .anyMatch(s -> s.trajectory == trajectory && s.from <= time && time <= s.to);
  }

  /** If so, it has come before, unless it has other channels of the reading that came last. */
  boolean beginsOrEndsASpan(Reading reading) {
    double time = timeOf(reading);
    return (samples.isEmpty() || samples.get(samples.size() - 1).time != time)
        && spans.stream().anyMatch(span -> span.from == time || span.to == time);
  }

  /** Whether there are so many gaps that more may have been taken for steps, or forgotten. */
  boolean hasManyGaps() {
    return 3 * spans.size() > MAX_SPANS;
  }

  /** Whether readings in a row have come about so far apart. */
  boolean hasPace(double interval) {
    DoubleSummaryStatistics seen =
        samples.stream()
            .mapToDouble(Sample::before)
            .filter(before -> before > 0)
            .summaryStatistics();
    // With room for the jitter that the sample has not shown.
    double margin = (seen.getMax() - seen.getMin()) / 4 + 0.01 * seen.getMax();
    return seen.getCount() == 0
        || (interval >= seen.getMin() - margin && interval <= seen.getMax() + margin);
  }

  /** Whether every reading from this one's time on is in the sample. */
  boolean isCompleteAt(Reading reading) {
    return timeOf(reading) > forgotten;
  }

  Comparison compare(Reading reading, double step) {
    int channels = channelsOf(reading);
    double time = timeOf(reading);
    double sum = sumOf(reading);
    boolean known = false;
    boolean unseen = false;
    int atItsTime = 4;
    int ofNeighbours = 0;
    int rival = 0;
    double lately = Double.NaN;
    boolean overtaken = false;
    int same = -1;
    for (int i = samples.size() - 1; i >= 0; i--) {
      Sample sample = samples.get(i);
      if (sample.channels != channels) {
        continue;
      }
      overtaken |= i >= beforeSetBack && sample.time > time;
      // The first samples had seen too little to know the usual change.
      lately = Double.isNaN(lately) ? sample.change : lately;
      double change = Math.max(sample.change, lately / 2);
      // The order in which channels are summed must not matter.
      double miss = Math.abs(sum - sample.sum) - 1e-12 * Math.abs(sum);
      unseen |= sample.follows(time);
      if (Math.abs(sample.time - time) < step / 2 && rival >= 0) {
        rival = conflict(reading, sample, miss, change);
      }
      if (sample.time == time) {
        known = true;
        same = miss <= 0 ? Math.max(same, i) : same;
        atItsTime = Math.min(atItsTime, miss <= 0 ? -2 : conflict(reading, sample, miss, change));
      } else if (sample.follows(time) && ofNeighbours >= 0) {
        ofNeighbours = miss <= NEIGHBOURING * change ? -1 : miss <= FAR * change ? 1 : 2;
      }
    }
    return new Comparison(
        known,
        unseen && !known,
        known ? atItsTime : ofNeighbours,
        rival,
        overtaken,
        same >= 0 && same < beforeSetBack);
  }

  private static int conflict(Reading reading, Sample sample, double miss, double change) {
    if (miss > LITTLE * change) {
      return miss > NEIGHBOURING * change ? 4 : 2;
    }
    // Either may have been written with fewer digits, as in an export.
    double[] values = Arrays.stream(reading.values()).filter(Double::isFinite).toArray();
    double rounding = Arrays.stream(values).map(KnownReadings::rounding).sum();
    return miss <= Math.max(rounding, values.length * rounding(sample.sum)) ? -1 : 1;
  }

  /** Half of a number's last decimal place, and what single precision would lose. */
  private static double rounding(double value) {
    int places = new BigDecimal(value, DIGITS).stripTrailingZeros().scale();
    return 0.5 * StrictMath.pow(10, -Math.max(0, places)) + 1e-7 * Math.abs(value);
  }

  static double timeOf(Reading reading) {
    return Objects.requireNonNull(reading.time()).value();
  }

  /** Hashes have 24 bits, which a float holds. */
  private static int trajectoryOf(Reading reading) {
    int kind = reading.time() instanceof Time.Dated ? 1 : 0;
    return mixed(2 * Objects.hashCode(reading.trajectory()) + kind);
  }

  private static int channelsOf(Reading reading) {
    int hash = trajectoryOf(reading);
    boolean numbered = Snapshot.isNumbered(reading.channels());
    for (int c = 0; c < reading.values().length; c++) {
      if (!Double.isNaN(reading.values()[c])) {
        hash += mixed(numbered ? c + 1 : reading.channels().get(c).hashCode());
      }
    }
    return mixed(hash);
  }

  private static int mixed(int hash) {
    int spread = hash * 0x9E3779B9;
    return ((spread ^ (spread >>> 15)) * 0x85EBCA6B) >>> 8;
  }

  private static double sumOf(Reading reading) {
    double sum = 0;
    for (double value : reading.values()) {
      sum += Double.isNaN(value) ? 0 : value;
    }
    return sum;
  }
}
