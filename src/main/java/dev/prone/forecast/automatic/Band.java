package dev.prone.forecast.automatic;

import java.util.Arrays;
import java.util.stream.IntStream;

/** What one channel has learned of the steps ahead 1, 2 to 3, 4 to 9, 10 to 27, or so on. */
record Band(Blend blend, Correction correction, Calibration calibration, Unplanned unplanned) {
  private static final int GROWTH = 3;
  private static final int[] LAST = IntStream.iterate(1, last -> GROWTH * last).limit(16).toArray();

  /** Origins are sampled so that about this many of a band's probes, at most, wait at once. */
  private static final double WAITING = 12;

  /** After so many steps, fewer probes are enough in the near bands too. */
  private static final int MATURE = 2000;

  /** Forecasts err alike while their origins lie within this part of the steps ahead. */
  private static final double OVERLAP = 0.25;

  Band() {
    this(new Blend(), new Correction(), new Calibration(), new Unplanned());
  }

  Band with(Blend other, Correction corrects) {
    return new Band(other, corrects, calibration, unplanned);
  }

  /** The index of a step's band. */
  static int of(int step) {
    int band = 0;
    while (LAST[band] < step) {
      band++;
    }
    return band;
  }

  static int last(int band) {
    return LAST[band];
  }

  static int first(int band) {
    return band == 0 ? 1 : last(band - 1) + 1;
  }

  static double middle(int band) {
    return (first(band) + last(band)) / 2.0;
  }

  /**
   * How a band's probes are sampled.
   *
   * @param stride one origin in so many gets one
   * @param independent the part of an independent error that one is worth
   */
  record Sampling(int stride, double independent) {
    /** In a stream that has made so many steps. */
    static Sampling of(int band, long age) {
      int stride = (int) Math.max(Math.ceil(middle(band) / WAITING), age < MATURE ? 1 : band + 1);
      return new Sampling(stride, Math.min(1, stride / (1 + OVERLAP * (middle(band) - 1))));
    }
  }

  /**
   * The steps ahead at which the forecast from an origin is probed, nearest first. They are drawn
   * by a hash, since any fixed order could keep meeting the same phase of a cycle.
   */
  static int[] probes(long origin, int horizon) {
    int[] steps = new int[of(horizon) + 1];
    int count = 0;
    for (int band = 0; band < steps.length; band++) {
      long hash = (origin * 16 + band) * 0x9E3779B97F4A7C15L;
      hash = ((hash ^ (hash >>> 32)) * 0xD6E8FEB86659FD93L) >>> 33;
      int width = Math.min(horizon, last(band)) - first(band) + 1;
      int stride = Sampling.of(band, origin).stride;
      if (hash % stride == 0) {
        steps[count++] = first(band) + (int) (hash / stride % width);
      }
    }
    return Arrays.copyOf(steps, count);
  }
}
