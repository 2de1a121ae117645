package dev.prone.cli;

import static dev.prone.support.Digits.text;

import dev.prone.forecast.Cycle;
import dev.prone.forecast.Model;
import dev.prone.forecast.Patterns;
import dev.prone.regression.Eigenmode;
import dev.prone.regression.Pole;
import dev.prone.regression.Solution;
import dev.prone.support.TextTable;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** A model for a person to read. */
final class ModelText {
  private static final int MAX_EQUATIONS = 30;
  private static final int MAX_VALUES = 20;

  private final Model model;
  private final PrintWriter out;

  private ModelText(Model model, PrintWriter out) {
    this.model = model;
    this.out = out;
  }

  static void print(String stream, Model model, PrintWriter out) {
    ModelText text = new ModelText(model, out);
    model.patterns().ifPresent(patterns -> text.patterns(stream, patterns));
    text.equations(stream);
    text.spectrum();
    text.eigenvalues();
    text.poles();
  }

  private void patterns(String stream, Patterns patterns) {
    line("%s: %s.", stream, patterns.summary());
    if (!patterns.cycles().isEmpty()) {
      TextTable table =
          new TextTable("Period", "In steps", "Damping per step", "Amplitude by channel");
      for (Cycle cycle : patterns.cycles()) {
        StringJoiner amplitudes = new StringJoiner(", ");
        cycle.amplitudes().forEach((name, size) -> amplitudes.add(name + " " + text(size, 3)));
        table.add(cycle.label(), text(cycle.period(), 4), text(cycle.damping(), 2), amplitudes);
      }
      table.printFigures(out);
    }
    List<Double> values = patterns.predictability();
    if (!values.isEmpty()) {
      line(
          "Order: %d, the values of predictability above chance (%.2f) in the last %,d steps",
          patterns.order(), patterns.chance(), patterns.steps());
      line("Predictability:" + " %.2f".repeat(values.size()), values.toArray());
    }
    out.println();
  }

  private void equations(String stream) {
    String step = Double.isNaN(model.step()) ? "" : ", step " + number(model.step());
    line(
        "%s: %,d pairs, %,d trial and %,d test observables%s.",
        stream, model.pairs(), model.trialNames().size(), model.testNames().size(), step);
    if (model.member() != null) {
      line(
          "This is '%s', one of the members that the automatic forecaster blends.", model.member());
    }
    if (!model.holdsState()) {
      line("The test observables do not hold the state: they are forecast one step ahead.");
    }
    out.println();
    line(
        "Equations, %s:",
        model.isDerivative()
            ? "per second or per unit of a plain time"
            : "where [+1] is one step later");
    List<String> equations = model.equations();
    equations.stream().limit(MAX_EQUATIONS).forEach(equation -> line("  %s", equation));
    more(equations.size(), MAX_EQUATIONS);
  }

  private void spectrum() {
    Solution solution = model.solution();
    int trial = model.trialNames().size();
    out.println();
    numbers("Training error (RMS), by equation", solution.residuals());
    String most = model.member() == null ? "" + trial : (trial - 1) + " besides the constant";
    line("Rank: %d of %s (suggested: %d)", model.rank(), most, solution.suggestedRank());
    line("Condition number: %s", number(solution.conditionNumber()));
    numbers("Singular values", model.singularValues());
    model.whitened().ifPresent(modes -> numbers("Whitened singular values", modes.values()));
  }

  private void eigenvalues() {
    TextTable table = new TextTable("Eigenvalue", "Frequency", "Decay", "Residual");
    for (Eigenmode mode : model.eigenmodes().stream().limit(MAX_VALUES).toList()) {
      Pole value = new Pole(mode.real(), mode.imaginary());
      table.add(complex(value), frequency(value), decay(value), number(mode.residual()));
    }
    section(
        "Eigenvalues, per second or per unit of a plain time. A large residual marks a spurious one.",
        table,
        model.eigenmodes().size());
  }

  private void poles() {
    List<Pole> poles = model.poles();
    TextTable table = new TextTable("Pole", "Frequency", "Decay");
    poles.stream().limit(MAX_VALUES).forEach(p -> table.add(complex(p), frequency(p), decay(p)));
    section("Poles, by which the outputs move while the controls are held:", table, poles.size());
  }

  private void section(String title, TextTable table, int count) {
    if (count > 0) {
      out.printf("%n%s%n", title);
      table.printFigures(out);
      more(count, MAX_VALUES);
    }
  }

  private String frequency(Pole pole) {
    return number(pole.frequency(model.step()));
  }

  private String decay(Pole pole) {
    return number(pole.decay(model.step()));
  }

  private static String complex(Pole pole) {
    String imaginary = (pole.imaginary() < 0 ? " - " : " + ") + number(Math.abs(pole.imaginary()));
    return number(pole.real()) + (pole.imaginary() == 0 ? "" : imaginary + "i");
  }

  private void numbers(String title, double[] values) {
    List<String> shown =
        Arrays.stream(values).limit(MAX_VALUES).mapToObj(ModelText::number).toList();
    line("%s: %s", title, shown.isEmpty() ? "none" : String.join(" ", shown));
    more(values.length, MAX_VALUES);
  }

  private void more(int count, int shown) {
    if (count > shown) {
      line("  ... and %d more; --json has the whole model", count - shown);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void line(String format, Object... values) {
    out.println(TextTable.printable(String.format(Locale.ROOT, format, values)));
  }

  private static String number(double value) {
    return text(value, 6);
  }
}
