package dev.prone.support;

import java.util.Collection;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Many items in a message. */
@Internal
public final class Listed {
  private Listed() {}

  /** Such as "a, b and 3 more". Only those that are shown are worded. */
  public static String first(int most, Collection<String> items, UnaryOperator<String> wording) {
    String shown = items.stream().limit(most).map(wording).collect(Collectors.joining(", "));
    return items.size() > most ? shown + " and " + (items.size() - most) + " more" : shown;
  }
}
