package dev.prone.regression;

import java.util.Optional;

/**
 * The pass over a block that takes most of a fold's time. Every implementation rounds alike, so no
 * result depends on which one runs.
 */
interface Pass {
  /** A pass may work on whole strips of this many columns, and spoil those beside its range. */
  int STRIP = 8;

  Pass FASTEST = Hardware.vectorsPay() ? vector().orElseGet(PlainPass::new) : new PlainPass();

  /** Empty if the Vector API is not switched on, or would not round as the plain pass does. */
  static Optional<Pass> vector() {
    return Hardware.fuses() ? VectorModule.create("VectorPass", Pass.class) : Optional.empty();
  }

  /**
   * Adds to each column the x, y and z of {@code done} times its u, v and w, which are the block's
   * last three rows. Then sets u, v and w to the column's products with the x, y and z of {@code
   * next}.
   */
  void run(double[][] block, ReflectionTriple done, ReflectionTriple next, int from, int to);
}
