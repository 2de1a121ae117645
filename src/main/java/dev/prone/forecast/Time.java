package dev.prone.forecast;

import java.time.Instant;

/** When a reading was taken. */
public sealed interface Time {
  /** Seconds since the epoch, or the plain number. */
  double value();

  /** A moment on the calendar. */
  record Dated(Instant instant) implements Time {
    @Override
    public double value() {
      return instant.getEpochSecond() + instant.getNano() * 1e-9;
    }

    @Override
    public String toString() {
      return instant.toString();
    }
  }

  /** A plain number, such as simulation time. */
  record Plain(double value) implements Time {
    @Override
    public String toString() {
      return Double.toString(value);
    }
  }
}
