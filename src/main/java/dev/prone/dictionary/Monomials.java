package dev.prone.dictionary;

import dev.prone.dictionary.Exponents.Step;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Monomials by rising degree: 1, x, y, x^2, x*y, …. Each is an earlier one times a variable. */
final class Monomials implements Dictionary {
  private final List<String> names;
  private final int[] parents;
  private final int[] factors;

  Monomials(Part.Polynomial part, List<String> variables) {
    List<Step> steps = Exponents.powers(variables.size(), part.degree(), part.tensor());
    names = IntStream.range(0, steps.size()).mapToObj(i -> name(steps, i, variables)).toList();
    parents = steps.stream().mapToInt(Step::parent).toArray();
    factors = steps.stream().mapToInt(Step::variable).toArray();
  }

  private static String name(List<Step> steps, int index, List<String> variables) {
    if (steps.get(index).degree() == 1) {
      return variables.get(steps.get(index).variable());
    }
    String product = Exponents.join(steps, index, "*", step -> power(step, variables));
    return Names.apartFrom(variables, index == 0 ? "1" : product);
  }

  private static String power(Step step, List<String> variables) {
    String variable = Names.quoted(variables.get(step.variable()));
    return step.power() == 1 ? variable : variable + "^" + step.power();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void lift(double[] state, double[] out, int offset) {
    out[offset] = 1;
    for (int i = 1; i < parents.length; i++) {
      out[offset + i] = out[offset + parents[i]] * state[factors[i]];
    }
  }

  @Override
  public Optional<Readout> readout(int variable) {
    return size() == 1 ? Optional.empty() : Optional.of(new Readout(1 + variable, 1, 0));
  }
}
