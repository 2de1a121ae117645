package dev.prone.forecast.panel;

/**
 * Repeats the mean of earlier cycles, moved to where the channel has lately been.
 *
 * @param profile which of the {@link Seasons#profiles}
 * @param average the moving average that stands for the present level
 */
record SeasonMember(int profile, int average) implements Member {
  @Override
  public double[] forecast(ForecastOrigin origin) {
    ChannelHistory history = origin.history();
    RecentValues recent = history.recent();
    double[] cycle = history.profiles(origin.steps())[profile];
    double level = recent.average(average) - recent.value(0) - history.profileGap(profile, average);
    double[] path = new double[origin.steps()];
    for (int h = 0; h < path.length; h++) {
      path[h] = level + cycle[Seasons.BEFORE + 1 + h] - cycle[Seasons.BEFORE];
    }
    return path;
  }
}
