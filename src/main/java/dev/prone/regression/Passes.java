package dev.prone.regression;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Chooses the fastest {@link Pass} that this JVM offers. */
final class Passes {
  static final Pass FASTEST = vector().filter(pass -> vectorsPay()).orElseGet(PlainPass::new);

  private static final String MODULE = "jdk.incubator.vector";

  private Passes() {}

  /** Empty if the Vector API is not switched on. */
  static Optional<Pass> vector() {
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        // The launcher allows this, since --add-modules puts a warning before every command's
        // output.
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

  /** They need HotSpot's last compiler, and with registers under 512 bits they gain nothing. */
  private static boolean vectorsPay() {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm.getVMOption("TieredStopAtLevel").getValue().equals("4")
          && vm.getVMOption("UseAVX").getValue().equals("3")
          && vm.getVMOption("MaxVectorSize").getValue().equals("64");
    } catch (RuntimeException | LinkageError anotherKindOfMachine) {
      return false;
    }
  }
}
