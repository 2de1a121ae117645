package dev.prone.forecast.time;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.support.Limits;
import java.util.Arrays;
import java.util.List;

/** What any snapshot must satisfy, whatever its stream has seen. */
public final class Checks {
  private Checks() {}

  public static void usable(Snapshot snapshot) {
    if (snapshot.channels().size() > Limits.CHANNELS) {
      throw new RejectedException(
          Reason.TOO_LARGE,
          "The snapshot has %s values; send at most %s."
              .formatted(snapshot.channels().size(), Limits.CHANNELS));
    }
    if (snapshot instanceof Reading reading) {
      usable(reading);
    } else {
      usable((Pair) snapshot);
    }
  }

  private static void usable(Reading reading) {
    if (present(reading.channels(), reading.values()) == 0) {
      throw new RejectedException(
          Reason.NO_VALUES, "The reading holds no number. Send at least one channel's value.");
    }
    Time time = reading.time();
    if (time != null && !(Math.abs(time.value()) <= Limits.MAGNITUDE)) {
      throw new RejectedException(
          Reason.BAD_TIME, "The time is " + time.value() + ". Send a real time, or none.");
    }
    if (!reading.plan().isEmpty()) {
      reading
          .plan()
          .forEach((name, coming) -> Arrays.stream(coming).forEach(v -> inRange(name, v)));
    }
  }

  private static void usable(Pair pair) {
    int width = pair.channels().size();
    if (present(pair.channels(), pair.x()) < width || present(pair.channels(), pair.y()) < width) {
      throw new RejectedException(
          Reason.NOT_FINITE,
          "The pair lacks a value. Give every channel a number in both x and y.");
    }
    if (width == 0) {
      throw new RejectedException(
          Reason.NO_VALUES, "The pair holds no number. Give x and y at least one value each.");
    }
    if (!(pair.weight() > 0 && pair.weight() <= Limits.MAGNITUDE)) {
      throw new RejectedException(
          Reason.BAD_WEIGHT,
          "The weight is %s. Give a positive weight, at most %s, or none for 1."
              .formatted(pair.weight(), Limits.MAGNITUDE));
    }
  }

  /** Checks the values, and counts those that are not missing. */
  private static int present(List<String> channels, double[] values) {
    if (values.length != channels.size()) {
      throw new RejectedException(
          Reason.WRONG_WIDTH,
          "There are %s values for %s channels. Give one for each."
              .formatted(values.length, channels.size()));
    }
    int present = 0;
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) <= Limits.MAGNITUDE) {
        present++;
      } else {
        inRange(channels.get(i), values[i]);
      }
    }
    return present;
  }

  private static void inRange(String channel, double value) {
    if (Math.abs(value) > Limits.MAGNITUDE) {
      throw new RejectedException(
          Double.isInfinite(value) ? Reason.NOT_FINITE : Reason.OVERFLOW,
          "'%s' is %s. Send a value within ±%s, or null if it is missing."
              .formatted(channel, value, Limits.MAGNITUDE));
    }
  }
}
