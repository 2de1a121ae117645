package dev.prone.forecast.explicit;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.ModeSigns;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.regression.Eigenmode;
import dev.prone.regression.Factor;
import dev.prone.regression.Memory;
import dev.prone.regression.Moments;
import dev.prone.regression.Regularisation;
import dev.prone.regression.SingularModes;
import dev.prone.regression.Solution;
import dev.prone.regression.Solver;
import dev.prone.support.State;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The moments of fixed observables, and the models that they give. */
final class Regression implements TrainingData {
  private static final double[] NO_TARGETS = {};

  /** No row waits beside a C of more values than this, since a preview would have to copy it. */
  private static final long TOO_LARGE_TO_COPY = 1 << 26;

  private transient Observables observables;
  private Moments moments;

  /** Those that were sampled for each dictionary, in the order of its parts. */
  private List<Part.Rbf> trialCentres = List.of();

  private List<Part.Rbf> testCentres = List.of();

  /** Of Φ(X), for whitening. Not needed where Φ is Ψ. */
  private @Nullable Moments testMoments;

  /** Null unless the settings ask to debias. */
  private @Nullable Instruments instruments;

  private RateRows rates = new RateRows();
  private ModeSigns signs = ModeSigns.NONE;

  /** The last refresh's whitened left modes, whose signs the next ones follow. */
  private double[][] whitenedLeft = {};

  Regression(Layout layout, Settings settings, List<Part.Rbf> ofTrial, List<Part.Rbf> ofTest) {
    trialCentres = ofTrial;
    testCentres = ofTest;
    observables = observables(layout, settings);
    moments =
        new Moments(
            observables.trialNames().size(),
            observables.testNames().size(),
            memory(settings),
            observables.areSame());
    gather(settings);
  }

  @SuppressWarnings("NullAway.Init") // The state has the moments.
  Regression(Layout layout, Settings settings, State state) {
    StateBinder.load(this, state);
    observables = observables(layout, settings);
  }

  private Observables observables(Layout layout, Settings settings) {
    List<Part> trial = withCentres(settings.trial(), trialCentres);
    boolean shared = Observables.areShared(layout, settings.trial(), settings.test());
    return new Observables(
        layout, trial, shared ? trial : withCentres(settings.test(), testCentres));
  }

  private static List<Part> withCentres(List<Part> parts, List<Part.Rbf> centres) {
    Iterator<Part.Rbf> next = centres.iterator();
    return WarmUp.replaced(parts, sampled -> next.next());
  }

  static Memory memory(Settings settings) {
    return settings.memory().orElse(Memory.FOREVER);
  }

  @Override
  public Observables observables() {
    return observables;
  }

  @Override
  public long pairs() {
    return moments.pairs();
  }

  @Override
  public void add(
      LiftedWindow start, double[] psi, LiftedWindow end, double weight, double interval) {
    add(
        new LiftedPair(
            start.stateBefore(end, observables),
            end.window().lags(),
            psi,
            start.phi(),
            end.phi(),
            weight),
        end::psi,
        interval);
  }

  /** With Ψ at the pair's end, which only a rate of change needs. */
  void add(LiftedPair step, Supplier<double[]> psiAfter, double interval) {
    boolean rate = !Double.isNaN(interval);
    LiftedPair pair = rate ? rates.next(step, psiAfter.get(), interval) : step;
    double[] psi = pair.psi();
    double[] phi = pair.phi();
    double weight = pair.weight();
    if (rate && !(LiftedWindow.inRange(psi, weight) && LiftedWindow.inRange(phi, weight))) {
      return;
    }
    if (instruments != null) {
      instruments.add(pair, observables);
    }
    moments.addChecked(psi, phi, weight);
    if ((long) psi.length * phi.length > TOO_LARGE_TO_COPY) {
      moments.settle();
    }
    if (testMoments != null) {
      testMoments.add(pair.phiBefore(), NO_TARGETS, weight);
    }
  }

  @Override
  public void adjust(Settings settings) {
    moments.remember(memory(settings));
    gather(settings);
  }

  /** Begins or ends the further moments that some settings need. */
  private void gather(Settings settings) {
    int test = observables.testNames().size();
    if (!settings.debias()) {
      instruments = null;
    } else if (instruments == null) {
      instruments = new Instruments(observables.trialNames().size(), test, memory(settings));
    } else {
      instruments.remember(memory(settings));
    }
    if (!settings.whiten() || observables.areSame()) {
      testMoments = null;
    } else if (testMoments == null) {
      testMoments = new Moments(test, 0, memory(settings));
    } else {
      testMoments.remember(memory(settings));
    }
  }

  /** Folds the rows that wait. */
  void settle() {
    moments.settle();
  }

  /** Solves, and keeps the signs of the modes for the models that follow. */
  @Override
  public Model refresh(Settings settings, long number, double step, Reach reach) {
    moments.settle();
    Model model = preview(settings, number, step, reach);
    signs = ModeSigns.of(model.solution().modes());
    whitenedLeft = model.whitened().map(SingularModes::left).orElse(new double[0][]);
    return model;
  }

  @Override
  public Model preview(Settings settings, long number, double step, Reach reach) {
    Factor factor = instruments == null ? moments.factor() : instruments.debiased(moments.factor());
    Regularisation regularisation = settings.regularisation();
    Solution solution = Solver.solve(factor, regularisation);
    signs.align(solution.modes());
    return new Model(
        number,
        moments.pairs(),
        step,
        observables,
        solution,
        reach,
        scales(factor),
        Optional.ofNullable(settings.whiten() ? whitened(factor, regularisation) : null),
        eigenmodes(factor, settings, step),
        settings.derivative(),
        null,
        Optional.empty());
  }

  /** Those of a rate of change are given as over one step, so frequencies and decays read alike. */
  private List<Eigenmode> eigenmodes(Factor factor, Settings settings, double step) {
    List<Eigenmode> modes =
        observables.areSame() ? Solver.eigenmodes(factor, settings.regularisation()) : List.of();
    return !settings.derivative()
        ? modes
        : modes.stream()
            .sorted(Comparator.comparingDouble(mode -> -mode.real()))
            .map(mode -> overStep(mode, step))
            .toList();
  }

  private static Eigenmode overStep(Eigenmode rate, double step) {
    double modulus = StrictMath.exp(rate.real() * step);
    double angle = rate.imaginary() * step;
    return new Eigenmode(
        modulus * StrictMath.cos(angle),
        modulus * StrictMath.sin(angle),
        rate.residual() * step,
        rate.modeReal(),
        rate.modeImaginary());
  }

  private @Nullable SingularModes whitened(Factor factor, Regularisation regularisation) {
    Factor test = testMoments == null ? factor : testMoments.factor();
    if (test.pairs() == 0) {
      return null;
    }
    SingularModes earlier = new SingularModes(new double[0], whitenedLeft, new double[0][]);
    return Solver.whitened(factor, regularisation, test).alignedWith(earlier, factor);
  }

  /** The root mean square of each trial observable: the norms of R's columns. */
  private static double[] scales(Factor factor) {
    double[] scales = new double[factor.r().length];
    for (double[] row : factor.r()) {
      for (int j = 0; j < row.length; j++) {
        scales[j] += row[j] * row[j];
      }
    }
    for (int j = 0; j < scales.length; j++) {
      scales[j] = Math.sqrt(scales[j] / factor.weight());
    }
    return scales;
  }
}
