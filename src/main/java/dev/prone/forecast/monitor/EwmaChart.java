package dev.prone.forecast.monitor;

import dev.prone.forecast.AlertRule;
import dev.prone.support.FadingMean;

/**
 * An EWMA control chart (Roberts, 1959) of one {@link Signal}, over each {@link Span} and to either
 * side. No distribution is assumed, so a limit is the highest of three heights:
 *
 * <ul>
 *   <li>the {@link Peaks} that this mean has had, times a margin;
 *   <li>a multiple of its mean size;
 *   <li>what white noise with such moves would reach about once in a million readings.
 * </ul>
 *
 * <p>A <em>ratio</em> is a height over its limit.
 */
@SuppressWarnings("EnumOrdinal") // Spans index the cells.
final class EwmaChart {
  /** Until it has had so many values, it only learns. */
  private static final int FIRST_VALUES = 50;

  /** So many values set the scale by which later ones are clipped. */
  private static final int UNCLIPPED = 10;

  private static final int LIMITS_EVERY = 16;

  /** In mean sizes, the most that a value counts for in a mean. */
  private static final double CLIP = 12;

  /**
   * The same for a mean's own size, once it has settled, so that trouble cannot raise its floor.
   */
  private static final double MEAN_CLIP = 3;

  private static final int SETTLED = 100;

  /** In mean moves. */
  private static final double NOISE = 4.2;

  /** In {@link Terms#least}, added to a floor. */
  private static final double NOTCHES = 4;

  // In readings.
  private static final double CENTRE_SPAN = 700;
  private static final double SIZE_SPAN = 8000;

  // Young limits are easily passed, the more so for a long span and a signal that wanders. They are
  // doubled at an age of so many values for each.
  private static final double YOUTH_PER_READING = 3;
  private static final double YOUTH_PER_PERSISTENCE = 100;
  private static final double MAX_PERSISTENCE = 50;

  private static final Span[] BY_INDEX = Span.values();
  private static final int SPANS = BY_INDEX.length;
  private static final int MEAN = 0;
  private static final int SIZE = 1;

  /** That of the lower side follows it. */
  private static final int LIMIT = 2;

  private static final int CELLS = 4;

  /**
   * What a channel's charts share at one reading.
   *
   * @param least a change that rounding could explain
   * @param rule which departures of the reading itself may stand out
   * @param age in values, at most; a channel that mostly stands still learns little from them
   * @param time in seconds since the epoch, or NaN
   */
  record Terms(double least, AlertRule rule, double age, double time) {}

  private final transient Signal signal;
  private final double[] cells = new double[CELLS * SPANS];
  private final Peaks peaks = new Peaks(2 * SPANS);
  private long count;
  private double centre;
  private double move;
  private double clipped;
  private double last;
  private double beforeLast;

  // Of the latest value.
  private transient double highest;
  private transient double second;
  private transient Span leading = Span.ONE;

  EwmaChart(Signal signal) {
    this.signal = signal;
  }

  /**
   * Rates a value, and learns from it.
   *
   * @param change what the rule is to judge; NaN for the value's own departure
   */
  void add(double value, double change, Terms terms) {
    centre = count++ == 0 && signal.isCentred() ? value : centre;
    double departure = value - centre;
    double median =
        Math.max(Math.min(departure, last), Math.min(Math.max(departure, last), beforeLast));
    double most = count < UNCLIPPED ? Double.MAX_VALUE : CLIP * (size() + terms.least);
    double believed = ErrorScale.clamp(departure, -most, most);
    double rate = FadingMean.rate(SIZE_SPAN, (double) count);
    move += rate * (Math.abs(believed - clipped) - move);
    centre += signal.isCentred() ? FadingMean.rate(CENTRE_SPAN, (double) count) * believed : 0;
    clipped = believed;
    beforeLast = last;
    last = departure;
    dismiss();
    boolean judged =
        count > FIRST_VALUES && terms.rule.admits(Double.isNaN(change) ? departure : change);
    for (int s = 0, at = 0; s < SPANS; s++, at += CELLS) {
      Span span = BY_INDEX[s];
      double input = span == Span.ONE ? departure : span == Span.MEDIAN ? median : believed;
      double mean =
          span.isSudden() ? input : cells[at + MEAN] + span.rate * (believed - cells[at + MEAN]);
      double height = Math.abs(mean);
      int side = mean > 0 ? 0 : 1;
      cells[at + MEAN] = mean;
      if (signal.floor(s) > 0 && (side == 0 || signal != Signal.ERROR)) {
        peaks.add(2 * s + side, height, terms.time);
        // A mean that only lingers on one side, with the reading on the other, is no news.
        if (judged && (mean > 0) == (departure > 0)) {
          rank(span, height / cells[at + LIMIT + side]);
        }
      }
      double usual = MEAN_CLIP * (cells[at + SIZE] + terms.least * span.damping / 8);
      double size =
          span.isSudden() ? Math.abs(believed) : count < SETTLED ? height : Math.min(height, usual);
      cells[at + SIZE] += rate * (size - cells[at + SIZE]) + Double.MIN_NORMAL;
    }
    if (count % Peaks.BLOCK == 0) {
      peaks.endBlock(signal.kept);
    }
    if (count % LIMITS_EVERY == 0 || count == FIRST_VALUES) {
      setLimits(terms);
    }
  }

  private void rank(Span span, double ratio) {
    second = Math.max(second, Math.min(highest, ratio));
    if (ratio > highest) {
      highest = ratio;
      leading = span;
    }
  }

  private void setLimits(Terms terms) {
    double persistence = size() < MAX_PERSISTENCE * move ? size() / move : MAX_PERSISTENCE;
    for (int s = 0, at = 0; s < SPANS; s++, at += CELLS) {
      Span span = BY_INDEX[s];
      double floor =
          Math.max(signal.floor(s) * cells[at + SIZE], NOISE * move * span.damping)
              + NOTCHES * terms.least * Math.sqrt(span.rate);
      // Errors that shrink smoothly seem to wander, and yet a single large one is news.
      double wandering = signal == Signal.ERROR && span.isSudden() ? 1 : persistence;
      double youth = YOUTH_PER_READING * span.readings + YOUTH_PER_PERSISTENCE * wandering;
      for (int side = 0; side < 2; side++) {
        double known = signal.margin * peaks.precedent(2 * s + side, signal != Signal.ERROR);
        cells[at + LIMIT + side] =
            Math.max(floor, known) * (1 + youth / Math.min((double) count, terms.age));
      }
    }
  }

  /** Takes the latest values for nothing unusual. */
  void accept(Terms terms) {
    if (peaks.accept(2 * SPANS)) {
      setLimits(terms);
    }
  }

  /** The same, for single values and their median alone. */
  void acceptSudden(Terms terms) {
    if (peaks.accept(2 * 2)) {
      setLimits(terms);
    }
  }

  /** Takes back the peaks of a time, and those that it left in the means after it. */
  void forget(double from, double to, double step) {
    for (int s = 0; s < SPANS; s++) {
      double until = to + step * 2 * BY_INDEX[s].readings;
      peaks.forget(2 * s, from, until);
      peaks.forget(2 * s + 1, from, until);
      cells[CELLS * s + MEAN] = 0;
    }
  }

  /** Takes back the ratios of the latest value. */
  void dismiss() {
    highest = second = 0;
  }

  /** The highest ratio of the latest value, over the spans. */
  double highest() {
    return highest;
  }

  double second() {
    return second;
  }

  /** The span with the highest ratio. */
  Span span() {
    return leading;
  }

  /** The departure over that span. */
  double departure() {
    return cells[CELLS * leading.ordinal() + MEAN];
  }

  double centre() {
    return centre;
  }

  /** The latest departure, as far as it is believed. */
  double believed() {
    return clipped;
  }

  /** The mean size of a departure. */
  double size() {
    return cells[SIZE];
  }

  /** From the lowest to the highest that single values have been on two occasions. */
  double range() {
    return peaks.second(0) + peaks.second(1);
  }

  /** Whether the values scatter around their mean, and do not wander. */
  boolean isSteady() {
    return size() < 0.9 * move;
  }

  long count() {
    return count;
  }

  boolean isLearning() {
    return count < FIRST_VALUES;
  }

  void shift(double jump) {
    centre += jump;
  }
}
