package dev.prone.forecast.panel;

import dev.prone.forecast.Settings;
import dev.prone.regression.Memory;
import dev.prone.support.State;
import java.util.Arrays;

/**
 * Predicts a block of a channel's next steps at once from its own past, and relifts by blocks. Only
 * a stream from format version 1 has it: a younger member could not at once make up for what this
 * one has learned.
 */
final class DirectMember implements Member {
  private static final int BLOCK = 24;

  /** Ψ holds the mean of the lags between each two of these, so that it stays small. */
  private static final int[] LAG_EDGES = {1, 2, 3, 4, 6, 10, 16, 25};

  /** The same of the steps ahead in the short season's profile. */
  private static final int[] PROFILE_EDGES = {1, 5, 13, BLOCK + 1};

  private static final int LAGS = LAG_EDGES[LAG_EDGES.length - 1] - 1;
  private static final int SIZE =
      LAG_EDGES.length + PROFILE_EDGES.length + RecentValues.RATES.length - 2;

  private static final double LARGE_ROW = 4;
  private static final Memory MEMORY = new Memory.HalfLife(4000);
  private static final String SHAPE =
      "lags " + Arrays.toString(LAG_EDGES) + ", steps " + Arrays.toString(PROFILE_EDGES);

  private final MemberFit fit;
  private final RowWeight rowWeight;

  /** A ring of the Ψ of the origins whose targets have not all arrived. */
  private float[] waiting = {};

  /** How many places of the ring were ever filled. */
  private int filled;

  DirectMember(StreamContext stream) {
    this(new MemberFit(SIZE, BLOCK, MEMORY, stream.settings()), new RowWeight(LARGE_ROW));
  }

  private DirectMember(MemberFit fit, RowWeight rowWeight) {
    this.fit = fit;
    this.rowWeight = rowWeight;
  }

  @Override
  public void adjust(Settings settings) {
    fit.adjust(settings);
  }

  /**
   * Learns the origin whose last target is the channel's newest value, which then waits in turn.
   */
  @Override
  public void learn(ChannelHistory history) {
    RecentValues recent = history.recent();
    if (recent.run() <= LAGS) {
      return;
    }
    if (waiting.length == 0) {
      waiting = new float[BLOCK * SIZE];
    }
    int slot = (int) (recent.run() % BLOCK) * SIZE;
    double[] psi = new double[SIZE];
    if (filled == BLOCK && recent.run() > LAGS + BLOCK && fit.wants(recent.observed(BLOCK, 1))) {
      for (int i = 0; i < SIZE; i++) {
        psi[i] = waiting[slot + i];
      }
      add(psi, recent);
    }
    lift(recent, profile(history, BLOCK), 0, psi);
    filled = Math.min(BLOCK, filled + 1);
    for (int i = 0; i < SIZE; i++) {
      waiting[slot + i] = (float) psi[i];
    }
  }

  /** The mean of the short cycles, now and at each step ahead; level where it is not known. */
  private static double[] profile(ChannelHistory history, int steps) {
    double[] summaries = history.seasons().ahead(steps);
    double[] profile = new double[steps + 1];
    for (int h = 1; h <= steps; h++) {
      int at = h * Seasons.WIDTH + CycleProfile.SLOW;
      double change = summaries[at] - summaries[at - Seasons.WIDTH];
      profile[h] = profile[h - 1] + (Double.isNaN(change) ? 0 : change);
    }
    return profile;
  }

  private void add(double[] psi, RecentValues recent) {
    double[] phi = new double[BLOCK];
    double squares = 0;
    for (int h = 0; h < BLOCK; h++) {
      double change = recent.value(BLOCK - 1 - h) - recent.value(BLOCK);
      phi[h] = recent.observed(BLOCK - 1 - h, 1) ? change : Double.NaN;
      squares += change * change;
    }
    for (int lag = 1; lag < LAG_EDGES.length; lag++) {
      squares += psi[lag] * psi[lag];
    }
    fit.add(psi, phi, rowWeight.of(squares));
    fit.solveIfDue();
  }

  /**
   * Every observable but the constant is a difference from the origin, where the profile is now.
   */
  private static void lift(RecentValues recent, double[] profile, int now, double[] psi) {
    int next = 0;
    psi[next++] = 1;
    for (int i = 1; i < LAG_EDGES.length; i++) {
      double sum = 0;
      for (int lag = LAG_EDGES[i - 1]; lag < LAG_EDGES[i]; lag++) {
        sum += recent.value(lag) - recent.value(0);
      }
      psi[next++] = sum / (LAG_EDGES[i] - LAG_EDGES[i - 1]);
    }
    // The quickest average says nothing that the lags do not.
    for (int i = 1; i < RecentValues.RATES.length; i++) {
      psi[next++] = recent.average(i) - recent.value(0);
    }
    for (int i = 1; i < PROFILE_EDGES.length; i++) {
      double sum = 0;
      for (int ahead = PROFILE_EDGES[i - 1]; ahead < PROFILE_EDGES[i]; ahead++) {
        sum += profile[now + ahead] - profile[now];
      }
      psi[next++] = sum;
    }
  }

  @Override
  public double[] forecast(ForecastOrigin origin) {
    double[] path = new double[origin.steps()];
    if (!fit.isSolved()) {
      return path;
    }
    RecentValues recent = origin.history().recent();
    double[] profile = profile(origin.history(), (path.length + BLOCK - 1) / BLOCK * BLOCK);
    RecentValues ahead = path.length > BLOCK ? recent.copy() : recent;
    double[] psi = new double[SIZE];
    for (int from = 0; from < path.length; from += BLOCK) {
      lift(ahead, profile, from, psi);
      double start = from == 0 ? 0 : path[from - 1];
      for (int h = 0; h < Math.min(BLOCK, path.length - from); h++) {
        path[from + h] = start + fit.predict(psi, h);
      }
      for (int h = 0; h < BLOCK && from + BLOCK < path.length; h++) {
        ahead.add(recent.value(0) + path[from + h], false);
      }
    }
    return path;
  }

  @Override
  public long bytes() {
    return 80 + 4L * waiting.length + fit.bytes();
  }

  @Override
  public State save() {
    return new State()
        .shaped(SHAPE)
        .put("filled", filled)
        .put("fit", fit.save())
        .put("rowWeight", rowWeight.save())
        .put("waiting", waiting);
  }

  static DirectMember restore(StreamContext stream, State state) {
    state.requireShape(SHAPE);
    DirectMember member =
        new DirectMember(
            MemberFit.restore(SIZE, BLOCK, MEMORY, stream.settings(), state.getChild("fit")),
            RowWeight.restore(LARGE_ROW, state.getDouble("rowWeight")));
    member.waiting = state.getFloats("waiting");
    member.filled = state.getInt("filled");
    return member;
  }
}
