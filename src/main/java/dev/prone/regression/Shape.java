package dev.prone.regression;

import dev.prone.support.BadInputException;

/** The sizes of a set of moments, and whether they keep the Φ×Φ block of the residuals. */
record Shape(int trial, int test, boolean residualGram) {
  private static final int WIDE = 4096;

  Shape {
    if (trial < 1 || test < 0) {
      throw new BadInputException(
          "There can be no regression of "
              + test
              + " test observables on "
              + trial
              + " trial observables: give at least one trial observable");
    }
  }

  /** Whether Φ is so wide that a copy of it matters. */
  boolean wide() {
    return test > WIDE;
  }

  /** How many rows are folded together. Fewer save memory, where it counts for more than speed. */
  int blockRows() {
    return wide() || trial <= 40 ? 16 : 32;
  }

  long rowBytes(long rows) {
    return Matrices.bytes(rows, trial) + Matrices.bytes(rows, test);
  }
}
