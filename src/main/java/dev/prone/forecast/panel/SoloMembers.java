package dev.prone.forecast.panel;

import dev.prone.forecast.Settings;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;

/** The members that forecast a channel from its own past alone, on the channel's own clock. */
final class SoloMembers {
  static final List<String> NAMES =
      List.of("last value", "recent mean", "short season", "long season", "own past", "direct");

  static final int OWN_PAST = NAMES.indexOf("own past");

  private static final double RUNAWAY = 4;

  private final RecentValues recent = new RecentValues();
  private final Seasons seasons = new Seasons();
  private final OwnPastMember ownPast;
  private final DirectMember direct;

  /** Worked out for learning, and used again by the forecast that follows. Not saved. */
  private double[][] blockEchoes = {};

  SoloMembers(Settings settings) {
    ownPast = new OwnPastMember(settings);
    direct = new DirectMember(settings);
  }

  void adjust(Settings settings) {
    ownPast.fit().adjust(settings);
    direct.fit().adjust(settings);
  }

  /** Goes on after this many steps without a value; negative if the past says nothing of it. */
  void resume(double value, long gap, double stepsPerDay) {
    if (gap > 0) {
      seasons.skip(gap);
    } else if (gap < 0) {
      seasons.shift(value - recent.value(0));
    }
    recent.begin(value, gap);
    learn(stepsPerDay);
  }

  /** Takes the next value, which is a target only if it was {@code observed}. */
  void add(double value, boolean observed, double stepsPerDay) {
    recent.add(value, observed);
    learn(stepsPerDay);
  }

  private void learn(double stepsPerDay) {
    seasons.add(recent.value(0), stepsPerDay);
    blockEchoes = seasons.echoes(DirectMember.BLOCK);
    ownPast.learn(recent, blockEchoes);
    direct.learn(recent, blockEchoes[Seasons.SHORT]);
  }

  /** Writes, in the order of {@link #NAMES}, each member's change from the newest value. */
  void forecast(double[][] paths) {
    int blocks = (paths[0].length + DirectMember.BLOCK - 1) / DirectMember.BLOCK;
    double[][] echoes =
        blocks == 1 && blockEchoes.length > 0
            ? blockEchoes
            : seasons.echoes(blocks * DirectMember.BLOCK);
    Arrays.fill(paths[0], 0);
    Arrays.fill(paths[1], recent.average(RecentValues.SLOW) - recent.value(0));
    follow(echoes, Seasons.SHORT, RecentValues.QUICK, paths[2]);
    follow(echoes, Seasons.LONG, RecentValues.MEDIUM, paths[3]);
    ownPast.forecast(recent, echoes, paths[4]);
    direct.forecast(recent, echoes[Seasons.SHORT], paths[5]);
  }

  /** An echo, moved to where the channel has lately been. */
  private void follow(double[][] echoes, int echo, int average, double[] path) {
    double level = recent.average(average) - recent.value(0) - ownPast.echoGap(echo, average);
    for (int h = 0; h < path.length; h++) {
      path[h] = level + echoes[echo][Seasons.BEFORE + 1 + h] - echoes[echo][Seasons.BEFORE];
    }
  }

  double drift() {
    return recent.drift();
  }

  /** Whether a path takes a step far larger than any of the channel's lately. */
  boolean isRunaway(double[] path) {
    double most = RUNAWAY * recent.largestStep();
    for (int h = 1; h < path.length; h++) {
      if (!(Math.abs(path[h] - path[h - 1]) <= most)) {
        return true;
      }
    }
    return false;
  }

  Regime regime() {
    return recent.regime();
  }

  List<Double> periods() {
    return seasons.periods();
  }

  long bytes() {
    return 1200 + seasons.bytes() + ownPast.bytes() + direct.bytes();
  }

  State save() {
    return new State()
        .put("trail", recent.save())
        .put("seasons", seasons.save())
        .put("ownPast", ownPast.save())
        .put("direct", direct.save());
  }

  void restore(State state) {
    recent.restore(state.getChild("trail"));
    seasons.restore(state.getChild("seasons"));
    ownPast.restore(state.getChild("ownPast"));
    direct.restore(state.getChild("direct"));
  }
}
