package dev.prone.forecast.history;

/**
 * Takes the offset and the unit out of one channel's values, and knows their range and resolution.
 * All that is remembered and learned is in scaled terms, so a counter's reset or a new unit changes
 * only this.
 */
public final class Scale {
  /** Past this many units, products of values would leave the range of floats. */
  private static final double MAX_UNITS = 1e15;

  private final Resolution resolution = new Resolution();
  private double offset;
  private double unit;
  private double least;
  private double greatest;

  /** Begins anew with this value. */
  public void restart(double value) {
    offset = value;
    least = value;
    greatest = value;
    unit = 0;
    resolution.clear();
  }

  /** Whether a value can be scaled. */
  public boolean reaches(double value) {
    return unit == 0 || Math.abs(value - offset) <= MAX_UNITS * unit;
  }

  /** Widens the range. The first move becomes the unit. */
  public void include(double value) {
    unit = unit == 0 ? Math.abs(value - offset) : unit;
    least = value < least ? value : least;
    greatest = value > greatest ? value : greatest;
    resolution.add(value);
  }

  /** Makes what has so far been x stand for factor × x + shift. The factor is positive. */
  public void convert(double factor, double shift) {
    offset = factor * offset + shift;
    least = factor * least + shift;
    greatest = factor * greatest + shift;
    unit *= factor;
    resolution.clear();
  }

  /** 0 while the channel has never moved. */
  public double scaled(double value) {
    return unit == 0 ? 0 : Math.max(-MAX_UNITS, Math.min(MAX_UNITS, (value - offset) / unit));
  }

  public double unscaled(double scaled) {
    return offset + unit * scaled;
  }

  public double offset() {
    return offset;
  }

  /** 0 while the channel has never moved. */
  public double unit() {
    return unit;
  }

  public Resolution resolution() {
    return resolution;
  }

  public double least() {
    return least;
  }

  public double greatest() {
    return greatest;
  }

  /** The least value, scaled. */
  public double low() {
    return scaled(least);
  }

  public double high() {
    return scaled(greatest);
  }
}
