package dev.prone.dictionary;

import dev.prone.dictionary.Exponents.Step;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Products such as P2(x)*P1(y), where Pn is √(2n + 1) times Legendre's polynomial, with the
 * variable's interval mapped onto [-1, 1].
 */
final class LegendreProducts implements Dictionary {
  private final List<String> names;
  private final List<Part.Interval> domain;
  private final Step[] products;

  /** Where Pn of a single variable stands, by variable and n. */
  private final int[][] places;

  /** The coefficients in t·Pn = a[n + 1]·Pn+1 + a[n]·Pn-1. */
  private final double[] recurrence;

  LegendreProducts(Part.Legendre part, List<String> variables, List<Part.Interval> domain) {
    List<Step> steps = Exponents.powers(variables.size(), part.degree(), part.tensor());
    this.domain = domain;
    names = IntStream.range(0, steps.size()).mapToObj(i -> name(steps, i, variables)).toList();
    products = steps.toArray(Step[]::new);
    places = new int[part.degree() == 0 ? 0 : variables.size()][part.degree() + 1];
    for (int i = 1; i < products.length; i++) {
      if (products[i].rest() == 0) {
        places[products[i].variable()][products[i].power()] = i;
      }
    }
    recurrence =
        IntStream.rangeClosed(0, part.degree())
            .mapToDouble(n -> n == 0 ? 0 : n / Math.sqrt(4.0 * n * n - 1))
            .toArray();
  }

  private static String name(List<Step> steps, int index, List<String> variables) {
    String product =
        Exponents.join(
            steps,
            index,
            "*",
            step -> "P" + step.power() + "(" + Names.quoted(variables.get(step.variable())) + ")");
    return Names.apartFrom(variables, index == 0 ? "1" : product);
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void lift(double[] state, double[] out, int offset) {
    out[offset] = 1;
    for (int variable = 0; variable < places.length; variable++) {
      double t = (state[variable] - middle(variable)) / halfWidth(variable);
      double before = 0;
      double value = 1;
      for (int n = 1; n < recurrence.length; n++) {
        double next = (t * value - recurrence[n - 1] * before) / recurrence[n];
        before = value;
        value = next;
        out[offset + places[variable][n]] = value;
      }
    }
    for (int i = 1; i < products.length; i++) {
      Step step = products[i];
      out[offset + i] =
          out[offset + step.rest()] * out[offset + places[step.variable()][step.power()]];
    }
  }

  @Override
  public Optional<Readout> readout(int variable) {
    return size() == 1
        ? Optional.empty()
        : Optional.of(
            new Readout(1 + variable, halfWidth(variable) * recurrence[1], middle(variable)));
  }

  private double halfWidth(int variable) {
    return (domain.get(variable).high() - domain.get(variable).low()) / 2;
  }

  private double middle(int variable) {
    return domain.get(variable).low() + halfWidth(variable);
  }
}
