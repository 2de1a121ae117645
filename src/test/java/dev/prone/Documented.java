package dev.prone;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;

/** Holds a figure of the manual from one side: a loss fails, and a gain does not. */
public final class Documented {
  private static final double TOLERANCE = 0.02;

  private Documented() {}

  /** For an error or a count of false alerts. Prints what was measured, too. */
  public static void assertAtMost(String name, double measured, double documented) {
    print(name, measured);
    assertThat(measured)
        .as("%s, which the manual gives as %s", name, documented)
        .isLessThanOrEqualTo(documented * (1 + TOLERANCE));
  }

  /** For a score or a count of faults found. */
  public static void assertAtLeast(String name, double measured, double documented) {
    print(name, measured);
    assertThat(measured)
        .as("%s, which the manual gives as %s", name, documented)
        .isGreaterThanOrEqualTo(documented * (1 - TOLERANCE));
  }

  /** For the share of values within the default intervals, which aim at 90%. */
  public static void assertCovers(String name, double share) {
    print(name, share);
    assertThat(share).as(name).isBetween(0.87, 0.93);
  }

  private static void print(String name, double measured) {
    System.out.printf(Locale.ROOT, "%s: %.4g%n", name, measured);
  }
}
