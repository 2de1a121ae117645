package dev.prone.forecast.panel;

import java.util.Arrays;

/** Expects a return to a moving average. */
final class RecentMeanMember implements Member {
  @Override
  public double[] forecast(ForecastOrigin origin) {
    RecentValues recent = origin.history().recent();
    double[] path = new double[origin.steps()];
    Arrays.fill(path, recent.average(RecentValues.SLOW) - recent.value(0));
    return path;
  }
}
