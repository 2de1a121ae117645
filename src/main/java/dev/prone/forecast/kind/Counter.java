package dev.prone.forecast.kind;

import dev.prone.forecast.time.Moment;
import java.util.stream.DoubleStream;

/** Reads a channel as a running total: which part of each change was counted, and which was not. */
final class Counter {
  /** In the largest recent increments: a fall that is a step back, and a rise that is a leap. */
  private static final double STEP_BACK = 2;

  private static final double LEAP = 100;
  private static final double LARGEST_FADES = 1 - 1.0 / 2000;

  /** So many zeros, or error codes, in a row may yet prove false. */
  private static final int FALSE_READINGS = 12;

  /** With more leaps than this in fading memory, they are no news. */
  private static final double HABIT = 2;

  private static final double LEAPS_FADE = 1 - 1.0 / 1000;

  private static final double[] REGISTERS = {0x1p16, 0x1p24, 0x1p31, 0x1p32, 0x1p64};
  private static final double[] DIALS =
      DoubleStream.iterate(1e4, m -> m <= 1e12, m -> 10 * m).toArray();

  private CounterEvidence evidence = new CounterEvidence();
  private ResetSchedule schedule = new ResetSchedule();

  /** The last value that was believed, and its time. */
  private double total = Double.NaN;

  private double time;

  /** The total before a leap, until the counter has moved on from there: it may yet return. */
  private double before = Double.NaN;

  /** Increments for one step. */
  private double latest;

  private double largest;

  /** A value that is not yet believed, how often it has come, and when it first did. */
  private double doubted = Double.NaN;

  private int withheld;
  private double firstWithheldAt;
  private boolean givesFalseZeros;
  private double leaps;

  CounterEvidence evidence() {
    return evidence;
  }

  ResetSchedule schedule() {
    return schedule;
  }

  /** Whether it reads a zero that is not yet believed, but is likelier a reset than false. */
  boolean seemsReset() {
    return doubted == 0 && !givesFalseZeros;
  }

  /** Takes a value, whether or not the channel is taken for a counter. */
  Change add(double value, Moment now, boolean declared) {
    if (Double.isNaN(total)) {
      return believe(value, now, 0);
    }
    if (value < 0
        && evidence.pays()
        && (withheld == 0 || value == doubted)
        && withheld < FALSE_READINGS) {
      return withhold(value, now);
    }
    if (value < 0) {
      evidence.beginInDebt();
      if (!declared) {
        return believe(value, now, 0);
      }
    }
    // After an outage much more has been counted.
    double steps = now.time() - time > now.step() ? (now.time() - time) / now.step() : 1;
    if (doubted > total && value > doubted) {
      // A second leap in a row is a new pace.
      largest = Math.max(largest, value - doubted);
    }
    boolean isCounter = declared || evidence.pays();
    double change = value - total;
    double usual = largest * steps;
    if (value >= before && value - before < Math.abs(change) && value - before <= LEAP * usual) {
      return comeBack(value, now);
    }
    if (change >= 0 && (change <= Math.max(LEAP * usual, total / 2) || usual == 0 || !isCounter)) {
      givesFalseZeros |= doubted == 0;
      count(change, steps, now);
      return believe(value, now, 0);
    }
    boolean due = change < 0 && schedule.isDue(time, now);
    if (change < 0 && !due && -change <= STEP_BACK * largest && value > total / 2) {
      evidence.steppedBack();
      return believe(value, now, change);
    }
    double modulus = due ? 0 : modulus(value, STEP_BACK * usual);
    if (modulus > 0) {
      return believe(value, now, -modulus);
    }
    int wanted = change > 0 ? 1 : value == 0 && !due ? FALSE_READINGS : 0;
    return isCounter && withheld < wanted ? withhold(value, now) : leap(value, now, steps);
  }

  private void count(double change, double steps, Moment now) {
    latest = change / steps;
    if (total > 0) {
      schedule.passed(time, now);
    }
    if (change > 0) {
      largest = Math.max(latest, LARGEST_FADES * largest);
      before = Double.NaN;
      leaps = leaps < 1e-3 ? 0 : LEAPS_FADE * leaps;
      evidence.rose();
    }
  }

  private Change comeBack(double value, Moment now) {
    givesFalseZeros |= total == 0;
    double jump = before - total;
    before = Double.NaN;
    return believe(value, now, jump);
  }

  /** At which it has wrapped, if it can have counted at most so much since the last value; or 0. */
  private double modulus(double value, double most) {
    for (double register : REGISTERS) {
      if (wraps(register, value, most) && most < register) {
        return register;
      }
    }
    // There are many dials, so a reset could pass for the wrap of one that is soon run through.
    for (double dial : DIALS) {
      if (wraps(dial, value, most) && most < dial / 8) {
        return dial;
      }
    }
    return 0;
  }

  private boolean wraps(double modulus, double value, double most) {
    return value < total && total < modulus && modulus - total + value <= most;
  }

  private Change leap(double value, Moment now, double steps) {
    double from = total;
    boolean fromZero = value < from && value <= STEP_BACK * largest * steps;
    Moment first = withheld == 0 ? now : new Moment(firstWithheldAt, now.zone(), now.step());
    boolean scheduled = fromZero && schedule.add(time, first);
    if (scheduled) {
      schedule.restartedAt(value, now, latest);
      evidence.wasResetOnSchedule();
    } else if (value < from / 4 || fromZero) {
      evidence.wasReset();
    } else {
      evidence.leapt(value < from);
    }
    leaps++;
    givesFalseZeros &= doubted != 0;
    before = scheduled ? Double.NaN : from;
    // What was counted up to the leap is lost, so it is taken to be as much as just before.
    double jump = value - from - Math.max(latest * steps, fromZero ? value : 0);
    believe(value, now, jump);
    return new Change(true, jump, scheduled || leaps > HABIT ? Double.NaN : from);
  }

  private Change withhold(double value, Moment now) {
    firstWithheldAt = withheld++ == 0 ? now.time() : firstWithheldAt;
    doubted = value;
    return Change.FALSE_READING;
  }

  private Change believe(double value, Moment now, double jump) {
    total = value;
    time = now.time();
    withheld = 0;
    doubted = Double.NaN;
    return Change.of(jump);
  }
}
