package dev.prone.forecast.kind;

/**
 * Finds a least value at which a channel rests and that it never passes, as light does at 0. For a
 * greatest value, give it the values negated.
 */
final class RestingLimit {
  /** A natural limit is believed after so many visits; any other after so many rests there. */
  private static final int VISITS = 3;

  private static final int RESTS = 12;

  /** A least value that has not come again for this many readings was a glitch, or is history. */
  private static final int FORGOTTEN = 10_000;

  private static final double DOUBT_FADES = 0.99;
  private static final double MAX_DOUBT = 1000;

  private final transient double natural;
  private double previous = Double.NaN;
  private long visits;
  private long hits;

  /** Multiplies the evidence wanted, and doubles each time that the natural limit is passed. */
  private double doubt = 1;

  private double least = Double.POSITIVE_INFINITY;
  private int rests;
  private int stayed;
  private int away;

  /** With the value at which such a limit is to be expected, such as 0. */
  RestingLimit(double natural) {
    this.natural = natural;
  }

  void add(double value) {
    if (value < natural) {
      doubt = previous < natural ? doubt : Math.min(MAX_DOUBT, 2 * doubt);
      visits = 0;
      hits = 0;
    } else if (value == natural) {
      visits += previous == natural ? 0 : 1;
      hits++;
      doubt = Math.max(1, DOUBT_FADES * doubt);
    }
    previous = value;
    if (value < least || ++away > FORGOTTEN) {
      least = value;
      rests = 0;
      stayed = 0;
    }
    stayed = value == least ? Math.min(stayed + 1, 3) : 0;
    away = value == least ? 0 : away;
    rests += stayed == 2 && rests < RESTS ? 1 : 0;
  }

  /** Minus infinity if there is none. */
  double limit() {
    double found = rests == RESTS ? least : Double.NEGATIVE_INFINITY;
    return visits >= VISITS * doubt || hits >= RESTS * doubt ? Math.max(natural, found) : found;
  }
}
