package dev.prone.forecast.kind;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Time;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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

  /** For a counter that was reset out of turn, or leapt, to this value. */
  public Optional<Alert> alert(long sequence, @Nullable Time time, String channel, double value) {
    if (Double.isNaN(leaptFrom)) {
      return Optional.empty();
    }
    String message =
        "The counter '%s' %s from %s to %s. Forecasts go on from there."
            .formatted(
                channel, value < leaptFrom ? "fell back" : "leapt", plain(leaptFrom), plain(value));
    return Optional.of(new Alert(sequence, time, Alert.Kind.SURPRISE, channel, message, null));
  }

  private static String plain(double value) {
    return Math.abs(value) < 1e21
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  static Change of(double jump) {
    return jump == 0 ? ORDINARY : new Change(true, jump, Double.NaN);
  }
}
