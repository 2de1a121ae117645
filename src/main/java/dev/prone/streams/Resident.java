package dev.prone.streams;

import dev.prone.forecast.Learner;

/** A stream that is in memory. */
final class Resident {
  private final String stream;
  private final DurableLearner durable;
  private final Pulse pulse;
  private long weighed;
  private boolean configured;

  Resident(String stream, DurableLearner durable, Pulse pulse) {
    this.stream = stream;
    this.durable = durable;
    this.pulse = pulse;
  }

  String stream() {
    return stream;
  }

  DurableLearner durable() {
    return durable;
  }

  Learner learner() {
    return durable.learner();
  }

  Pulse pulse() {
    return pulse;
  }

  /** Whether it has been given today's settings, which happens with its first input. */
  boolean configured() {
    return configured;
  }

  void markConfigured() {
    configured = true;
  }

  /** Its heap when it was last weighed. */
  long weight() {
    return weighed;
  }

  /** Weighs it again, and returns the gain. */
  long reweigh() {
    long before = weighed;
    weighed = durable.bytes() + 2L * stream.length() + Journal.MOST_HEAP_BYTES;
    return weighed - before;
  }
}
