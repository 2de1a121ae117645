package dev.prone.web;

import dev.prone.bridge.delivery.Delivery;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far what the page shows can be trusted.
 *
 * @param ready whether this instance's learner is processing records
 * @param behind the seconds for which the oldest input that is not yet read has waited
 * @param undelivered the receivers of alerts that do not take them
 * @param problem why no data is coming
 */
record Health(
    Instant now,
    boolean ready,
    long behind,
    List<Delivery.Trouble> undelivered,
    Problem.@Nullable Body problem) {
  static Health of(boolean ready, @Nullable Management management) {
    return new Health(
        Instant.ofEpochMilli(System.currentTimeMillis()),
        ready,
        management == null ? 0 : management.service().behind().toSeconds(),
        management == null ? List.of() : management.troubles().get(),
        null);
  }

  Health with(Problem.@Nullable Body why) {
    return new Health(now, ready, behind, undelivered, why);
  }
}
