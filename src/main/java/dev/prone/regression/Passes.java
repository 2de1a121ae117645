package dev.prone.regression;

import java.util.Optional;

/** Chooses the fastest {@link Pass} that this JVM offers. */
final class Passes {
  static final Pass FASTEST =
      Hardware.vectorsPay() ? vector().orElseGet(PlainPass::new) : new PlainPass();

  private static final String MODULE = "jdk.incubator.vector";

  private Passes() {}

  /** Empty if the Vector API is not switched on, or would not round as the plain pass does. */
  static Optional<Pass> vector() {
    if (!Hardware.fuses()) {
      return Optional.empty();
    }
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        // The launcher allows this, since --add-modules makes every command print a warning.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      Class<?> type = Class.forName(Passes.class.getPackageName() + ".VectorPass");
      return Optional.of((Pass) type.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError notOffered) {
      return Optional.empty();
    }
  }
}
