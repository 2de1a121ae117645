package dev.prone.forecast.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FootprintTest {
  private record Holder(Object first, Object second) {}

  @Test
  void countsAnArrayOnceHoweverOftenItIsHeld() {
    double[] values = new double[100_000];
    assertThat(Footprint.of(new Holder(values, List.of(values))))
        .isCloseTo(800_000, withinPercentage(1));
    assertThat(Footprint.of(new Holder(values, Map.of("more", new float[100_000]))))
        .isCloseTo(1_200_000, withinPercentage(1));
  }

  @Test
  void estimatesATriangleFromASampleOfItsRows() {
    double[][] rows = new double[1000][];
    Arrays.setAll(rows, double[]::new);
    assertThat(Footprint.of(rows)).isCloseTo(8L * 1000 * 999 / 2, withinPercentage(2));
  }
}
