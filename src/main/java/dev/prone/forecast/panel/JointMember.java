package dev.prone.forecast.panel;

import org.jspecify.annotations.Nullable;

/** A channel's part in a {@link JointRegression}, which its group learns for all its channels. */
record JointMember(String name) implements Member {
  /** A nonlinear path may take steps this many times the largest that the channel lately took. */
  private static final double RUNAWAY = 4;

  @Override
  public double @Nullable [] forecast(ForecastOrigin origin) {
    int index = origin.joint().indexOf(name);
    if (index < 0) {
      return new double[origin.steps()];
    }
    double[] path = origin.joint().paths()[index];
    JointShape shape = origin.joint().regressions().get(index).shape();
    ChannelHistory past = origin.past();
    boolean guarded = past != null && shape.degree() > 1 && shape.controls() == 0;
    return path.length == 0 || (guarded && runsAway(path, origin.history())) ? null : path;
  }

  private static boolean runsAway(double[] path, ChannelHistory history) {
    double most = RUNAWAY * history.recent().largestStep();
    for (int h = 1; h < path.length; h++) {
      if (!(Math.abs(path[h] - path[h - 1]) <= most)) {
        return true;
      }
    }
    return false;
  }
}
