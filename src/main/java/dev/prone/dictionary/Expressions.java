package dev.prone.dictionary;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Observables written as expressions, and named as they were written. */
final class Expressions implements Dictionary {
  private final List<String> names;
  private final List<String> variables;
  private final Formula[] formulas;

  Expressions(List<String> terms, List<String> variables) {
    Map<String, Formula> byName = new LinkedHashMap<>();
    for (String term : terms) {
      Formula formula = Expression.compile(term, variables);
      String name =
          formula instanceof Formula.Variable variable
              ? variables.get(variable.index())
              : Names.apartFrom(variables, term.strip());
      byName.putIfAbsent(name, formula);
    }
    this.variables = variables;
    names = List.copyOf(byName.keySet());
    formulas = byName.values().toArray(Formula[]::new);
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void lift(double[] state, double[] out, int offset) {
    for (int i = 0; i < formulas.length; i++) {
      out[offset + i] = formulas[i].at(state);
    }
  }

  @Override
  public Optional<Readout> readout(int variable) {
    int named = names.indexOf(variables.get(variable));
    return named < 0 ? Optional.empty() : Optional.of(new Readout(named, 1, 0));
  }
}
