package dev.prone.format.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.explicit.Observables;
import dev.prone.forecast.shared.Reach;
import dev.prone.format.config.PartFormat;
import dev.prone.regression.Eigenmode;
import dev.prone.regression.Pole;
import dev.prone.regression.SingularModes;
import dev.prone.regression.Solution;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a model record but its checksum. docs/models.md describes them.
 *
 * @param channels their names, or their count if they are numbered
 */
public record ModelRecord(
    @JsonUnwrapped Head head,
    JsonNode channels,
    List<String> controls,
    int delays,
    List<String> trial,
    List<String> test,
    JsonNode trialParts,
    JsonNode testParts,
    @JsonProperty("K") double[][] k,
    double[] residuals,
    double[][] leftModes,
    double[][] rightModes,
    @JsonInclude(Include.NON_NULL) @Nullable Modes whitened,
    double[] scales,
    Reach reach,
    List<Eigenvalue> eigenvalues,
    @JsonInclude(Include.NON_EMPTY) List<Eigenvalue> poles) {
  /** Raise this when an earlier release would misread a record, and keep reading the old. */
  public static final int VERSION = 3;

  public static final int MAX_EQUATIONS = 100;

  /** The fields that stand in for a model that is too large for one record. */
  public record Head(
      String stream,
      int version,
      @JsonInclude(Include.NON_DEFAULT) boolean derivative,
      long model,
      long pairs,
      double step,
      @Nullable String member,
      @JsonUnwrapped @Nullable PatternFields patterns,
      int rank,
      int suggestedRank,
      double conditionNumber,
      double[] singularValues,
      List<String> equations) {
    /** With no more than so many singular values and equations. */
    public static Head of(String stream, Model model, int values, int equations) {
      Solution solution = model.solution();
      return new Head(
          stream,
          VERSION,
          model.isDerivative(),
          model.number(),
          model.pairs(),
          model.step(),
          model.member(),
          PatternFields.of(model),
          solution.rank(),
          solution.suggestedRank(),
          solution.conditionNumber(),
          RecordFormat.first(values, solution.modes().values()),
          model.equations().stream().limit(equations).toList());
    }
  }

  record Modes(double[] singularValues, double[][] leftModes, double[][] rightModes) {
    static Modes of(SingularModes modes) {
      return new Modes(modes.values(), modes.left(), modes.right());
    }
  }

  /** A pole has no mode, and only a model of principal components has shapes. */
  @JsonInclude(Include.NON_NULL)
  record Eigenvalue(
      double real,
      double imaginary,
      double frequency,
      double decay,
      @JsonUnwrapped @Nullable Mode mode,
      double @Nullable [] shapeReal,
      double @Nullable [] shapeImaginary) {
    static Eigenvalue of(
        Pole pole, double step, @Nullable Mode mode, Model.@Nullable EigenmodeValues shape) {
      return new Eigenvalue(
          pole.real(),
          pole.imaginary(),
          pole.frequency(step),
          pole.decay(step),
          mode,
          shape == null ? null : shape.real(),
          shape == null ? null : shape.imaginary());
    }
  }

  record Mode(double residual, double[] modeReal, double[] modeImaginary) {}

  public static ModelRecord of(String stream, Model model) {
    Layout layout = model.layout();
    List<String> names = layout.channels();
    Solution solution = model.solution();
    return new ModelRecord(
        Head.of(stream, model, Integer.MAX_VALUE, MAX_EQUATIONS),
        Json.mapper().valueToTree(Snapshot.isNumbered(names) ? names.size() : names),
        layout.controls(),
        layout.delays(),
        model.trialNames(),
        model.testNames(),
        PartFormat.write(model.trial()),
        PartFormat.write(model.test()),
        solution.k(),
        solution.residuals(),
        solution.modes().left(),
        solution.modes().right(),
        model.whitened().map(Modes::of).orElse(null),
        model.scales(),
        model.reach(),
        eigenvalues(model),
        model.poles().stream().map(pole -> Eigenvalue.of(pole, model.step(), null, null)).toList());
  }

  private static List<Eigenvalue> eigenvalues(Model model) {
    List<Model.EigenmodeValues> shapes = shapes(model);
    List<Eigenvalue> all = new ArrayList<>();
    for (Eigenmode each : model.eigenmodes()) {
      all.add(
          Eigenvalue.of(
              new Pole(each.real(), each.imaginary()),
              model.step(),
              new Mode(each.residual(), each.modeReal(), each.modeImaginary()),
              shapes.isEmpty() ? null : shapes.get(all.size())));
    }
    return all;
  }

  /** None unless the model has principal components, whose own coefficients show nothing. */
  static List<Model.EigenmodeValues> shapes(Model model) {
    return hasComponents(model) ? model.eigenmodeShapes() : List.of();
  }

  public static boolean hasComponents(Model model) {
    return Stream.concat(model.trial().stream(), model.test().stream())
        .anyMatch(Part.Components.class::isInstance);
  }

  /** Throws a runtime exception unless its pieces fit each other. */
  public Model toModel() {
    Layout layout = layout();
    require(head.version >= 1 && head.model >= 0 && head.pairs >= 0, "a count is negative");
    require(
        head.rank >= 0 && head.rank <= trial.size() && head.suggestedRank >= 0,
        "its rank is impossible");
    require(
        fit(k, trial.size(), test.size()) && residuals.length == test.size(),
        "'K' does not fit its observables");
    // Those of the controls follow the outputs', unless an earlier release wrote it.
    int known = reach.low().length;
    require(
        reach.high().length == known
            && List.of(0, layout.outputs().size(), layout.channels().size()).contains(known),
        "'reach' does not fit its channels");
    require(
        scales.length == 0 || scales.length == trial.size(),
        "'scales' does not fit its observables");
    Solution solution =
        new Solution(
            k,
            head.rank,
            head.suggestedRank,
            head.conditionNumber,
            residuals,
            modes(new Modes(head.singularValues, leftModes, rightModes)));
    Model model =
        new Model(
            head.model,
            head.pairs,
            head.step,
            new Observables(layout, PartFormat.read(trialParts), PartFormat.read(testParts)),
            solution,
            reach,
            scales,
            Optional.ofNullable(whitened).map(this::modes),
            eigenvalues.stream().map(this::eigenmode).toList(),
            head.derivative,
            head.member,
            Optional.ofNullable(head.patterns)
                .filter(found -> found.cycles() != null)
                .map(PatternFields::toPatterns));
    require(
        model.trialNames().size() == trial.size() && model.testNames().size() == test.size(),
        "its parts do not give the observables that 'trial' and 'test' list");
    return model;
  }

  private Layout layout() {
    long width = channels.isNumber() ? channels.asLong() : channels.size();
    require(
        width > 0
            && delays >= 0
            && delays <= Limits.DELAYS
            && width <= Limits.CHANNELS / (delays + 1),
        "its state has no variables, or too many");
    List<String> names =
        channels.isNumber()
            ? Snapshot.numbered((int) width)
            : channels.valueStream().map(JsonNode::asText).toList();
    require(
        channels.isNumber() || Set.copyOf(names).size() == width, "'channels' has a name twice");
    require(
        Set.copyOf(controls).size() == controls.size()
            && controls.size() < width
            && names.containsAll(controls),
        "its 'controls' are not some of its 'channels'");
    return new Layout(names, controls, delays);
  }

  private SingularModes modes(Modes modes) {
    int count = modes.leftModes.length;
    require(
        fit(modes.leftModes, count, trial.size()) && fit(modes.rightModes, count, test.size()),
        "its modes do not fit its observables");
    return new SingularModes(modes.singularValues, modes.leftModes, modes.rightModes);
  }

  private Eigenmode eigenmode(Eigenvalue value) {
    Mode mode = Objects.requireNonNull(value.mode);
    require(
        mode.modeReal.length == trial.size() && mode.modeImaginary.length == trial.size(),
        "an eigenmode does not fit its observables");
    return new Eigenmode(
        value.real, value.imaginary, mode.residual, mode.modeReal, mode.modeImaginary);
  }

  private static boolean fit(double[][] matrix, int rows, int columns) {
    return matrix.length == rows && Stream.of(matrix).allMatch(row -> row.length == columns);
  }

  private static void require(boolean sound, String damage) {
    if (!sound) {
      throw new BadInputException(damage);
    }
  }
}
