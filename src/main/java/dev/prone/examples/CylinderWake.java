package dev.prone.examples;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Settings;
import dev.prone.format.config.Geometry;
import dev.prone.recording.Geometries;
import dev.prone.support.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** The rank study on a simulated flow past a cylinder, with principal components beside it. */
final class CylinderWake {
  private static final String VELOCITIES = "cylinder_uv.npy";
  private static final String POINTS = "cylinder_xy.npy";
  private static final int CENTRES = 90;
  private static final int HELD_OUT = 15;
  private static final int[] RANKS = {1, 2, 3, 4, 6, 8, 10, 12, 16, 20};

  /** The share of the points that plots leave out on each side: the far field is calm. */
  private static final double OUTLYING = 0.04;

  private final Geometry.Mesh mesh;
  private final double[][] snapshots;
  private final int learned;

  /** From a folder that holds the two files, or that has such a folder named wake. */
  CylinderWake(Path data) {
    Path folder =
        Files.exists(data.resolve("wake").resolve(VELOCITIES)) ? data.resolve("wake") : data;
    if (!Files.exists(folder.resolve(VELOCITIES)) || !Files.exists(folder.resolve(POINTS))) {
      throw new BadInputException(
          "%s lacks %s or %s. Give --data the folder that holds both; docs/recordings.md says where they come from."
              .formatted(data, VELOCITIES, POINTS));
    }
    mesh = Geometries.mesh(folder.resolve(POINTS));
    snapshots = Geometries.rows(folder.resolve(VELOCITIES)).toArray(double[][]::new);
    if (snapshots.length <= CENTRES + HELD_OUT
        || snapshots[0].length != 2 * mesh.x().length
        || !Stream.of(snapshots).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "%s does not fit the study. Give more than %d complete snapshots, with two velocities at each of the %d points of %s."
              .formatted(VELOCITIES, CENTRES + HELD_OUT, mesh.x().length, POINTS));
    }
    learned = snapshots.length - HELD_OUT;
    // The mean flow dwarfs the vortices, so a truncation's slightest error in it would swamp them.
    double[] mean = new double[snapshots[0].length];
    Arrays.setAll(
        mean,
        c -> Arrays.stream(snapshots, 0, learned).mapToDouble(each -> each[c]).sum() / learned);
    Arrays.setAll(snapshots, i -> MathArrays.ebeSubtract(snapshots[i], mean));
  }

  void study(Laboratory lab) {
    lab.descriptions.add(
        """
        The CYLINDER figures are the same study of a simulation: the flow past a cylinder, less its mean.
        %s snapshots of %s values are learned with %s radial basis functions, and %s held out.
        'With pod' is the error of a linear model on that many principal components instead.
        """
            .formatted(learned, snapshots[0].length, CENTRES, HELD_OUT));
    Learner radial = taught(new Part.SampledRbf(CENTRES, learned - 1, 0));
    RankStudy study = new RankStudy(snapshots, learned, radial, RANKS);
    double[] components = study.errors(taught(new Part.Pod(study.ranks[study.ranks.length - 1])));
    double full = study.error(study.model::next);
    lab.figure("cylinderSuggestedRank", "Cylinder: suggested rank", "", study.suggested());
    lab.figure("cylinderErrorAtFullRank", "  error with no truncation", "", full);
    lab.figure(
        "cylinderLastValueError", "  error of repeating the snapshot", "", study.error(x -> x));
    for (int i = 0; i < study.ranks.length; i++) {
      int rank = study.ranks[i];
      double[] found = {study.model.singularValues()[rank - 1], study.errors[i], components[i]};
      lab.figure("cylinderRank" + rank, "  rank " + rank + ": value, error, with pod", "", found);
    }
    lab.plots.put("cylinder-rank", () -> study.plot("Cylinder wake", components));
    lab.plots.put("cylinder-modes", () -> modesPlot(study.model.solution().modes().right()));
  }

  private Learner taught(Part trial) {
    Learner learner = new Learner(Settings.DEFAULTS.withTrial(List.of(trial)).withHorizon(1));
    RankStudy.readings(snapshots, learned).forEach(learner::accept);
    return learner;
  }

  private Plot modesPlot(double[][] modes) {
    DoublePredicate across = inner(mesh.x());
    DoublePredicate up = inner(mesh.y());
    int[] near =
        IntStream.range(0, mesh.x().length)
            .filter(point -> across.test(mesh.x()[point]) && up.test(mesh.y()[point]))
            .toArray();
    Plot plot = new Plot("Cylinder wake: singular modes on the mesh", 2, 600, 480);
    for (int mode : IntStream.of(1, 3, 7).filter(each -> each <= modes.length).toArray()) {
      for (int axis : new int[] {0, 1}) {
        double[] values =
            Arrays.stream(near).mapToDouble(i -> modes[mode - 1][2 * i + axis]).toArray();
        plot.panel("Mode " + mode + (axis == 0 ? ", x-velocity" : ", y-velocity"), "x", "y")
            .scatter(Chart.pick(mesh.x(), near), Chart.pick(mesh.y(), near), values);
      }
    }
    return plot;
  }

  private static DoublePredicate inner(double[] coordinates) {
    double[] sorted = Arrays.stream(coordinates).sorted().toArray();
    int skipped = (int) (OUTLYING * sorted.length);
    return value -> value >= sorted[skipped] && value <= sorted[sorted.length - 1 - skipped];
  }
}
