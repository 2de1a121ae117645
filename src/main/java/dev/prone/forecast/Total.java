package dev.prone.forecast;

import dev.prone.support.Internal;
import java.time.Instant;

/**
 * One channel over a calendar period: the steps from {@code from} until before {@code to}, both
 * those that were read and those that are forecast. Of a counter, it is each step's rise that
 * counts.
 */
public record Total(
    String channel, Instant from, Instant to, Estimate sum, Estimate mean, Estimate max) {
  @Internal
  public Total {}

  /** A value in its interval, whose bounds are NaN while they are not known. */
  public record Estimate(double value, double lower, double upper) {
    @Internal
    public Estimate {}
  }
}
