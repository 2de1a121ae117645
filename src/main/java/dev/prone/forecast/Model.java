package dev.prone.forecast;

import dev.prone.dictionary.Part;
import dev.prone.forecast.explicit.Equations;
import dev.prone.forecast.explicit.LearnedMap;
import dev.prone.forecast.explicit.Observables;
import dev.prone.forecast.explicit.Poles;
import dev.prone.forecast.shared.Reach;
import dev.prone.regression.Eigenmode;
import dev.prone.regression.ModeShapes;
import dev.prone.regression.Pole;
import dev.prone.regression.SingularModes;
import dev.prone.regression.Solution;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import dev.prone.support.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable solution of Ψ(X)K ≈ Φ(Y), with all that is needed to forecast elsewhere.
 *
 * <p>A <em>state</em> holds every channel now, then every channel at each delay, and then each
 * control at the step being predicted. The arrays inside {@link #solution}, {@link #whitened} and
 * {@link #eigenmodes} can take gigabytes and are shared: leave them unchanged.
 *
 * @param number how many inputs the stream had accepted when this model was solved
 * @param step the time that one step takes, in seconds or plain units; 1 with no time, NaN if
 *     unknown
 * @param scales the root mean square of each trial observable on the data; empty if not known
 * @param whitened the singular modes whitened on both sides, if the settings asked for them
 * @param eigenmodes largest modulus first; empty unless Ψ is Φ, or is principal components with no
 *     controls
 * @param isDerivative whether K gives rates of change, which forecasts integrate over the step
 * @param member the automatic forecaster's member that this is, if it is one
 * @param patterns the order and cycles, which only an automatic stream of 64 steps or more has
 */
public record Model(
    @Internal long number,
    @Internal long pairs,
    double step,
    @Internal Observables observables,
    Solution solution,
    @Internal Reach reach,
    @Internal double[] scales,
    Optional<SingularModes> whitened,
    List<Eigenmode> eigenmodes,
    @Internal boolean isDerivative,
    @Internal @Nullable String member,
    Optional<Patterns> patterns) {
  /** The most terms that one of the {@link #equations} shows. */
  @Internal public static final int MAX_TERMS = 24;

  /** Pairs beyond the rank that make a model worth forecasting with: this many, or this part. */
  private static final int SPARE_PAIRS = 4;

  /** The value of each left and each right singular mode at one state. */
  public record ModeValues(double[] left, double[] right) {}

  /** Complex values: of each eigenmode at one state, or of one eigenmode's shape. */
  public record EigenmodeValues(double[] real, double[] imaginary) {}

  @Internal
  public Model {}

  /** The model that the automatic forecaster reports: one of its members, with Φ the identity. */
  @Internal
  public static Model ofMember(
      String member,
      long number,
      long pairs,
      double step,
      Layout layout,
      List<Part> trial,
      Solution solution,
      Reach reach,
      double[] scales) {
    return new Model(
        number,
        pairs,
        step,
        new Observables(layout, trial, List.of()),
        solution,
        reach,
        scales,
        Optional.empty(),
        List.of(),
        false,
        member,
        Optional.empty());
  }

  @Internal
  public Model withPatterns(Patterns found) {
    return new Model(
        number,
        pairs,
        step,
        observables,
        solution,
        reach,
        scales,
        whitened,
        eigenmodes,
        isDerivative,
        member,
        Optional.of(found));
  }

  @Internal
  public Layout layout() {
    return observables.layout();
  }

  /** The parts of Ψ. */
  public List<Part> trial() {
    return observables.trialParts();
  }

  /** The parts of Φ; empty for the identity. */
  @Internal
  public List<Part> test() {
    return observables.testParts();
  }

  /** The names of Ψ's observables. */
  public List<String> trialNames() {
    return observables.trialNames();
  }

  /** The names of Φ's observables. */
  public List<String> testNames() {
    return observables.testNames();
  }

  /** A copy of K: one row for each trial observable, one column for each test observable. */
  public double[][] k() {
    return Arrays.stream(solution.k()).map(double[]::clone).toArray(double[][]::new);
  }

  @Internal
  public int rank() {
    return solution.rank();
  }

  public double[] singularValues() {
    return solution.modes().values().clone();
  }

  /** Largest modulus first; empty unless the model is linear, has controls and holds its state. */
  public List<Pole> poles() {
    return layout().controls().isEmpty() || !holdsState()
        ? List.of()
        : Poles.of(layout(), trial(), this::next);
  }

  /** For each eigenmode g, its Koopman mode ξ on Φ, such as a field: KᵀΨ is Σ g(state)·ξ. */
  public List<EigenmodeValues> eigenmodeShapes() {
    return Arrays.stream(ModeShapes.of(eigenmodes, solution.k()))
        .map(shape -> new EigenmodeValues(shape[0].clone(), shape[1]))
        .toList();
  }

  /**
   * One for each test observable, such as {@code x[+1] = 2.5*x - x^3}, to six digits. Terms that
   * are mere rounding are left out, and a long equation shows only those that matter most on the
   * data.
   */
  public List<String> equations() {
    return new Equations(trialNames(), testNames(), solution.k(), scales, isDerivative);
  }

  /** Whether there were clearly more pairs than unknowns. If not, its forecasts are warming. */
  @Internal
  public boolean isDetermined() {
    return pairs >= rank() + Math.max(SPARE_PAIRS, rank() / SPARE_PAIRS);
  }

  /** Whether the outputs can be read back from Φ. If not, Φ itself is forecast, one step ahead. */
  @Internal
  public boolean holdsState() {
    return observables.holdState();
  }

  /** The singular modes at a state: the left ones are functions of Ψ, the right ones of Φ. */
  public ModeValues modesAt(double... state) {
    return evaluate(solution.modes(), state);
  }

  /** As {@link #modesAt}, for the {@link #whitened} modes. */
  public ModeValues whitenedModesAt(double... state) {
    if (whitened.isEmpty()) {
      throw new BadInputException("This model has no whitened modes. Learn with 'whiten: true'.");
    }
    return evaluate(whitened.get(), state);
  }

  public EigenmodeValues eigenmodesAt(double... state) {
    double[] psi = psi(state);
    return new EigenmodeValues(
        eigenmodes.stream().mapToDouble(mode -> Vectors.dot(psi, mode.modeReal())).toArray(),
        eigenmodes.stream().mapToDouble(mode -> Vectors.dot(psi, mode.modeImaginary())).toArray());
  }

  /** KᵀΨ(state): each test observable's value one step later, or its rate of change. */
  public double[] nextObservables(double... state) {
    return map().image(psi(state));
  }

  /**
   * One step of the learned map, with no guard: the next value of each channel but the controls.
   */
  public double[] next(double... state) {
    if (!holdsState()) {
      throw new BadInputException(
          "This model's test observables do not hold the state. Ask for nextObservables, "
              + "or learn with the identity among the parts of 'test'.");
    }
    return map().outputs(state, psi(state));
  }

  /** Forecasts from the last of some readings, oldest first, as a {@link Predictor} does. */
  public Forecast forecast(List<? extends Snapshot> recent, int horizon) {
    Predictor predictor = new Predictor(this);
    recent.forEach(predictor::accept);
    return predictor.forecast(horizon);
  }

  LearnedMap map() {
    return new LearnedMap(observables, solution.k(), reach, isDerivative ? step : Double.NaN);
  }

  private ModeValues evaluate(SingularModes modes, double[] state) {
    if (member != null) {
      throw new BadInputException(
          "The automatic forecaster's modes are loadings on centred, scaled channels, and have no "
              + "value at a raw state. Learn with a 'trial' dictionary to evaluate modes.");
    }
    double[] psi = psi(state);
    double[] phi = observables.phi(state);
    return new ModeValues(
        Arrays.stream(modes.left()).mapToDouble(mode -> Vectors.dot(psi, mode)).toArray(),
        Arrays.stream(modes.right()).mapToDouble(mode -> Vectors.dot(phi, mode)).toArray());
  }

  private double[] psi(double[] state) {
    if (state.length != layout().width()) {
      throw new BadInputException(
          "The state has %s values. Give one for each of the %s variables, which begin %s."
              .formatted(
                  state.length,
                  layout().width(),
                  layout().variables().stream().limit(12).toList()));
    }
    return observables.psi(state);
  }
}
