package dev.prone.forecast.explicit;

import dev.prone.forecast.Model;
import dev.prone.support.Digits;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The columns of K in words, such as {@code x[+1] = 2.5*x - x^3}, written as they are asked for.
 */
public final class Equations extends AbstractList<String> {
  /** A term this much smaller on the data than the largest is rounding. */
  private static final double NEGLIGIBLE = 1e-9;

  private static final int DIGITS = 6;

  private final List<String> trial;
  private final List<String> test;
  private final double[][] k;
  private final double[] scales;
  private final boolean rates;

  /** With empty {@code scales}, only terms that are exactly zero count as negligible. */
  public Equations(
      List<String> trial, List<String> test, double[][] k, double[] scales, boolean rates) {
    this.rates = rates;
    this.trial = trial;
    this.test = test;
    this.k = k;
    this.scales = scales;
  }

  @Override
  public int size() {
    return test.size();
  }

  @Override
  public String get(int column) {
    String target = test.get(column);
    String name = enclosed(target, "+-*/^[");
    StringBuilder text = new StringBuilder(rates ? "d" + name + "/dt =" : name + "[+1] =");
    double[] sizes = new double[k.length];
    Arrays.setAll(sizes, i -> Math.abs(k[i][column]) * (scales.length == 0 ? 1 : scales[i]));
    double floor = scales.length == 0 ? 0 : NEGLIGIBLE * Arrays.stream(sizes).max().orElse(0);
    List<Integer> terms =
        IntStream.range(0, k.length)
            .filter(i -> sizes[i] > floor && Double.isFinite(sizes[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -sizes[i]))
            .toList();
    List<Integer> shown = terms.stream().limit(Model.MAX_TERMS).sorted().toList();
    for (int i : shown) {
      boolean first = i == shown.get(0);
      text.append(k[i][column] < 0 ? (first ? " -" : " - ") : (first ? " " : " + "));
      text.append(term(Math.abs(k[i][column]), trial.get(i)));
    }
    if (terms.size() > shown.size()) {
      text.append(" + ... (").append(terms.size() - shown.size()).append(" smaller)");
    }
    return terms.isEmpty() ? text + " 0" : text.toString();
  }

  private static String term(double coefficient, String observable) {
    String number = Digits.text(coefficient, DIGITS);
    if (observable.equals("1")) {
      return number;
    }
    return (number.equals("1") ? "" : number + "*") + enclosed(observable, "+-");
  }

  /** The name, in parentheses if one of the operators stands in it outside any bracket. */
  private static String enclosed(String name, String operators) {
    int depth = 0;
    for (int i = 0; i < name.length(); i++) {
      char letter = name.charAt(i);
      if (depth == 0 && operators.indexOf(letter) >= 0) {
        return "(" + name + ")";
      }
      depth += letter == '(' || letter == '[' ? 1 : 0;
      depth -= letter == ')' || letter == ']' ? 1 : 0;
    }
    return name;
  }
}
