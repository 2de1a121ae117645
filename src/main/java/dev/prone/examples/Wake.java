package dev.prone.examples;

import dev.prone.examples.Laboratory.Data;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Choosing a rank for a wide field from its singular values, on a generated wake. */
final class Wake implements Findings {
  private static final int COLUMNS = 100;
  private static final int ROWS = 40;
  private static final int LEARNED = 950;
  private static final int HELD_OUT = 50;
  private static final int[] RANKS = {1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 25, 30};

  private final double[][] snapshots;
  private final RankStudy study;
  private final Model model;
  private final int[] ranks;
  private final double[] errors;

  Wake(Laboratory laboratory) {
    snapshots =
        IntStream.range(0, LEARNED + HELD_OUT)
            .mapToObj(new VortexStreet(COLUMNS, ROWS)::snapshot)
            .toArray(double[][]::new);
    List<String> channels = Snapshot.numbered(2 * COLUMNS * ROWS);
    List<Reading> readings =
        Arrays.stream(snapshots, 0, LEARNED)
            .map(values -> new Reading(null, channels, values))
            .toList();
    Learner learner = laboratory.learner("wake");
    model = laboratory.learn("wake", new Data("wake.npy", readings), learner);
    ranks =
        IntStream.concat(Arrays.stream(RANKS), IntStream.of(suggestedRank()))
            .distinct()
            .sorted()
            .toArray();
    study = new RankStudy(snapshots, LEARNED);
    errors = study.errors(learner, ranks);
  }

  private int suggestedRank() {
    return model.solution().suggestedRank();
  }

  @Override
  public String description() {
    return """
        A STAND-IN for the paper's airfoil data: a generated vortex street behind a pitching plate.
        950 snapshots of 8,000 values are learned with 90 radial basis functions, and 50 held out.
        The error is the paper's formula, five steps ahead. Only the shape of its fall can be compared.
        """;
  }

  @Override
  public List<Figure> figures() {
    List<Figure> figures = new ArrayList<>();
    figures.add(Figure.rough("suggestedRank", "Suggested rank", "about 10", suggestedRank()));
    figures.add(
        Figure.rough(
            "errorAtSuggestedRank",
            "  its error",
            "",
            errors[Arrays.binarySearch(ranks, suggestedRank())]));
    figures.add(
        Figure.rough("errorAtFullRank", "Error with no truncation", "", study.error(model::next)));
    for (int i = 0; i < ranks.length; i++) {
      String label = "Rank " + ranks[i] + ": singular value, error";
      figures.add(
          Figure.rough(
              "rank" + ranks[i], label, "", model.singularValues()[ranks[i] - 1], errors[i]));
    }
    return figures;
  }

  @Override
  public List<Plot> plots() {
    List<Chart> modes = new ArrayList<>();
    for (int mode : new int[] {1, 4, 16}) {
      modes.addAll(velocity("Mode " + mode, model.solution().modes().right()[mode - 1]));
    }
    return List.of(
        new Plot(
            "rank",
            "Generated wake (a stand-in): the error levels off with the singular values",
            2,
            600,
            460,
            rankPanels()),
        new Plot(
            "modes", "Generated wake (a stand-in): singular modes as fields", 2, 720, 320, modes),
        new Plot(
            "snapshot",
            "Generated wake (a stand-in): the velocity less the free stream",
            2,
            720,
            320,
            velocity("First snapshot", snapshots[0])));
  }

  private List<Chart> rankPanels() {
    int most = ranks[ranks.length - 1];
    double[] values = Arrays.copyOf(model.singularValues(), most);
    return List.of(
        falling(
            "Five-step error on 50 held-out snapshots",
            Arrays.stream(ranks).asDoubleStream().toArray(),
            errors,
            Chart.ORANGE),
        falling("Singular values", Chart.evenly(1, 1, most), values, Chart.BLUE));
  }

  private Chart falling(String name, double[] x, double[] y, Color colour) {
    double least = Arrays.stream(y).min().orElseThrow();
    return new Chart("", "rank", "")
        .logarithmic(least / 3, 3 * y[0])
        .dotted(name, colour, x, y)
        .mark("suggested rank", suggestedRank());
  }

  private static List<Chart> velocity(String title, double[] both) {
    int cells = COLUMNS * ROWS;
    return List.of(
        component(title + ", x-velocity", Arrays.copyOfRange(both, 0, cells)),
        component(title + ", y-velocity", Arrays.copyOfRange(both, cells, 2 * cells)));
  }

  private static Chart component(String title, double[] values) {
    return new Chart(title, "x", "y")
        .field(new Field(VortexStreet.BOUNDS, COLUMNS, values))
        .segment(Color.BLACK, 0, 0, 1, 0);
  }
}
