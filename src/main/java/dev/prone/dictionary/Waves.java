package dev.prone.dictionary;

import dev.prone.dictionary.Exponents.Step;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** The real Fourier basis: 1, then √2·cos and √2·sin for each wave vector. */
final class Waves implements Dictionary {
  private static final double ROOT_TWO = Math.sqrt(2);

  private final List<String> names;
  private final Step[] waves;
  private final double[] periods;

  Waves(int order, List<String> variables, List<Part.Interval> domain) {
    List<Step> steps = Exponents.waves(variables.size(), order);
    waves = steps.toArray(Step[]::new);
    periods = domain.stream().mapToDouble(range -> range.high() - range.low()).toArray();
    List<String> all = new ArrayList<>(List.of("1"));
    for (int i = 1; i < waves.length; i++) {
      String sum = Exponents.join(steps, i, "", step -> signedTerm(step, variables)).substring(3);
      String angle = waves[i].rest() == 0 ? "(2*pi*" + sum + ")" : "(2*pi*(" + sum + "))";
      all.add("sqrt(2)*cos" + angle);
      all.add("sqrt(2)*sin" + angle);
    }
    names = all.stream().map(name -> Names.apartFrom(variables, name)).toList();
  }

  private String signedTerm(Step step, List<String> variables) {
    int multiple = Math.abs(step.power());
    double period = periods[step.variable()];
    return (step.power() < 0 ? " - " : " + ")
        + (multiple == 1 ? "" : multiple + "*")
        + Names.quoted(variables.get(step.variable()))
        + (period == 1
            ? ""
            : "/" + BigDecimal.valueOf(period).stripTrailingZeros().toPlainString());
  }

  @Override
  public List<String> names() {
    return names;
  }

  /** Only the unit waves need trigonometry: each other is an earlier one turned by one of them. */
  @Override
  public void lift(double[] state, double[] out, int offset) {
    out[offset] = 1;
    for (int i = 1; i < waves.length; i++) {
      Step wave = waves[i];
      int at = offset + 2 * i - 1;
      if (wave.parent() == 0) {
        double turns = state[wave.variable()] / periods[wave.variable()];
        double angle = 2 * Math.PI * (turns - Math.rint(turns));
        out[at] = StrictMath.cos(angle);
        out[at + 1] = StrictMath.sin(angle);
      } else {
        int parent = offset + 2 * wave.parent() - 1;
        int unit = offset + 2 * wave.variable() + 1;
        double cos = out[unit];
        double sin = wave.power() < 0 ? -out[unit + 1] : out[unit + 1];
        out[at] = out[parent] * cos - out[parent + 1] * sin;
        out[at + 1] = out[parent + 1] * cos + out[parent] * sin;
      }
    }
    for (int i = 1; i < names.size(); i++) {
      out[offset + i] *= ROOT_TWO;
    }
  }
}
