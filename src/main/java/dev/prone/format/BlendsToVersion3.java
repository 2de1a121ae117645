package dev.prone.format;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;

/**
 * The part of {@link ToVersion3} that gives each member of a blend the errors of the old member that
 * is most like it, so that a stream goes on relying on the regressions that it relied on.
 */
final class BlendsToVersion3 {
  private static final List<String> REGIMES = List.of("USUAL", "STILL", "JOLTED", "PLANNED", "FAMILIAR");

  /** The members that saw only their own channel, and whose place the prior takes. */
  private static final List<String> RETIRED =
      List.of("last value", "recent mean", "own past", "seasonal", "direct");

  /** The old errors count for so many at most, since they are not quite those of the new members. */
  private static final double MOST_SCORED = Double.parseDouble(System.getProperty("ms", "200"));

  /** The mean size of normal errors whose mean square is 1. */
  private static final double NORMAL_SIZE = 0.8;

  private final List<String> members;

  /** The old records of some steps ahead, one for each regime. */
  private final List<State> records;

  private BlendsToVersion3(State blend, int after, int upTo) {
    members = blend.getStrings("members");
    records =
        blend.getChildren("leads").stream()
            .filter(lead -> lead.getInt("steps") > after && lead.getInt("steps") <= upTo)
            .flatMap(lead -> REGIMES.stream().filter(lead::has).map(lead::getChild))
            .toList();
  }

  /** For the steps ahead 1, 2 to 3, 4 to 9 and so on, as far as there are records. */
  static double[][] ofReadings(State blend) {
    List<double[]> bands = new ArrayList<>();
    for (int last = 1; ; last *= 3) {
      BlendsToVersion3 band = new BlendsToVersion3(blend, last / 3, last);
      if (band.records.isEmpty()) {
        return bands.toArray(double[][]::new);
      }
      bands.add(band.cells(RETIRED.stream().mapToDouble(band::square).min().orElseThrow()));
    }
  }

  /** There the last value has the prior's place. */
  static double[] ofPairs(State blend) {
    BlendsToVersion3 band = new BlendsToVersion3(blend, 0, 1);
    return band.cells(band.square("last value"));
  }

  private double scored() {
    return records.stream().mapToLong(record -> record.getLong("scored")).sum();
  }

  /** A member's mean squared error. One that was not there has that of the last value. */
  private double square(String member) {
    int place = Math.max(0, members.indexOf(member));
    return records.stream()
            .mapToDouble(record -> record.getLong("scored") * record.getDoubles("products")[place * (place + 3) / 2])
            .sum()
        / Math.max(1, scored());
  }

  /** The same of the blend. */
  private double square() {
    double sum = 0;
    for (State record : records) {
      double[] weights = record.getDoubles("believed");
      double[] products = record.getDoubles("products");
      for (int i = 0, at = 0; i < weights.length; i++) {
        for (int j = 0; j <= i; j++) {
          sum += record.getLong("scored") * (i == j ? 1 : 2) * weights[i] * weights[j] * products[at++];
        }
      }
    }
    return Math.max(0, sum) / Math.max(1, scored());
  }

  /** For each member its usual absolute and squared error and its recent ones, and then the counts. */
  private double[] cells(double ofPrior) {
    double[] squares = {
      ofPrior,
      square("last value"),
      // The last cycle had no record. It holds the noise of two readings, where a profile has one's.
      Math.max(square("last value"), 2 * square("seasonal")),
      square("own past"),
      square("analogue"),
      square("joint affine"),
      square("joint linear"),
      square("joint polynomial")
    };
    double[] cells = new double[4 * squares.length + 3];
    for (int m = 0; m < squares.length; m++) {
      cells[4 * m] = cells[4 * m + 2] = NORMAL_SIZE * Math.sqrt(squares[m]);
      cells[4 * m + 1] = cells[4 * m + 3] = squares[m];
    }
    int counts = 4 * squares.length;
    cells[counts] = cells[counts + 1] = Math.min(MOST_SCORED, scored());
    cells[counts + 2] = NORMAL_SIZE * Math.sqrt(square());
    return cells;
  }
}
