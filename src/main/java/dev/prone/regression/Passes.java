package dev.prone.regression;

import java.util.Optional;

/** Chooses the fastest {@link Pass} that this JVM offers. */
final class Passes {
  static final Pass FASTEST =
      Hardware.vectorsPay() ? vector().orElseGet(PlainPass::new) : new PlainPass();

  private Passes() {}

  /** Empty if the Vector API is not switched on, or would not round as the plain pass does. */
  static Optional<Pass> vector() {
    return Hardware.fuses() ? VectorModule.create("VectorPass", Pass.class) : Optional.empty();
  }
}
