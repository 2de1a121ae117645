package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;

/** What a channel has done, on its own clock and in scaled units: all that its members may see. */
final class ChannelHistory {
  /** Of the {@link RecentValues#RATES}, so many are also kept of each seasonal profile. */
  static final int PROFILE_AVERAGES = 2;

  /** Profiles are worked out in whole blocks of this many steps. */
  static final int BLOCK = 24;

  private final RecentValues recent;
  private final Seasons seasons;

  /** By profile and average: how far that moving average lies above the profile's present value. */
  private final double[][] gaps;

  /** Worked out once for each step, and not saved. */
  private double[][] profiles = {};

  private int profileSteps;

  ChannelHistory() {
    this(new RecentValues(), new Seasons(), new double[Seasons.PROFILES][PROFILE_AVERAGES]);
  }

  private ChannelHistory(RecentValues recent, Seasons seasons, double[][] gaps) {
    this.recent = recent;
    this.seasons = seasons;
    this.gaps = gaps;
  }

  /** Goes on after this many steps without a value; negative if the past says nothing of it. */
  void resume(double value, long gap, double stepsPerDay) {
    if (gap > 0) {
      seasons.skip(gap);
    } else if (gap < 0) {
      seasons.shift(value - recent.value(0));
    }
    recent.begin(value, gap);
    Arrays.stream(gaps).forEach(row -> Arrays.fill(row, 0));
    advance(stepsPerDay);
  }

  /** Takes the next value, which is a target only if it was {@code observed}. */
  void add(double value, boolean observed, double stepsPerDay) {
    recent.add(value, observed);
    advance(stepsPerDay);
  }

  private void advance(double stepsPerDay) {
    seasons.add(recent.value(0), stepsPerDay);
    profileSteps = 0;
    double[][] now = profiles(1);
    for (int p = 0; p < gaps.length; p++) {
      double step = now[p][Seasons.BEFORE] - now[p][Seasons.BEFORE - 1];
      for (int i = 0; i < PROFILE_AVERAGES; i++) {
        gaps[p][i] = (1 - RecentValues.RATES[i]) * (gaps[p][i] - step);
      }
    }
  }

  RecentValues recent() {
    return recent;
  }

  /** The {@link Seasons#profiles}, to the end of the block that holds this many steps ahead. */
  double[][] profiles(int steps) {
    int whole = (steps + BLOCK - 1) / BLOCK * BLOCK;
    if (whole != profileSteps) {
      profiles = seasons.profiles(whole);
      profileSteps = whole;
    }
    return profiles;
  }

  double profileGap(int profile, int average) {
    return gaps[profile][average];
  }

  List<Double> periods() {
    return seasons.periods();
  }

  long bytes() {
    return 1200 + seasons.bytes();
  }

  State save() {
    return new State()
        .put("recent", recent.save())
        .put("seasons", seasons.save())
        .put("gaps", gaps);
  }

  static ChannelHistory restore(State state) {
    return new ChannelHistory(
        RecentValues.restore(state.getChild("recent")),
        Seasons.restore(state.getChild("seasons")),
        state.getRows("gaps"));
  }
}
