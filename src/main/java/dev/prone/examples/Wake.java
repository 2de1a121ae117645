package dev.prone.examples;

import dev.prone.examples.Laboratory.Data;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import java.awt.Color;
import java.util.Arrays;

/** Choosing a rank for a wide field from its singular values, on a generated wake. */
final class Wake {
  private static final int COLUMNS = 100;
  private static final int ROWS = 40;
  private static final int LEARNED = 950;
  private static final int HELD_OUT = 50;
  private static final int[] RANKS = {1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 25, 30};

  private static final String NAME = "Generated wake (a stand-in)";

  private Wake() {}

  static void study(Laboratory lab) {
    lab.descriptions.add(
        """
        A STAND-IN for the paper's airfoil data: a generated vortex street behind a pitching plate.
        950 snapshots of 8,000 values are learned with 90 radial basis functions, and 50 held out.
        The error is the paper's formula, five steps ahead. Only the shape of its fall can be compared.
        """);
    double[][] snapshots = new double[LEARNED + HELD_OUT][];
    Arrays.setAll(snapshots, new VortexStreet(COLUMNS, ROWS)::snapshot);
    Learner learner =
        lab.teach("wake", new Data("wake.npy", RankStudy.readings(snapshots, LEARNED)));
    RankStudy study = new RankStudy(snapshots, LEARNED, learner, RANKS);
    double atSuggested = study.errors[Arrays.binarySearch(study.ranks, study.suggested())];
    lab.figure("suggestedRank", "Suggested rank", "about 10", study.suggested());
    lab.figure("errorAtSuggestedRank", "  its error", "", atSuggested);
    lab.figure("errorAtFullRank", "Error with no truncation", "", study.error(study.model::next));
    for (int i = 0; i < study.ranks.length; i++) {
      int rank = study.ranks[i];
      double[] found = {study.model.singularValues()[rank - 1], study.errors[i]};
      lab.figure("rank" + rank, "Rank " + rank + ": singular value, error", "", found);
    }
    lab.plots.put("rank", () -> study.plot(NAME));
    lab.plots.put("modes", () -> fieldsPlot(snapshots[0], study.model));
  }

  private static Plot fieldsPlot(double[] snapshot, Model model) {
    Plot plot = new Plot(NAME + ": the velocity less the free stream, and its modes", 2, 720, 320);
    addVelocities(plot, "First snapshot", snapshot);
    for (int mode : new int[] {1, 4, 16}) {
      addVelocities(plot, "Mode " + mode, model.solution().modes().right()[mode - 1]);
    }
    return plot;
  }

  private static void addVelocities(Plot plot, String title, double[] both) {
    int cells = COLUMNS * ROWS;
    for (int axis = 0; axis < 2; axis++) {
      double[] values = Arrays.copyOfRange(both, axis * cells, (axis + 1) * cells);
      plot.panel(title + (axis == 0 ? ", x-velocity" : ", y-velocity"), "x", "y")
          .field(new Field(VortexStreet.BOUNDS, COLUMNS, values))
          .segment(Color.BLACK, 0, 0, 1, 0);
    }
  }
}
