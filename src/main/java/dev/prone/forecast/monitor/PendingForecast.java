package dev.prone.forecast.monitor;

import dev.prone.forecast.shared.Probe;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A forecast as it was issued, kept until its last target has passed. Paths are floats that count
 * from the origin in a unit of their own, so that they lose nothing to any offset or scale.
 *
 * <p>Its intervals are kept at one lead of each octave, the <em>sample</em>, which is drawn anew
 * for each forecast. Errors at neighbouring leads are so alike that the others would add little.
 */
final class PendingForecast {
  private static final int ORIGIN = 0;
  private static final int UNIT = 1;
  private static final int UNREST = 2;
  private static final int HEAD = 3;

  /** By channel: its origin, unit and unrest. */
  private final double[] heads;

  /** By lead from {@link #firstLead}, then by channel. */
  private final float[] increments;

  /**
   * By octave from that of the first lead, then by channel: how far from the path the sample's two
   * bounds lay.
   */
  private final float[] bounds;

  /** Places the samples in their octaves, in parts of 2^16. */
  private final int draw;

  private final int channels;
  private final int firstLead;
  private final int leads;

  /** Those whose targets have not come, the furthest first. */
  private List<Probe> probes = List.of();

  private int nextLead;
  private int age;

  // Of the lead that is due, since every channel asks for them.
  private int firstCell;
  private int firstBound;
  private int sampled;

  PendingForecast(long clock, int channels, int leads) {
    this(
        new double[HEAD * channels],
        new float[channels * leads],
        new float[2 * channels * (ScoredHorizons.octave(leads - 1) + 1)],
        draw(clock),
        0,
        0);
  }

  /** Well mixed, or each lead would keep meeting the same phase of some cycle. */
  private static int draw(long clock) {
    long hash = clock * 0xC2B2AE3D27D4EB4FL;
    return (int) (((hash ^ (hash >>> 31)) * 0xBF58476D1CE4E5B9L) >>> 48);
  }

  private PendingForecast(
      double[] heads, float[] increments, float[] bounds, int draw, int firstLead, int age) {
    this.heads = heads;
    this.increments = increments;
    this.bounds = bounds;
    this.draw = draw;
    this.channels = heads.length / HEAD;
    this.firstLead = firstLead;
    this.leads = firstLead + increments.length / channels;
    this.nextLead = firstLead;
    this.age = age;
    locate();
  }

  /** Notes one channel's path and interval, all by step ahead. */
  void put(
      int channel, Motion motion, double unrest, double[] path, double[] lower, double[] upper) {
    double origin = motion.last();
    double unit = motion.usual() + Math.abs(path[0] - origin) + Double.MIN_NORMAL;
    heads[HEAD * channel + ORIGIN] = origin;
    heads[HEAD * channel + UNIT] = unit;
    heads[HEAD * channel + UNREST] = unrest;
    double perUnit = 1 / unit;
    for (int lead = 0; lead < leads; lead++) {
      double increment = path[ScoredHorizons.step(lead) - 1] - origin;
      increments[lead * channels + channel] = (float) (increment * perUnit);
    }
    for (int octave = 0; ScoredHorizons.firstLead(octave) < leads; octave++) {
      int index = ScoredHorizons.step(sample(octave)) - 1;
      int at = 2 * (octave * channels + channel);
      bounds[at] = (float) ((lower[index] - path[index]) * perUnit);
      bounds[at + 1] = (float) ((upper[index] - path[index]) * perUnit);
    }
  }

  private int sample(int octave) {
    return ScoredHorizons.firstLead(octave) + ((draw * leadsIn(octave)) >> 16);
  }

  /** True of one forecast in so many, and of other ones in each octave. */
  boolean isOneIn(int forecasts, int octave) {
    return (draw + octave) % forecasts == 0;
  }

  private int leadsIn(int octave) {
    return Math.min(leads, ScoredHorizons.firstLead(octave + 1)) - ScoredHorizons.firstLead(octave);
  }

  /**
   * How many leads the one that is due stands for: those of its octave if it is the sample, or 0.
   */
  int sampled() {
    return sampled;
  }

  private void locate() {
    int octave = ScoredHorizons.octave(nextLead);
    firstCell = (nextLead - firstLead) * channels;
    firstBound = 2 * channels * (octave - ScoredHorizons.octave(firstLead));
    sampled = sample(octave) == nextLead ? leadsIn(octave) : 0;
  }

  /** Lets steps pass, and tells whether the present is the target of a lead. */
  boolean advance(int steps) {
    age += steps;
    while (nextLead < leads - 1 && ScoredHorizons.step(nextLead) < age) {
      nextLead++;
    }
    locate();
    return ScoredHorizons.step(nextLead) == age;
  }

  void shift(int channel, double jump) {
    if (channel < channels) {
      heads[HEAD * channel + ORIGIN] += jump;
    }
  }

  boolean finished() {
    return age >= ScoredHorizons.step(leads - 1) && probes.isEmpty();
  }

  void await(List<Probe> all) {
    if (!all.isEmpty()) {
      probes = new ArrayList<>(all);
      probes.sort((one, other) -> other.steps() - one.steps());
    }
  }

  /**
   * Moves the probes that are due after so many steps to a list, and drops those that were skipped.
   */
  void takeDue(int steps, List<Probe> due) {
    while (!probes.isEmpty() && probes.get(probes.size() - 1).steps() <= age + steps) {
      Probe probe = probes.remove(probes.size() - 1);
      if (probe.steps() == age + steps) {
        due.add(probe);
      }
    }
    probes = probes.isEmpty() ? List.of() : probes;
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

  /** {@link Quantiles#unrest} when the forecast was made; NaN if it came with its own quantiles. */
  double unrest(int channel) {
    return heads[HEAD * channel + UNREST];
  }

  /** The change from the origin that was forecast for the lead that is due. */
  double increment(int channel) {
    return increments[firstCell + channel] * heads[HEAD * channel + UNIT];
  }

  /** How far from the path a bound lay at the sample that is due; NaN if there was none. */
  double bound(int channel, int side) {
    return bounds[firstBound + 2 * channel + side] * heads[HEAD * channel + UNIT];
  }

  State save() {
    return (probes.isEmpty()
            ? new State()
            : new State().putChildren("probes", probes.stream().map(StateBinder::save).toList()))
        .put("heads", heads)
        .put("increments", Arrays.copyOfRange(increments, firstCell, increments.length))
        .put("bounds", Arrays.copyOfRange(bounds, firstBound, bounds.length))
        .put("draw", draw)
        .put("lead", nextLead)
        .put("age", age);
  }

  static PendingForecast restore(State state) {
    PendingForecast restored =
        new PendingForecast(
            state.getDoubles("heads"),
            state.getFloats("increments"),
            state.getFloats("bounds"),
            state.getInt("draw"),
            state.getInt("lead"),
            state.getInt("age"));
    if (state.has("probes")) {
      restored.await(
          state.getChildren("probes").stream()
              .map(probe -> StateBinder.restore(Probe.class, probe))
              .toList());
    }
    return restored;
  }
}
