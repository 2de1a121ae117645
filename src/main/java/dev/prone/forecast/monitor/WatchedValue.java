package dev.prone.forecast.monitor;

import dev.prone.forecast.ChannelKind;

/**
 * What is watched of a channel that keeps to a range: its value, a counter's rise in a step, and
 * nothing of an angle.
 */
final class WatchedValue {
  private enum Form {
    VALUE,
    RISE,
    NOTHING
  }

  private Form form = Form.VALUE;

  /** Steps since the channel's last value; NaN across a break. */
  private double elapsed = Double.NaN;

  /** Takes the channel's present kind, and tells whether something else is watched from now on. */
  boolean follow(ChannelKind kind) {
    Form before = form;
    form =
        switch (kind.type()) {
          case COUNTER -> Form.RISE;
          case ANGLE -> Form.NOTHING;
          case PLAIN, BOUNDED, STATE -> Form.VALUE;
        };
    return form != before;
  }

  /** Takes each step, and returns what is watched, or NaN. */
  double next(double observed, int steps, Motion motion) {
    elapsed = steps == 0 ? Double.NaN : elapsed + steps;
    if (Double.isNaN(observed)) {
      return Double.NaN;
    }
    double since = elapsed;
    elapsed = 0;
    return form == Form.VALUE ? observed : form == Form.RISE ? motion.move() / since : Double.NaN;
  }

  boolean isValue() {
    return form == Form.VALUE;
  }

  boolean isRise() {
    return form == Form.RISE;
  }
}
