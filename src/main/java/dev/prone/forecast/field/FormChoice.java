package dev.prone.forecast.field;

import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.time.TimedRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Counts the verdicts for and against the forecaster that a stream did not begin with, and keeps
 * the latest inputs, from which that one catches up.
 */
final class FormChoice {
  /** One verdict may be due merely to a new pattern that has appeared. */
  private static final int TO_START = 2;

  /** What has long been right is not given up for a short while that looks otherwise. */
  private static final int MAX_SUPPORT = 8;

  /** Replaying more would stall a wide stream. A plain case is decided within as many. */
  private static final int KEPT = 128;

  /** A row, or with a {@code start} the pair that ends in that row. */
  record Input(double[] start, TimedRow row, double weight) {
    boolean isPair() {
      return start.length > 0;
    }

    void teach(Forecaster forecaster) {
      if (isPair()) {
        forecaster.learn(start, row.values(), weight);
      } else {
        forecaster.learn(row);
      }
    }
  }

  private final RankEvidence evidence;
  private final List<Input> recent = new ArrayList<>();
  private final transient int kept;

  /** The verdict that calls for the second forecaster. */
  private final transient RankVerdict wanted;

  private int support;

  FormChoice(int[] outputs, RankVerdict wanted, boolean replays) {
    this.evidence = new RankEvidence(outputs);
    this.wanted = wanted;
    this.kept = replays ? KEPT : 1;
  }

  /** Takes an input, and tells whether the second forecaster should now run. */
  boolean add(Input input, boolean running) {
    double[] start = input.isPair() ? input.start() : latest();
    boolean foreseen = stepsTo(input) == 1;
    if (recent.size() == kept) {
      recent.remove(0);
    }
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

  private double[] latest() {
    return recent.isEmpty() ? new double[0] : recent.get(recent.size() - 1).row().values();
  }

  /** From the latest input to this one; 0 if this does not go on from it. */
  int stepsTo(Input input) {
    return input.isPair() && !Arrays.equals(input.start(), latest()) ? 0 : input.row().steps();
  }

  void expect(double[][] paths) {
    evidence.expect(paths);
  }

  /** Teaches a new forecaster, and leaves only the prediction from the last input to be made. */
  void replay(Forecaster forecaster) {
    Input first = recent.get(0);
    new Input(first.start, first.row.with(first.row.values(), 0), first.weight).teach(forecaster);
    for (Input input : recent.subList(1, recent.size())) {
      forecaster.predict(Map.of());
      input.teach(forecaster);
    }
  }
}
