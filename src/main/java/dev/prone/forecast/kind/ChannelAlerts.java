package dev.prone.forecast.kind;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.support.Spelling;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Alerts about a reading's channels: those that have no place in the model, and counters reset. */
public final class ChannelAlerts {
  /** Of the names on either side, since comparing spellings takes their product. */
  private static final int MAX_COMPARED = 100;

  private ChannelAlerts() {}

  public static Alert late(long sequence, Reading reading, String channel) {
    String message =
        "The channel '"
            + channel
            + "' came after the stream's model was laid out, and is ignored. To learn it, "
            + "name it in the setting 'channels', or reset the stream.";
    return new Alert(sequence, reading.time(), Alert.Kind.IGNORED_CHANNEL, channel, message, null);
  }

  /** For a counter that was reset out of turn, or leapt. */
  public static Optional<Alert> leap(
      long sequence, @Nullable Time time, String channel, Change change, double value) {
    if (Double.isNaN(change.leaptFrom())) {
      return Optional.empty();
    }
    String message =
        "The counter '%s' %s from %s to %s. Forecasts go on from there."
            .formatted(
                channel,
                value < change.leaptFrom() ? "fell back" : "leapt",
                plain(change.leaptFrom()),
                plain(value));
    return Optional.of(new Alert(sequence, time, Alert.Kind.SURPRISE, channel, message, null));
  }

  private static String plain(double value) {
    return Math.abs(value) < 1e21
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** No error, since a channel that the first reading lacks may yet come. */
  public static Optional<Alert> misspelt(long sequence, Reading first, List<String> chosen) {
    if (chosen.isEmpty()) {
      return Optional.empty();
    }
    List<String> ignored = without(first.channels(), chosen);
    for (String absent : without(chosen, first.channels())) {
      Optional<String> meant = Spelling.meant(absent, ignored);
      if (meant.isPresent()) {
        String message =
            "The channel '%s' is ignored, while the setting 'channels' names '%s', which the first reading lacks. If that is a slip, correct the setting."
                .formatted(meant.get(), absent);
        return Optional.of(
            new Alert(
                sequence, first.time(), Alert.Kind.IGNORED_CHANNEL, meant.get(), message, null));
      }
    }
    return Optional.empty();
  }

  private static List<String> without(List<String> names, List<String> others) {
    Set<String> excluded = new HashSet<>(others);
    return names.stream().filter(name -> !excluded.contains(name)).limit(MAX_COMPARED).toList();
  }
}
