package dev.prone.forecast.kind;

/**
 * What a channel's kind makes of a reading.
 *
 * @param believed false for a value that is to count as missing
 * @param jump the part of the change that is no movement, as when a counter is reset or an angle
 *     passes north: added to earlier values, it makes them continuous with this one
 * @param leaptFrom the total before a counter's leap that deserves an alert; otherwise NaN
 */
public record Change(boolean believed, double jump, double leaptFrom) {
  static final Change ORDINARY = new Change(true, 0, Double.NaN);
  static final Change FALSE_READING = new Change(false, 0, Double.NaN);

  static Change of(double jump) {
    return jump == 0 ? ORDINARY : new Change(true, jump, Double.NaN);
  }
}
