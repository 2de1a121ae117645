package dev.prone.forecast.field;

import dev.prone.forecast.shared.Forecaster;
import java.util.Arrays;

/** Counts the verdicts for and against the forecaster that a stream did not begin with. */
final class FormChoice {
  /** One verdict may be due merely to a new pattern that has appeared. */
  private static final int TO_START = 2;

  /** What has long been right is not given up for a short while that looks otherwise. */
  private static final int MAX_SUPPORT = 8;

  private final RankEvidence evidence;
  private final RecentInputs recent = new RecentInputs();

  /** The verdict that calls for the second forecaster. */
  private final transient RankVerdict wanted;

  private int support;

  FormChoice(int[] outputs, RankVerdict wanted) {
    this.evidence = new RankEvidence(outputs);
    this.wanted = wanted;
  }

  /** Takes an input, and tells whether the second forecaster should now run. */
  boolean add(RecentInputs.Entry input, boolean running) {
    double[] start = input.isPair() ? input.start() : recent.latest();
    boolean foreseen = stepsTo(input) == 1;
    recent.add(input);
    if (input.row().steps() == 0 || start.length == 0) {
      return running;
    }
    RankVerdict verdict = evidence.add(start, input.row().values(), foreseen);
    if (verdict == RankVerdict.NONE) {
      return running;
    }
    support = verdict == wanted ? Math.min(MAX_SUPPORT, support + 1) : support / 2;
    return support >= (running ? 1 : TO_START);
  }

  /** From the latest input to this one; 0 if this does not go on from it. */
  int stepsTo(RecentInputs.Entry input) {
    boolean apart = input.isPair() && !Arrays.equals(input.start(), recent.latest());
    return apart ? 0 : input.row().steps();
  }

  void expect(double[][] paths) {
    evidence.expect(paths);
  }

  void replay(Forecaster forecaster) {
    recent.replay(forecaster);
  }
}
