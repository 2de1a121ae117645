package dev.prone.forecast.time;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.PathArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The controls' values by time, at any step of their own, to be read on a stream's steps. */
public final class PlanTable {
  /**
   * In steps: a value this near is that of the step. Without one beyond it, half a step will do.
   */
  private static final double NEAR = 0.1;

  /** In steps: values that lie further apart say nothing of the time between. */
  private static final double LONGEST_GAP = 10_000;

  /** Two intervals within this factor are of one beat. */
  private static final double SAME_BEAT = 1.15;

  private record Control(String name, NavigableMap<Double, Double> points) {}

  /** In order of name. */
  private final List<Control> controls = new ArrayList<>(0);

  private NavigableMap<Double, Double> pointsOf(String name) {
    for (Control control : controls) {
      if (control.name.equals(name)) {
        return control.points;
      }
    }
    return Collections.emptyNavigableMap();
  }

  public boolean isEmpty() {
    return controls.isEmpty();
  }

  /** Of the control that has most values. */
  public int size() {
    return controls.stream().mapToInt(control -> control.points.size()).max().orElse(0);
  }

  /** Whether it has each of a reading's values, at that time. */
  public boolean contains(Reading reading, Time time) {
    for (int c = 0; c < reading.values().length; c++) {
      NavigableMap<Double, Double> points = pointsOf(reading.channels().get(c));
      Double value = reading.values()[c];
      if (!value.isNaN() && !value.equals(points.get(time.value()))) {
        return false;
      }
    }
    return true;
  }

  /** Takes a reading's values of these channels, in place of any that it had for that time. */
  public void put(Reading reading, Time time, List<String> wanted) {
    for (int c = 0; c < reading.values().length; c++) {
      String name = reading.channels().get(c);
      if (!Double.isNaN(reading.values()[c]) && wanted.contains(name)) {
        put(name, time.value(), reading.values()[c]);
      }
    }
  }

  public void put(String control, double time, double value) {
    if (pointsOf(control).isEmpty()) {
      controls.add(new Control(control, new TreeMap<>()));
      controls.sort(Comparator.comparing(Control::name));
    }
    pointsOf(control).put(time, value);
  }

  /** Keeps only the two values before a time, which those after it are read by. */
  public void forgetBefore(double time) {
    for (Control control : controls) {
      NavigableMap<Double, Double> points = control.points;
      Double last = points.lowerKey(time);
      Double kept = last == null ? null : points.lowerKey(last);
      if (kept != null) {
        points.headMap(kept).clear();
      }
    }
  }

  /** The reading with the controls that it lacks, which are NaN where the table has no value. */
  public Reading withValues(Reading reading, double step) {
    return withValues(reading, controls.stream().map(Control::name).toList(), step, false);
  }

  /**
   * The same for these controls of another sender, whose last value holds until its next is
   * overdue.
   */
  public Reading joinedTo(Reading reading, List<String> wanted, double step) {
    return withValues(reading, wanted, step, true);
  }

  private Reading withValues(Reading reading, List<String> wanted, double step, boolean holds) {
    Time time = reading.time();
    List<String> names =
        Stream.concat(reading.channels().stream(), wanted.stream()).distinct().toList();
    double[] values = PathArrays.missing(names.size());
    System.arraycopy(reading.values(), 0, values, 0, reading.values().length);
    for (String name : wanted) {
      int place = names.indexOf(name);
      NavigableMap<Double, Double> points = pointsOf(name);
      if (time != null && !points.isEmpty() && Double.isNaN(values[place])) {
        values[place] = at(points, time.value(), step, Double.NEGATIVE_INFINITY);
        Double before = points.lowerKey(points.lastKey());
        double since = time.value() - points.lastKey();
        if (holds && before != null && since > 0 && since < 2 * (points.lastKey() - before)) {
          values[place] = points.lastEntry().getValue();
        }
      }
    }
    return new Reading(time, names, values, reading.trajectory(), reading.plan());
  }

  /** By control, its values at so many steps after a time; NaN where it is silent. */
  public Map<String, double[]> plan(double origin, double step, int steps) {
    Map<String, double[]> plan = new HashMap<>();
    for (Control control : controls) {
      double[] coming = new double[step > 0 ? steps : 0];
      Arrays.setAll(coming, h -> at(control.points, origin + (h + 1) * step, step, origin));
      if (!Arrays.stream(coming).allMatch(Double::isNaN)) {
        plan.put(control.name, coming);
      }
    }
    return plan;
  }

  /** The reading with a plan for each control for which it has none of its own. */
  public Reading withPlan(Reading reading, double step, int steps) {
    Time time = reading.time();
    if (time == null) {
      return reading;
    }
    Map<String, double[]> plan = plan(time.value(), step, steps);
    plan.putAll(reading.plan());
    return reading.withPlan(plan);
  }

  /** A value is held only from after {@code known}, since the stream knows what came before. */
  private static double at(
      NavigableMap<Double, Double> points, double time, double step, double known) {
    Map.Entry<Double, Double> before = points.floorEntry(time);
    Map.Entry<Double, Double> after = points.ceilingEntry(time);
    double back = before == null ? Double.POSITIVE_INFINITY : time - before.getKey();
    double ahead = after == null ? Double.POSITIVE_INFINITY : after.getKey() - time;
    Map.Entry<Double, Double> nearest = back <= ahead ? before : after;
    double distance = Math.min(back, ahead);
    if (before == null || after == null || back + ahead > LONGEST_GAP * step) {
      return nearest != null && (distance == 0 || distance <= step / 2)
          ? nearest.getValue()
          : Double.NaN;
    }
    if (nearest != null && (distance == 0 || distance <= NEAR * step)) {
      return nearest.getValue();
    }
    if (goesOn(before, after, points.higherEntry(after.getKey()))
        || goesOn(after, before, points.lowerEntry(before.getKey()))) {
      return before.getValue() + (after.getValue() - before.getValue()) * back / (back + ahead);
    }
    return before.getKey() > known ? before.getValue() : Double.NaN;
  }

  /** Whether three values look like samples of something that moves, and not like a schedule. */
  private static boolean goesOn(
      Map.Entry<Double, Double> first,
      Map.Entry<Double, Double> second,
      Map.@Nullable Entry<Double, Double> third) {
    if (third == null) {
      return false;
    }
    double ratio = (third.getKey() - second.getKey()) / (second.getKey() - first.getKey());
    return ratio < SAME_BEAT
        && ratio > 1 / SAME_BEAT
        && !third.getValue().equals(second.getValue())
        && !third.getValue().equals(first.getValue());
  }
}
