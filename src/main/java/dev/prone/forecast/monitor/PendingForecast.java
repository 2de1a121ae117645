package dev.prone.forecast.monitor;

import dev.prone.support.State;
import java.util.Arrays;

/**
 * A forecast as it was issued, kept until its last target has passed. Paths are floats that count
 * from the origin in a unit of their own, so that they lose nothing to any offset or scale.
 */
final class PendingForecast {
  private static final int ORIGIN = 0;
  private static final int UNIT = 1;
  private static final int UNREST = 2;
  private static final int HEAD = 3;

  /** By channel: its origin, unit and unrest. */
  private final double[] heads;

  /** By lead from {@link #firstLead}, then by channel: an increment and a half-width. */
  private final float[] cells;

  private final int channels;
  private final int firstLead;
  private final int leads;
  private int nextLead;
  private int age;

  PendingForecast(int channels, int leads) {
    this(new double[HEAD * channels], new float[2 * channels * leads], 0, 0);
  }

  private PendingForecast(double[] heads, float[] cells, int firstLead, int age) {
    this.heads = heads;
    this.cells = cells;
    this.channels = heads.length / HEAD;
    this.firstLead = firstLead;
    this.leads = firstLead + cells.length / (2 * channels);
    this.nextLead = firstLead;
    this.age = age;
  }

  /** Notes one channel's path and half-widths, both by step ahead. */
  void put(int channel, Motion motion, double unrest, double[] path, double[] halfWidths) {
    double origin = motion.last();
    double unit = motion.usual() + Math.abs(path[0] - origin) + Double.MIN_NORMAL;
    heads[HEAD * channel + ORIGIN] = origin;
    heads[HEAD * channel + UNIT] = unit;
    heads[HEAD * channel + UNREST] = unrest;
    double perUnit = 1 / unit;
    for (int lead = 0; lead < leads; lead++) {
      int index = ScoredHorizons.step(lead) - 1;
      int cell = 2 * (lead * channels + channel);
      cells[cell] = (float) ((path[index] - origin) * perUnit);
      cells[cell + 1] = (float) (halfWidths[index] * perUnit);
    }
  }

  /** Lets steps pass, and tells whether the present is the target of a lead. */
  boolean advance(int steps) {
    age += steps;
    while (nextLead < leads && ScoredHorizons.step(nextLead) < age) {
      nextLead++;
    }
    return nextLead < leads && ScoredHorizons.step(nextLead) == age;
  }

  void shift(int channel, double jump) {
    if (channel < channels) {
      heads[HEAD * channel + ORIGIN] += jump;
    }
  }

  boolean finished() {
    return age >= ScoredHorizons.step(leads - 1);
  }

  int channels() {
    return channels;
  }

  int age() {
    return age;
  }

  /** The lead that is due. */
  int lead() {
    return nextLead;
  }

  /** The channel's last value when the forecast was made; NaN if it had none. */
  double origin(int channel) {
    return heads[HEAD * channel + ORIGIN];
  }

  /** {@link PredictionIntervals#unrest} when the forecast was made. */
  double unrest(int channel) {
    return heads[HEAD * channel + UNREST];
  }

  /** The change from the origin that was forecast for the lead that is due. */
  double increment(int channel) {
    return cells[cell(channel)] * heads[HEAD * channel + UNIT];
  }

  /** Of the interval at the lead that is due; NaN if there was none. */
  double halfWidth(int channel) {
    return cells[cell(channel) + 1] * heads[HEAD * channel + UNIT];
  }

  private int cell(int channel) {
    return 2 * ((nextLead - firstLead) * channels + channel);
  }

  long bytes() {
    return 72 + 8L * heads.length + 4L * cells.length;
  }

  State save() {
    return new State()
        .put("heads", heads)
        .put("cells", Arrays.copyOfRange(cells, cell(0), cells.length))
        .put("rung", nextLead)
        .put("age", age);
  }

  static PendingForecast restore(State state) {
    return new PendingForecast(
        state.getDoubles("heads"),
        state.getFloats("cells"),
        state.getInt("rung"),
        state.getInt("age"));
  }
}
