package dev.prone.forecast.automatic;

import dev.prone.forecast.Settings;
import dev.prone.forecast.history.Calendar;
import dev.prone.forecast.history.History;
import dev.prone.forecast.time.TimedRow;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import org.jspecify.annotations.Nullable;

/**
 * The step in which a stream's histories are laid out, and how those steps lie on the local clock.
 */
final class StreamClock {
  private static final double DAY = 86_400;

  /** A longer gap is a clock that was wrong, and no reason to forget the history. */
  private static final double LONGEST_GAP = 5 * 365 * DAY;

  /** In seconds either way. The zones' rules end long before an Instant does. */
  private static final double LAST_DATE = 1e15;

  /** A step that differs by this factor is a new rate, not jitter or a short month. */
  private static final double DIFFERENT = 1.08;

  /** The stream's estimate of its step has settled once it stays the same this often. */
  private static final int SETTLED = 2;

  /** A step that jitters is followed once in so many rows, since the seasons are laid out anew. */
  private static final int REFINED_EVERY = 64;

  /**
   * A new rate of sampling.
   *
   * @param ratio how many times as long the steps have become
   * @param early in the old steps, as the values came at the new rate before that was known
   */
  record RateChange(double ratio, double early) {
    /** How many old steps back the value lies that is so many new ones back. */
    double oldSteps(double back) {
      double steps = back * ratio + early;
      return ratio < 1 ? Math.min(back, steps) : Math.max(back, steps);
    }
  }

  private double time = Double.NaN;
  private double step = Double.NaN;
  private double estimate = Double.NaN;
  private long steady;

  /** By how many steps the latest values, which did not keep to the step, came early in all. */
  private double early;

  // The zone's changes of the clock on either side of the latest row.
  private transient @Nullable ZoneRules rules;
  private transient double offset;
  private transient double last;
  private transient double lastShift;
  private transient double next;
  private transient double nextShift;

  /** The steps that are missing before a row that follows a break; -1 if that is not known. */
  long gapBefore(TimedRow row) {
    double gap = (row.time() - time) / step - 1;
    boolean wrongClock = gap > History.REACH || (row.dated() && row.time() - time > LONGEST_GAP);
    return gap >= 0 && !wrongClock ? Math.round(gap) : -1;
  }

  /** Moves on to a row, and tells if the histories must be laid out anew before it enters them. */
  @Nullable RateChange advance(TimedRow row, long rows) {
    double gain = row.steps() - (row.time() - time) / step;
    early = row.steps() > 0 && isDifferent(1 - gain) ? early + gain : 0;
    steady = row.step() == estimate ? steady + 1 : 0;
    estimate = row.step();
    time = row.time();
    double ratio = estimate / step;
    if (!isDifferent(ratio)) {
      step = Double.isNaN(step) || rows % REFINED_EVERY == 0 ? estimate : step;
    } else if (steady >= SETTLED) {
      step = estimate;
      return new RateChange(ratio, early);
    }
    return null;
  }

  /** Takes a shorter step that older readings have shown, with no new row. */
  @Nullable RateChange shorten(double shown) {
    double ratio = shown / step;
    if (!(ratio < 1 && isDifferent(ratio))) {
      return null;
    }
    step = estimate = shown;
    return new RateChange(ratio, 1 - ratio);
  }

  private static boolean isDifferent(double ratio) {
    return ratio > DIFFERENT || ratio < 1 / DIFFERENT;
  }

  /** At the row last advanced to. */
  Calendar calendar(TimedRow row, Settings settings) {
    if (!row.dated() || !(step > 0 && Math.abs(time) < LAST_DATE)) {
      return Calendar.NONE;
    }
    ZoneRules zone = settings.zone().orElse(ZoneOffset.UTC).getRules();
    if (!zone.equals(rules) || time < last || time >= next) {
      findChanges(zone);
    }
    double local = (time + offset) / DAY;
    // Daily readings keep their hour when the clock is changed.
    if (zone.isFixedOffset() || step >= DAY / 2) {
      return new Calendar(DAY / step, local, 0, 0, 0, 0);
    }
    return new Calendar(
        DAY / step,
        local,
        (last - time) / step,
        lastShift / step,
        (next - time) / step,
        nextShift / step);
  }

  private void findChanges(ZoneRules zone) {
    Instant now = Instant.ofEpochSecond((long) Math.floor(time));
    ZoneOffsetTransition before = zone.previousTransition(now.plusNanos(1));
    ZoneOffsetTransition after = zone.nextTransition(now);
    rules = zone;
    offset = zone.getOffset(now).getTotalSeconds();
    last = before == null ? Double.NEGATIVE_INFINITY : (double) before.toEpochSecond();
    lastShift = before == null ? 0 : (double) before.getDuration().toSeconds();
    next = after == null ? Double.POSITIVE_INFINITY : (double) after.toEpochSecond();
    nextShift = after == null ? 0 : (double) after.getDuration().toSeconds();
  }
}
