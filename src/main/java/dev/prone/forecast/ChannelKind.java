package dev.prone.forecast;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.util.Locale;

/**
 * What a channel measures, which decides what is learned of it and what its forecasts may be.
 *
 * @param min the least value that it can have, or minus infinity
 * @param max the greatest, or infinity; an angle's lies one full turn above its least
 */
public record ChannelKind(Type type, double min, double max) {
  /** A free number. As a setting, it keeps any other kind from being found. */
  public static final ChannelKind PLAIN = unbounded(Type.PLAIN);

  /** A running total, which only rises until it is reset. */
  public static final ChannelKind COUNTER = unbounded(Type.COUNTER);

  /** A direction in degrees, from 0 to 360. */
  public static final ChannelKind ANGLE = new ChannelKind(Type.ANGLE, 0, 360);

  /** 1 or 0. Its forecast is the probability of 1. */
  public static final ChannelKind STATE = new ChannelKind(Type.STATE, 0, 1);

  /** The kinds there are. */
  public enum Type {
    PLAIN,
    COUNTER,
    BOUNDED,
    ANGLE,
    STATE;

    /** As published, and as written in a configuration. */
    @Internal
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Internal
  public ChannelKind {
    if (!(min < max)) {
      throw new BadInputException(
          "min is " + min + " and max is " + max + "; give a min below the max");
    }
    if (type == Type.ANGLE && Double.isInfinite(max - min)) {
      throw new BadInputException(
          "an angle from "
              + min
              + " to "
              + max
              + " is no full turn; give both min and max, such as 0 and 360");
    }
  }

  /** A number with limits, either of which may be infinite. */
  public static ChannelKind bounded(double min, double max) {
    return new ChannelKind(Type.BOUNDED, min, max);
  }

  /** A direction in any unit, whose full turn runs from {@code min} to {@code max}. */
  public static ChannelKind angle(double min, double max) {
    return new ChannelKind(Type.ANGLE, min, max);
  }

  private static ChannelKind unbounded(Type type) {
    return new ChannelKind(type, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** An angle's full turn, such as 360 or 2π. */
  @Internal
  public double turn() {
    return max - min;
  }

  /** The same direction as an angle has, from {@code min} to {@code max}. */
  @Internal
  public double onCircle(double angle) {
    return angle - turn() * Math.floor((angle - min) / turn());
  }

  /** One value less another; for an angle, the shorter way round. */
  @Internal
  public double difference(double value, double other) {
    double difference = value - other;
    return type == Type.ANGLE ? difference - turn() * Math.rint(difference / turn()) : difference;
  }

  /**
   * Whether an interval holds a value. An angle's interval runs clockwise from {@code lower} to
   * {@code upper}, so {@code lower} is the larger number where the interval passes north.
   */
  @Internal
  public boolean holds(double lower, double upper, double value) {
    if (type != Type.ANGLE) {
      return lower <= value && value <= upper;
    }
    double arc = upper >= lower ? upper - lower : upper - lower + turn();
    return value - lower - turn() * Math.floor((value - lower) / turn()) <= arc;
  }
}
