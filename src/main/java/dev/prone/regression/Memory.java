package dev.prone.regression;

/** How long a pair counts. */
public sealed interface Memory {
  Memory FOREVER = new Forever();

  /** Every pair keeps its weight. */
  record Forever() implements Memory {}

  /** A pair's weight halves with every {@code pairs} that follow it. */
  record HalfLife(double pairs) implements Memory {}

  /** Only the latest {@code pairs} count. */
  record Window(int pairs) implements Memory {}
}
