package dev.prone.forecast.monitor;

/** Over how many readings a signal is taken. */
enum Span {
  ONE(1),
  /** The median of three, which no lone value can move. */
  MEDIAN(1),
  SHORT(14),
  LONG(64);

  /** Of the exponentially weighted mean. */
  final int readings;

  final double rate;

  /** The deviation of that mean for white noise, over the noise's own. */
  final double damping;

  Span(int readings) {
    this.readings = readings;
    this.rate = 1.0 / readings;
    this.damping = Math.sqrt(rate / (2 - rate));
  }

  boolean isSudden() {
    return readings == 1;
  }
}
