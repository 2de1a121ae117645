package dev.prone.support;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds what a misspelt word was meant to be. */
@Internal
public final class Spelling {
  /** Longer words are compared by their beginnings, so that the cost stays small. */
  private static final int COMPARED = 64;

  private static final double SLIP = 0.35;

  private Spelling() {}

  /**
   * The first of the known words that differs in the least part of its letters; empty only if there
   * are none.
   */
  public static Optional<String> nearest(String word, Collection<String> known) {
    return known.stream()
        .min(Comparator.comparingDouble(other -> difference(fold(word), fold(other))));
  }

  /** The nearest of the known words, if it is near enough to be a slip. */
  public static Optional<String> meant(String word, Collection<String> known) {
    return nearest(word, known).filter(other -> difference(fold(word), fold(other)) <= SLIP);
  }

  /** Relative, since by edits alone a short word would be near to everything. */
  private static double difference(String one, String other) {
    return edits(one, other) / (one.length() + other.length() + 1.0);
  }

  private static String fold(String word) {
    return word.substring(0, Math.min(word.length(), COMPARED)).toLowerCase(Locale.ROOT);
  }

  /** Levenshtein's distance, with a changed letter as dear as one dropped and one added. */
  private static int edits(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int above = row[j];
        row[j] = from.charAt(i) == to.charAt(j - 1) ? diagonal : Math.min(above, row[j - 1]) + 1;
        diagonal = above;
      }
    }
    return row[to.length()];
  }
}
