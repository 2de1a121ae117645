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

  /** Whether HotSpot's last compiler is at work, with registers of 128 to 512 bits. */
  static boolean hasVectors() {
    return option("TieredStopAtLevel").equals("4") && option("MaxVectorSize").matches("16|32|64");
  }

  /** The fold's need that compiler too, and registers of 256 or 512 bits. */
  static boolean vectorsPay() {
    return hasVectors() && option("UseAVX").matches("2|3") && !option("MaxVectorSize").equals("16");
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
