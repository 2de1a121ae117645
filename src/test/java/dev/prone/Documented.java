package dev.prone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Locale;

/** Holds a figure of the manual. A gain fails as a loss does, so that the manual is kept true. */
public final class Documented {
  private static final int TOLERANCE_PERCENT = 2;

  private Documented() {}

  /** Prints what was measured, too. */
  public static void assertFigure(String name, double measured, double documented) {
    System.out.printf(Locale.ROOT, "%s: %.4g%n", name, measured);
    assertThat(measured)
        .as("%s, which the manual gives as %s", name, documented)
        .isCloseTo(documented, withinPercentage(TOLERANCE_PERCENT));
  }
}
