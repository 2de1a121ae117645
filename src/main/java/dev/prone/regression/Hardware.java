package dev.prone.regression;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What this processor and JVM do quickly. */
final class Hardware {
  /** Where it is lacking, {@link Math#fma} falls back on BigDecimal. */
  private static final boolean FUSES = option("UseFMA").equals("true");

  private Hardware() {}

  /** a × b + c, rounded once wherever the processor can do that. */
  static double multiplyAdd(double a, double b, double c) {
    return FUSES ? Math.fma(a, b, c) : a * b + c;
  }

  static boolean fuses() {
    return FUSES;
  }

  /** They need HotSpot's last compiler, and with registers under 512 bits they gain nothing. */
  static boolean vectorsPay() {
    return option("TieredStopAtLevel").equals("4")
        && option("UseAVX").equals("3")
        && option("MaxVectorSize").equals("64");
  }

  private static String option(String name) {
    try {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getVMOption(name)
          .getValue();
    } catch (RuntimeException | LinkageError anotherKindOfMachine) {
      return "";
    }
  }
}
