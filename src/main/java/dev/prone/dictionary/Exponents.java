package dev.prone.dictionary;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;

/**
 * Lists vectors of exponents by rising total degree, each as one step from an earlier one, so that
 * products over them take one multiplication each. The zero vector is first, and unit vectors next.
 */
final class Exponents {
  /**
   * One vector, told by its last entry that is not zero.
   *
   * @param parent the vector with that entry one nearer to zero
   * @param rest the vector with that entry at zero
   */
  record Step(int variable, int power, int degree, int parent, int rest) {}

  private static final Step ZERO = new Step(-1, 0, 0, 0, 0);

  private Exponents() {}

  static double count(int variables, int degree, boolean tensor) {
    if (tensor) {
      return StrictMath.pow(degree + 1.0, variables);
    }
    double binomial = 1;
    for (int i = 1; i <= Math.min(variables, degree) && Double.isFinite(binomial); i++) {
      binomial = binomial * ((double) Math.max(variables, degree) + i) / i;
    }
    return binomial;
  }

  /** Those with no negative entry, whose sum or (tensor) every entry is at most the degree. */
  static List<Step> powers(int variables, int degree, boolean tensor) {
    return list(variables, degree, tensor ? Integer.MAX_VALUE : degree, false);
  }

  /** Those with entries of either sign up to the order, of each opposite pair the one led by +. */
  static List<Step> waves(int variables, int order) {
    return list(variables, order, Integer.MAX_VALUE, true);
  }

  private static List<Step> list(int variables, int mostEach, int mostInAll, boolean signed) {
    List<Step> steps = new ArrayList<>(List.of(ZERO));
    for (int i = 0; mostEach > 0 && i < steps.size() && steps.get(i).degree() < mostInAll; i++) {
      Step from = steps.get(i);
      int degree = from.degree() + 1;
      if (i > 0 && Math.abs(from.power()) < mostEach) {
        int power = from.power() + Integer.signum(from.power());
        steps.add(new Step(from.variable(), power, degree, i, from.rest()));
      }
      for (int variable = from.variable() + 1; variable < variables; variable++) {
        steps.add(new Step(variable, 1, degree, i, i));
        if (signed && i > 0) {
          steps.add(new Step(variable, -1, degree, i, i));
        }
      }
    }
    return steps;
  }

  /** A vector's entries that are not zero, in the order of the variables, each as text. */
  static String join(List<Step> steps, int index, String between, Function<Step, String> entry) {
    Deque<String> entries = new ArrayDeque<>();
    for (int i = index; i > 0; i = steps.get(i).rest()) {
      entries.addFirst(entry.apply(steps.get(i)));
    }
    return String.join(between, entries);
  }
}
