package dev.prone.forecast.input;

import dev.prone.support.State;
import java.util.stream.DoubleStream;

/** Reads a channel as a running total: which part of each change was counted, and which was not. */
final class Counter {
  /** In the largest recent increments: a fall that is a step back, and a rise that is a leap. */
  private static final double STEP_BACK = 2;

  private static final double LEAP = 100;
  private static final double LARGEST_FADES = 1 - 1.0 / 2000;

  /** Zeros that are taken for false in a counter that hardly ever stands still. */
  private static final int FALSE_ZEROS = 12;

  private static final double BUSY = 0.9;

  /** Registers of 16 to 64 bits, and dials of 4 to 12 digits. */
  private static final double[] MODULI =
      DoubleStream.concat(
              DoubleStream.of(0x1p16, 0x1p24, 0x1p31, 0x1p32, 0x1p64),
              DoubleStream.iterate(1e4, m -> m <= 1e12, m -> 10 * m))
          .toArray();

  /** The doubt that a leap casts which does not end near zero, beside 1 for one that does. */
  private static final double ODD_LEAP = 2.5;

  private CounterEvidence evidence = new CounterEvidence();
  private ResetSchedule schedule = new ResetSchedule();

  /** The last value that was believed, and its time. */
  private double total = Double.NaN;

  private double time;

  /** The total before a leap, until the counter has moved on from there: it may yet return. */
  private double before = Double.NaN;

  private double largest;
  private double movingShare = 1;
  private int withheld;
  private double firstWithheldAt;

  /** Whether the values being withheld are zeros, and whether the last such zeros proved false. */
  private boolean atZero;

  private boolean givesFalseZeros;

  CounterEvidence evidence() {
    return evidence;
  }

  ResetSchedule schedule() {
    return schedule;
  }

  /** Whether it reads a zero that is not yet believed, but is likelier a reset than false. */
  boolean seemsReset() {
    return atZero && !givesFalseZeros;
  }

  /** Takes a value, whether or not the channel is taken for a counter. */
  Change add(double value, Moment now) {
    if (value < 0) {
      evidence.refute();
    }
    double change = value - total;
    // After an outage much more has been counted.
    double steps = now.time() - time > now.step() ? (now.time() - time) / now.step() : 1;
    double usual = largest * steps;
    if (Double.isNaN(total)) {
      return believe(value, now, 0);
    }
    if (value >= before && value - before < Math.abs(change) && value - before <= LEAP * usual) {
      evidence.leapt(-1);
      double jump = before - total;
      before = Double.NaN;
      return believe(value, now, jump);
    }
    if (change >= 0 && (change <= LEAP * usual || usual == 0 || !evidence.holds())) {
      count(change / steps, now);
      return believe(value, now, 0);
    }
    boolean due = change < 0 && schedule.isDue(time, now);
    if (change < 0 && !due && -change <= STEP_BACK * largest && value > total / 2) {
      evidence.steppedBack();
      return believe(value, now, change);
    }
    return leap(value, now, STEP_BACK * usual, due);
  }

  private void count(double increment, Moment now) {
    movingShare += ((increment > 0 ? 1 : Float.MIN_NORMAL) - movingShare) / 64;
    if (total > 0) {
      schedule.passed(time, now);
    }
    if (increment > 0) {
      largest = Math.max(increment, LARGEST_FADES * largest);
      before = Double.NaN;
      evidence.rose();
    }
  }

  /** With the most that can have been counted since the last value. */
  private Change leap(double value, Moment now, double most, boolean due) {
    double from = total;
    if (!evidence.holds() && value > from / 2) {
      evidence.steppedBack();
      evidence.leapt(ODD_LEAP);
      return believe(value, now, value - from);
    }
    for (double modulus : MODULI) {
      if (!due
          && value < from
          && from < modulus
          && modulus - from + value <= most
          && most < modulus / 8) {
        return believe(value, now, -modulus);
      }
    }
    int patience =
        value > from ? 1 : value == 0 && !due ? (movingShare > BUSY ? FALSE_ZEROS : 1) : 0;
    firstWithheldAt = withheld == 0 ? now.time() : firstWithheldAt;
    if (evidence.holds() && withheld++ < patience) {
      atZero = value == 0;
      return Change.FALSE_READING;
    }
    boolean fromZero = value < from && value <= most;
    boolean scheduled =
        fromZero && schedule.add(time, new Moment(firstWithheldAt, now.zone(), now.step()));
    if (fromZero) {
      evidence.wasReset(scheduled);
    } else {
      evidence.leapt(ODD_LEAP);
    }
    before = scheduled ? Double.NaN : from;
    double jump = believe(value, now, fromZero ? -from : value - from).jump();
    return new Change(true, jump, scheduled ? Double.NaN : from);
  }

  private Change believe(double value, Moment now, double jump) {
    givesFalseZeros = atZero ? jump == 0 : givesFalseZeros;
    atZero = false;
    total = value;
    time = now.time();
    withheld = 0;
    return Change.of(jump);
  }

  State save() {
    return new State()
        .put("total", total)
        .put("time", time)
        .put("before", before)
        .put("largest", largest)
        .put("movingShare", movingShare)
        .put("withheld", withheld)
        .put("atZero", atZero)
        .put("givesFalseZeros", givesFalseZeros)
        .put("firstWithheldAt", firstWithheldAt)
        .put("evidence", evidence.save())
        .put("schedule", schedule.save());
  }

  static Counter restore(State state) {
    Counter restored = new Counter();
    restored.total = state.getDouble("total");
    restored.time = state.getDouble("time");
    restored.before = state.getDouble("before");
    restored.largest = state.getDouble("largest");
    restored.movingShare = state.getDouble("movingShare");
    restored.withheld = state.getInt("withheld");
    restored.atZero = state.getBoolean("atZero");
    restored.givesFalseZeros = state.getBoolean("givesFalseZeros");
    restored.firstWithheldAt = state.getDouble("firstWithheldAt");
    restored.evidence = CounterEvidence.restore(state.getChild("evidence"));
    restored.schedule = ResetSchedule.restore(state.getChild("schedule"));
    return restored;
  }
}
