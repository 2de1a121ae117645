package dev.prone.forecast.limit;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.ChannelLimit;

/** One side of a channel's limits. */
record Boundary(String channel, boolean above, ChannelLimit both) {
  double value() {
    return above ? both.above() : both.below();
  }

  /** Whether an episode of the one goes on under the other. */
  boolean isSameLine(Boundary other) {
    return channel.equals(other.channel) && above == other.above && value() == other.value();
  }

  boolean isPassedBy(ChannelKind kind, double value) {
    return excess(kind, value, value) > 0;
  }

  /**
   * How far past the limit a value lies; negative on the safe side.
   *
   * @param near an angle is counted the shorter way round from this one, so that a forecast's
   *     quantiles keep their order across north
   */
  double excess(ChannelKind kind, double near, double value) {
    double unrolled =
        kind.type() == ChannelKind.Type.ANGLE
            ? unrolled(kind, near) + kind.difference(value, near)
            : value;
    return above ? unrolled - value() : value() - unrolled;
  }

  /**
   * Two limits leave a safe sector, and the circle is cut opposite to it. One is taken literally.
   */
  private double unrolled(ChannelKind kind, double angle) {
    double middle = (both.above() + both.below()) / 2;
    return Double.isFinite(middle)
        ? angle - kind.turn() * Math.rint((angle - middle) / kind.turn())
        : kind.onCircle(angle);
  }
}
