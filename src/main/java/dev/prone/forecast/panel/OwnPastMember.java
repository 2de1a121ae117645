package dev.prone.forecast.panel;

import dev.prone.forecast.Settings;
import dev.prone.regression.Memory;
import dev.prone.support.State;
import java.util.Arrays;

/** Predicts a channel's next step from its latest values and the echoes of its seasons. */
final class OwnPastMember {
  private static final int LAGS = 4;
  private static final int AVERAGES = 3;
  private static final int FIRST_AVERAGE = 1 + LAGS;
  private static final int FIRST_ECHO = FIRST_AVERAGE + AVERAGES;
  private static final int ECHO_AVERAGES = 2;

  /** Of each echo: its next step, its last step, and how far it lies from its own averages. */
  private static final int PER_ECHO = 2 + ECHO_AVERAGES;

  private static final int SIZE = FIRST_ECHO + PER_ECHO * Seasons.ECHOES;
  private static final double LARGE_ROW = 4;
  private static final double HALF_LIFE = 500;

  private final MemberFit fit;
  private final RowWeight rowWeight = new RowWeight(LARGE_ROW);

  /** Ψ at the newest value. */
  private double[] origin = new double[SIZE];

  OwnPastMember(Settings settings) {
    fit = new MemberFit(SIZE, 1, new Memory.HalfLife(HALF_LIFE), settings);
  }

  MemberFit fit() {
    return fit;
  }

  /** Learns the step to the channel's newest value, and makes that value the origin. */
  void learn(RecentValues recent, double[][] echoes) {
    boolean complete = recent.run() > LAGS + 1 && recent.observed(0, 1);
    if (complete && fit.wants(recent.observed(1, LAGS + 1))) {
      double change = recent.value(0) - recent.value(1);
      double squares = change * change + origin[1] * origin[1] + origin[2] * origin[2];
      fit.add(origin, new double[] {change}, rowWeight.of(squares));
      fit.solveIfDue();
    }
    if (recent.run() == 1) {
      Arrays.fill(origin, 0);
    }
    origin[0] = 1;
    for (int lag = 1; lag <= LAGS; lag++) {
      origin[lag] = recent.value(lag) - recent.value(0);
    }
    for (int i = 0; i < AVERAGES; i++) {
      origin[FIRST_AVERAGE + i] = recent.average(i) - recent.value(0);
    }
    moveEchoes(origin, echoes, Seasons.BEFORE);
  }

  private static void moveEchoes(double[] psi, double[][] echoes, int now) {
    for (int e = 0; e < echoes.length; e++) {
      double[] echo = echoes[e];
      int at = FIRST_ECHO + PER_ECHO * e;
      double step = echo[now] - echo[now - 1];
      psi[at] = echo[now + 1] - echo[now];
      psi[at + 1] = step;
      for (int i = 0; i < ECHO_AVERAGES; i++) {
        psi[at + 2 + i] = (1 - RecentValues.RATES[i]) * (psi[at + 2 + i] - step);
      }
    }
  }

  /** How far an echo's moving average lies above its present value. */
  double echoGap(int echo, int average) {
    return origin[FIRST_ECHO + PER_ECHO * echo + 2 + average];
  }

  /** Writes the change from the newest value at each step ahead. */
  void forecast(RecentValues recent, double[][] echoes, double[] path) {
    double[] psi = origin.clone();
    double total = 0;
    for (int h = 0; h < path.length; h++) {
      if (h > 0) {
        moveEchoes(psi, echoes, Seasons.BEFORE + h);
      }
      double change = fit.predict(psi, 0);
      total += change;
      path[h] = total;
      for (int lag = LAGS; lag > 1; lag--) {
        psi[lag] = psi[lag - 1] - change;
      }
      psi[1] = -change;
      for (int i = 0; i < AVERAGES; i++) {
        psi[FIRST_AVERAGE + i] = (1 - recent.rate(i)) * (psi[FIRST_AVERAGE + i] - change);
      }
    }
  }

  long bytes() {
    return 80 + 8L * SIZE + fit.bytes();
  }

  State save() {
    return new State()
        .put("fit", fit.save())
        .put("rowWeight", rowWeight.save())
        .put("origin", origin);
  }

  void restore(State state) {
    fit.restore(state.getChild("fit"));
    rowWeight.restore(state.getDouble("rowWeight"));
    origin = state.getDoubles("origin");
  }
}
