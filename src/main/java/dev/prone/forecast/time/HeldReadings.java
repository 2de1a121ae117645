package dev.prone.forecast.time;

import static dev.prone.forecast.time.KnownReadings.timeOf;

import dev.prone.forecast.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Readings whose times are in doubt. They wait until later ones bear them out. */
final class HeldReadings {

  /** Of a wide field fewer are held, but always so many. */
  private static final int MAX_VALUES = 1 << 20;

  private static final int FEWEST = 6;

  /** In order of arrival. */
  private final List<Reading> readings = new ArrayList<>(0);

  private final transient int most;

  /** How many of the last came in a row, and agree on the time. */
  private int run;

  HeldReadings(int most) {
    this.most = most;
  }

  boolean isEmpty() {
    return readings.isEmpty();
  }

  void clear() {
    readings.clear();
    run = 0;
  }

  /**
   * Holds a reading, and tells whether so many in a row now agree.
   *
   * @param tolerance how far before the last one it may lie, and still agree
   */
  boolean add(Reading reading, double tolerance, int wanted) {
    boolean agrees =
        run > 0 && timeOf(reading) > timeOf(readings.get(readings.size() - 1)) - tolerance;
    run = agrees ? run + 1 : 1;
    int room = Math.max(FEWEST, Math.min(most, MAX_VALUES / reading.values().length));
    if (readings.size() >= room) {
      readings.remove(0);
    }
    readings.add(reading.kept());
    return run >= Math.min(wanted, room);
  }

  void addContradicted(Reading reading) {
    add(reading, 0, 0);
    run = 0;
  }

  boolean isUncontradicted() {
    return run > 0;
  }

  /** The earliest time of those that agree; NaN if there are none. */
  double runBegins() {
    return readings.stream()
        .skip(Math.max(0, readings.size() - run))
        .mapToDouble(KnownReadings::timeOf)
        .min()
        .orElse(Double.NaN);
  }

  boolean contains(Reading reading) {
    for (Reading each : readings) {
      if (Objects.equals(each.time(), reading.time())
          && Arrays.equals(each.values(), reading.values())
          && each.channels().equals(reading.channels())) {
        return true;
      }
    }
    return false;
  }

  /** Ends the run, and lets those go that lie from one time until before another, in order. */
  List<Reading> release(double from, double until) {
    run = 0;
    if (readings.isEmpty()) {
      return List.of();
    }
    List<Reading> due =
        readings.stream()
            .filter(each -> timeOf(each) >= from && timeOf(each) < until)
            .sorted(Comparator.comparingDouble(KnownReadings::timeOf))
            .toList();
    readings.removeAll(due);
    return due;
  }
}
