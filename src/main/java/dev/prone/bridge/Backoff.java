package dev.prone.bridge;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** When to try again after failures: in a second, and then at doubling intervals. */
public final class Backoff {
  private static final Duration FIRST = Duration.ofSeconds(1);

  private final Duration longest;
  private Duration wait = FIRST;
  private Instant notBefore = Instant.MIN;

  public Backoff(Duration longest) {
    this.longest = longest;
  }

  public boolean isDue(Instant now) {
    return !now.isBefore(notBefore);
  }

  /** Returns how long to wait, which is at least as long as the other side has asked. */
  public Duration failed(Instant now, Duration asked) {
    Duration pause = Collections.max(List.of(wait, asked));
    notBefore = now.plus(pause);
    wait = Collections.min(List.of(wait.multipliedBy(2), longest));
    return pause;
  }

  public void succeeded(Instant nextDue) {
    wait = FIRST;
    notBefore = nextDue;
  }
}
