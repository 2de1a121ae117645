package dev.prone.forecast.panel;

/** Expects no change. */
final class LastValueMember implements Member {
  @Override
  public double[] forecast(ForecastOrigin origin) {
    return new double[origin.steps()];
  }
}
