package dev.prone.forecast.time;

import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.support.Limits;
import dev.prone.support.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps a stream's records that hold only controls and lie ahead, for the readings to come. */
public final class Plans {
  private PlanTable table = new PlanTable();
  private @Nullable String trajectory;

  /** The time of the latest reading that had a value for every control. */
  private double suppliedAt = Double.NEGATIVE_INFINITY;

  public static boolean holdsOnlyControls(Reading reading, List<String> controls) {
    for (int c = 0; c < reading.values().length; c++) {
      if (!Double.isNaN(reading.values()[c]) && !controls.contains(reading.channels().get(c))) {
        return false;
      }
    }
    return !controls.isEmpty();
  }

  /** Rejects a plan for a channel that is no control. */
  public static void requireControl(String name, List<String> controls) {
    if (!controls.contains(name)) {
      String cure =
          Spelling.meant(name, controls)
              .map(meant -> "Did you mean '" + meant + "'?")
              .orElse(
                  (controls.isEmpty() ? "It has none." : "Those are " + controls + ".")
                      + " Name it in the setting 'controls', or leave it out of the plan.");
      throw new RejectedException(
          Reason.SETTINGS,
          "The plan is for '" + name + "', which is none of the stream's controls. " + cure);
    }
  }

  /** Rejects what cannot give other streams any of these controls. */
  public static void requireSupply(Snapshot snapshot, List<String> controls) {
    if (!(snapshot instanceof Reading reading) || reading.time() == null) {
      throw new RejectedException(
          Reason.BAD_TIME,
          "The stream supplies controls to others, which find them by their time. Send readings that have one.");
    }
    if (controls.stream().allMatch(control -> Double.isNaN(reading.valueOf(control)))) {
      refuseUnknown(reading.channels(), controls);
    }
    reading.plan().keySet().forEach(name -> requireControl(name, controls));
  }

  /**
   * Rejects a plan for the likeliest slip among its channels, or else for the first that is no
   * control.
   */
  public static void refuseUnknown(List<String> channels, List<String> controls) {
    channels.stream()
        .filter(name -> Spelling.meant(name, controls).isPresent())
        .forEach(name -> requireControl(name, controls));
    channels.forEach(name -> requireControl(name, controls));
  }

  /** Rejects a record that lies ahead and has none of the outputs, if it was meant as a plan. */
  public static void refuseStray(
      Reading record, List<String> controls, List<String> channels, double stepsAhead) {
    List<String> names = record.channels();
    if (!controls.isEmpty()
        && stepsAhead > 0.5
        && names.stream().allMatch(name -> controls.contains(name) || !channels.contains(name))
        && (stepsAhead > Resampler.JITTER
            || names.stream().anyMatch(name -> Spelling.meant(name, controls).isPresent()))) {
      refuseUnknown(names, controls);
    }
  }

  /**
   * Whether a record belongs here. Once a stream lives on plans, so does a revision of their past.
   *
   * @param interval after the stream's newest reading; NaN if there is none to compare with
   */
  public boolean takes(Reading reading, List<String> controls, double interval, double step) {
    Time time = reading.time();
    if (time == null || !holdsOnlyControls(reading, controls)) {
      return false;
    }
    double half = step > 0 ? step / 2 : 0;
    return !(interval <= half) || (!table.isEmpty() && time.value() <= suppliedAt + half);
  }

  /** Takes such a record. */
  public void add(Reading reading, List<String> controls) {
    Time time = Objects.requireNonNull(reading.time());
    PlanTable kept = serves(reading) ? table : new PlanTable();
    if (kept.contains(reading, time)) {
      throw new RejectedException(
          Reason.DUPLICATE, "The stream already has this plan for " + time + ". Send it once.");
    }
    if (kept.size() >= Limits.HORIZON + 2) {
      throw new RejectedException(
          Reason.TOO_LARGE,
          "The stream's plan already has %,d times. Send the rest once its readings have caught up."
              .formatted(Limits.HORIZON));
    }
    table = kept;
    table.put(reading, time, controls);
    trajectory = reading.trajectory();
  }

  private boolean serves(Reading reading) {
    return Objects.equals(trajectory, reading.trajectory());
  }

  /** The reading with the controls' present and coming values, where it has none of its own. */
  public Reading complete(Reading reading, double step, int steps) {
    return table.isEmpty() || !serves(reading)
        ? reading
        : table.withPlan(table.withValues(reading, step), step, steps);
  }

  /** For a forecast from this time. */
  public Map<String, double[]> from(Time origin, double step, int steps) {
    return table.plan(origin.value(), step, steps);
  }

  /** Takes note of the newest reading, as it was completed. */
  public void moveTo(Reading reading, List<String> controls) {
    Time time = reading.time();
    if (time != null && !table.isEmpty() && serves(reading)) {
      table.forgetBefore(time.value());
      boolean supplied =
          controls.stream().noneMatch(control -> Double.isNaN(reading.valueOf(control)));
      suppliedAt = supplied ? time.value() : suppliedAt;
    }
  }
}
