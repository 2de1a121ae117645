package dev.prone.regression;

import java.util.Optional;

/** Loads the classes that use the Vector API, which are compiled apart. */
final class VectorModule {
  private static final String MODULE = "jdk.incubator.vector";

  private VectorModule() {}

  /** An instance of this package's class of that name; empty if the API is not switched on. */
  static <T> Optional<T> create(String name, Class<T> type) {
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        // The launcher allows this, since --add-modules makes every command print a warning.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      Class<?> found = Class.forName(VectorModule.class.getPackageName() + "." + name);
      return Optional.of(type.cast(found.getDeclaredConstructor().newInstance()));
    } catch (ReflectiveOperationException | LinkageError notOffered) {
      return Optional.empty();
    }
  }
}
