package dev.prone.dictionary;

import dev.prone.support.Listed;
import java.util.List;
import java.util.regex.Pattern;

/** How variables are written inside observables' names and expressions. */
final class Names {
  /** The delay or lead that may follow a name, as in x[-1]. */
  static final String SHIFT = "(?:\\[[+-]?\\d+])?";

  /** A name that needs no quotes. */
  static final Pattern PLAIN = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_.₀-₉]*+" + SHIFT);

  private static final int SHOWN = 12;

  private Names() {}

  static String quoted(String variable) {
    return PLAIN.matcher(variable).matches() ? variable : "`" + variable.replace("`", "``") + "`";
  }

  /**
   * The name of an observable that is no variable. A variable may be called "1" or "x*y", and keeps
   * its name; the observable then gets brackets, so that a name always means one function.
   */
  static String apartFrom(List<String> variables, String name) {
    return variables.contains(name) ? apartFrom(variables, "(" + name + ")") : name;
  }

  /** The first few variables, for a message. */
  static String some(List<String> variables) {
    return Listed.first(SHOWN, variables, Names::quoted);
  }
}
