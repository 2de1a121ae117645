package dev.prone.forecast.automatic;

import static dev.prone.forecast.shared.QuantilePaths.KNOTS;

import dev.prone.forecast.Settings;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Series;
import dev.prone.forecast.joint.JointMember;
import dev.prone.forecast.prior.Lifting;
import dev.prone.forecast.prior.Prior;
import dev.prone.forecast.prior.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is learned of one series. It works in scaled values and in the channel's own steps. Of a
 * counter's rises it forecasts the mean up to each step, since their errors add up.
 */
@SuppressWarnings("EnumOrdinal") // Members index arrays.
final class SeriesModel {
  /**
   * A forecast, in changes from the origin.
   *
   * @param quantiles by step and then by knot
   * @param probes the numbers of each
   */
  record Paths(double origin, double[] means, double[] quantiles, float[][] probes) {}

  private final List<Band> bands = new ArrayList<>(0);

  private Lifting lifting = new Lifting();
  private OwnPast ownPast = new OwnPast();
  private @Nullable Analogues analogues;

  /** Those of the latest forecast. */
  private double[] weights = new double[Member.COUNT];

  /** For restoring one. */
  SeriesModel() {
    this(false);
  }

  SeriesModel(boolean withAnalogues) {
    analogues = withAnalogues ? new Analogues() : null;
    weights[Member.LAST_VALUE.ordinal()] = 1;
  }

  /** Takes the series' present step. */
  void add(Series series, int horizon, Settings settings) {
    lifting.add(series, horizon);
    followMembers(series, settings);
  }

  private void followMembers(Series series, Settings settings) {
    ownPast.add(series, settings);
    if (analogues != null) {
      analogues.add(series);
    }
  }

  /**
   * Learns anew from the history, up to and with the series' present step. The joint members cannot
   * be replayed, so the replay has weights of its own, which then serve only where there were none.
   */
  void rebuild(Series series, int horizon, Settings settings) {
    lifting = Lifting.withPeriodsOf(series);
    ownPast = new OwnPast();
    analogues = analogues == null ? null : new Analogues();
    List<Band> before = List.copyOf(bands);
    bands.replaceAll(band -> band.with(new Blend(), new Correction()));
    long first = Math.min(series.now(), History.EXACT - 4);
    // Early origins would see only the means of the older history, and teach what suits those.
    long taught = series.now() > first ? 3 * first / 4 : first;
    for (long back = first; back >= 0; back--) {
      Series then = series.before(back);
      lifting.follow(then, horizon);
      followMembers(then, settings);
      int[] steps = Band.probes(taught - back, (int) Math.min(horizon, back + 1));
      if (back > taught || !then.isObserved(0)) {
        continue;
      }
      Paths paths = forecast(then, new Request(0, steps, settings), JointMember.noPaths());
      for (int i = 0; i < paths.probes.length; i++) {
        double change = target(series.before(back - steps[i]), steps[i]) - paths.origin;
        learn(
            paths.probes[i],
            new Mixture.Target(change, 0, new double[0]),
            steps[i],
            taught - back,
            settings);
      }
    }
    bands.forEach(band -> band.blend().distrustJointMembers());
    for (int b = 0; b < before.size(); b++) {
      if (before.get(b).blend().hasEvidence()) {
        before.get(b).blend().follow(bands.get(b).blend());
        bands.set(b, bands.get(b).with(before.get(b).blend(), bands.get(b).correction()));
      }
    }
  }

  /** The series' present value, or else its latest. */
  double value(Series series) {
    return lifting.value(series);
  }

  /**
   * While the series has shown too little, it expects no change, and has no quantiles or probes.
   *
   * @param joint the joint members' paths, which this may change
   */
  Paths forecast(Series series, Request request, double[][] joint) {
    if (!lifting.isReady()) {
      return new Paths(value(series), new double[request.steps()], new double[0], new float[0][]);
    }
    int steps = request.steps();
    int[] probes = request.probes();
    int[] wanted = rows(steps, probes, series.increments());
    int count = wanted.length;
    int furthest = wanted[count - 1];
    while (bands.size() <= Band.of(furthest)) {
      bands.add(new Band());
    }
    Rows rows = lifting.lift(series, wanted);
    Prior.forecast(rows);
    if (series.increments()) {
      rows.average();
    }
    double origin = rows.value();
    PathBounds bounds = PathBounds.of(series, lifting, !request.settings().controls().isEmpty());
    Mixture mixture =
        new Mixture(
            rows,
            paths(series, furthest, joint, bounds),
            origin - series.back(1),
            bounds.floor(),
            Math.max(lifting.rounding(), series.resolution() / 2),
            bands,
            request);
    Paths paths =
        new Paths(origin, new double[steps], new double[KNOTS * steps], new float[probes.length][]);
    for (int row = 0, probe = 0; row < count; row++) {
      mixture.mix(row, wanted[row]);
      if (row < steps) {
        paths.means[row] = mixture.mean();
        System.arraycopy(mixture.quantiles(), 0, paths.quantiles, KNOTS * row, KNOTS);
      }
      for (; probe < probes.length && probes[probe] == wanted[row]; probe++) {
        paths.probes[probe] = mixture.probe();
      }
    }
    mixture.weights(weights);
    return paths;
  }

  /** The steps of a path, and then those of the probes beyond it, or all up to the furthest. */
  private static int[] rows(int steps, int[] probes, boolean all) {
    int furthest = probes.length == 0 ? 0 : probes[probes.length - 1];
    int[] rows = new int[all ? Math.max(steps, furthest) : steps + probes.length];
    int count = all ? rows.length : steps;
    Arrays.setAll(rows, row -> row + 1);
    for (int probe : probes) {
      if (probe > (count == 0 ? 0 : rows[count - 1])) {
        rows[count++] = probe;
      }
    }
    return Arrays.copyOf(rows, count);
  }

  /** What a probe of so many steps ahead was to forecast; NaN if that was not observed. */
  static double target(Series series, int steps) {
    if (!series.increments()) {
      return series.isObserved(0) ? series.back(0) : Double.NaN;
    }
    double rise = series.history().at(series.now()) - series.history().at(series.now() - steps);
    double explained = 0;
    for (int back = 0; back < steps && series.transform().effect() != null; back++) {
      explained += series.transform().effectAt(series.now() - back);
    }
    return series.isObserved(0) && rise >= 0 ? (rise - explained) / steps : Double.NaN;
  }

  /** By member, for those that go step by step. */
  private double[][] paths(Series series, int steps, double[][] joint, PathBounds bounds) {
    double[][] paths = new double[Member.COUNT][];
    Arrays.fill(paths, new double[0]);
    paths[Member.OWN_PAST.ordinal()] =
        Member.OWN_PAST.isOn() ? ownPast.forecast(series, steps) : paths[0];
    if (analogues != null) {
      paths[Member.ANALOGUE.ordinal()] = analogues.forecast(series, steps);
    }
    for (int j = 0; j < joint.length; j++) {
      int m = Member.JOINT_AFFINE.ordinal() + j;
      paths[m] = Member.ALL.get(m).isOn() ? joint[j] : paths[0];
    }
    for (double[] path : paths) {
      bounds.hold(path);
      for (int h = 1; series.increments() && h < path.length; h++) {
        path[h] = path[h - 1] + (path[h] - path[h - 1]) / (h + 1);
      }
    }
    return paths;
  }

  /** Learns what followed a probe's origin after so many steps. */
  void learn(float[] probe, Mixture.Target target, int steps, long age, Settings settings) {
    int band = Band.of(steps);
    // A forecaster that was begun anew may be handed the probes of the one before.
    if (band < bands.size() && !Double.isNaN(target.change())) {
      Mixture.learn(probe, target, Band.Sampling.of(band, age), bands.get(band), settings);
    }
  }

  /** By member, its weight in the latest forecast. */
  double[] weights() {
    return weights;
  }

  /** The periods that the data show. */
  List<Double> periods() {
    return lifting.periods().shown();
  }
}
