package dev.prone.dictionary;

import java.util.List;

/** Makes dictionaries from their parts. */
public final class Dictionaries {
  private Dictionaries() {}

  /** Joins the parts over the variables. An observable that two parts share appears once. */
  public static Dictionary of(List<Part> parts, List<String> variables) {
    throw new UnsupportedOperationException();
  }

  /** An upper bound on the size that {@link #of} would give, found without allocating it. */
  public static double size(List<Part> parts, int variables) {
    throw new UnsupportedOperationException();
  }
}
