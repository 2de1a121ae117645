package dev.prone.forecast;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;

/**
 * Mixes the members' paths for one channel. Weights are learned at steps 1, 2, 3, 4, 6, 8, 12, 16
 * and so on, only from forecasts whose targets have arrived, and are interpolated in between.
 */
final class Blend {
  private final int members;
  private final List<LeadScore> scores = new ArrayList<>(0);
  private long clock;

  Blend(int members) {
    this.members = members;
  }

  int members() {
    return members;
  }

  /** Drops the forecasts that wait for their targets. */
  void interrupt() {
    scores.forEach(LeadScore::interrupt);
  }

  /** Moves on one step, whose scaled value is NaN if it is missing. */
  void score(double value, double emphasis) {
    clock++;
    double[] workspace = new double[members];
    for (LeadScore score : scores) {
      score.score(clock, value, emphasis, workspace);
    }
  }

  /** Remembers the members' changes from this origin, as far ahead as the steps given. */
  void record(double origin, double[][] paths, int steps) {
    // Leads are added one at a time, so that a stream that is seen once costs little.
    if (nextLead() <= steps) {
      scores.add(new LeadScore(nextLead(), members));
    }
    for (LeadScore score : scores) {
      if (score.lead() <= steps) {
        score.record(clock, origin, paths);
      }
    }
  }

  private int nextLead() {
    int last = scores.isEmpty() ? 0 : scores.get(scores.size() - 1).lead();
    return last + Math.max(1, Integer.highestOneBit(last) / 2);
  }

  /** The weighted change at each step ahead. */
  double[] mix(double[][] paths) {
    double[] mixed = new double[paths[0].length];
    int trusted = trusted(mixed.length);
    for (int i = 0, from = 0; i < trusted; i++) {
      LeadScore near = scores.get(i);
      LeadScore far = scores.get(Math.min(i + 1, trusted - 1));
      int to = i + 1 < trusted ? far.lead() - 1 : mixed.length;
      double perStep = i + 1 < trusted ? 1.0 / (far.lead() - near.lead()) : 0;
      for (int m = 0; m < members; m++) {
        double weight = near.weights()[m];
        double slope = perStep * (far.weights()[m] - weight);
        for (int h = from; h < to; h++) {
          mixed[h] += (weight + slope * (h - from)) * paths[m][h];
        }
      }
      from = to;
    }
    return mixed;
  }

  private int trusted(int steps) {
    int count = 0;
    while (count < scores.size()
        && scores.get(count).isTrusted()
        && scores.get(count).lead() <= steps) {
      count++;
    }
    return count;
  }

  /** Each member's weight, as a mean over the leads up to this many steps. */
  double[] weights(int steps) {
    double[] mean = new double[members];
    int trusted = trusted(steps);
    mean[0] = trusted == 0 ? 1 : 0;
    for (LeadScore score : scores.subList(0, trusted)) {
      for (int m = 0; m < members; m++) {
        mean[m] += score.weights()[m] / trusted;
      }
    }
    return mean;
  }

  long bytes() {
    long bytes = 100;
    for (LeadScore score : scores) {
      bytes += score.bytes();
    }
    return bytes;
  }

  State save() {
    return new State()
        .put("members", members)
        .put("clock", clock)
        .putChildren("scores", scores.stream().map(LeadScore::save).toList());
  }

  static Blend restore(State state) {
    Blend blend = new Blend(state.getInt("members"));
    blend.clock = state.getLong("clock");
    for (State saved : state.getChildren("scores")) {
      LeadScore score = new LeadScore(blend.nextLead(), blend.members);
      score.restore(saved);
      blend.scores.add(score);
    }
    return blend;
  }
}
