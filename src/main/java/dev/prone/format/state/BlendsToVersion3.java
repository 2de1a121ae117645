package dev.prone.format.state;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The part of {@link ToVersion3} that gives each member of a blend the errors of the old member
 * that is most like it, so that a stream goes on relying on the regressions that it relied on.
 */
final class BlendsToVersion3 {
  private static final List<String> UNPLANNED = List.of("USUAL", "STILL", "JOLTED", "FAMILIAR");

  /** The members that saw only their own channel, and whose place the prior takes. */
  private static final List<String> RETIRED =
      List.of("last value", "recent mean", "own past", "seasonal", "direct");

  /** Stands for the blend where a member is named. */
  private static final String BLEND = "blend";

  /**
   * The old errors count for so many at most, since they are not quite those of the new members.
   */
  private static final double MOST_SCORED = 200;

  /** The mean size of normal errors whose mean square is 1. */
  private static final double NORMAL_SIZE = 0.8;

  private BlendsToVersion3() {}

  /** What a blend had on record for some steps ahead, by lead and regime. */
  private record Errors(State blend, List<State> records) {
    static Errors of(State blend, List<String> regimes, int after, int upTo) {
      return new Errors(
          blend,
          blend.getChildren("leads").stream()
              .filter(lead -> lead.getInt("steps") > after && lead.getInt("steps") <= upTo)
              .flatMap(lead -> regimes.stream().filter(lead::has).map(lead::getChild))
              .toList());
    }

    double scored() {
      return records.stream().mapToDouble(record -> record.getLong("scored")).sum();
    }

    /** A member's mean squared error. One that was not there has that of the last value. */
    double square(String member) {
      int place = Math.max(0, blend.getStrings("members").indexOf(member));
      double sum = 0;
      for (State record : records) {
        double[] products = record.getDoubles("products");
        sum +=
            record.getLong("scored")
                * (member.equals(BLEND)
                    ? weighted(products, record.getDoubles("believed"))
                    : products[place * (place + 3) / 2]);
      }
      return sum / Math.max(1, scored());
    }

    /** The share of the weight that the retired members had. */
    double retiredShare() {
      List<String> members = blend.getStrings("members");
      double sum = 0;
      for (State record : records) {
        for (int m = 0; m < members.size(); m++) {
          sum +=
              RETIRED.contains(members.get(m))
                  ? record.getLong("scored") * record.getDoubles("believed")[m]
                  : 0;
        }
      }
      return Math.min(1, sum / scored());
    }

    /** From a packed lower triangle of the errors' mean products. */
    private static double weighted(double[] products, double[] weights) {
      double sum = 0;
      for (int i = 0, at = 0; i < weights.length; i++) {
        for (int j = 0; j <= i; j++) {
          sum += (i == j ? 1 : 2) * weights[i] * weights[j] * products[at++];
        }
      }
      return Math.max(0, sum);
    }
  }

  /** A model that has nothing but its blends. */
  static State ofReadings(State blend) {
    // What came of forecasts with a plan says most of the members themselves.
    List<State> planned = bands(blend, List.of("PLANNED"));
    return new State().putChildren("bands", planned.isEmpty() ? bands(blend, UNPLANNED) : planned);
  }

  /** For the steps ahead 1, 2 to 3, 4 to 9 and so on, as far as there are records. */
  private static List<State> bands(State blend, List<String> regimes) {
    List<State> bands = new ArrayList<>();
    for (int steps = 1; ; steps *= 3) {
      Errors band = Errors.of(blend, regimes, steps / 3, steps);
      if (band.scored() == 0) {
        return bands;
      }
      // The prior stands for a mix of the retired members, which is the blend if they had all its
      // weight.
      double share = band.retiredShare();
      double ofBest = RETIRED.stream().mapToDouble(band::square).min().orElseThrow();
      double ofPrior =
          StrictMath.pow(band.square(BLEND), share) * StrictMath.pow(ofBest, 1 - share);
      State fresh = new State();
      bands.add(
          new State()
              .put("blend", cells(ofPrior, band::square, band.scored()))
              .put("correction", fresh)
              .put("calibration", fresh)
              .put("unplanned", fresh));
    }
  }

  /** There the last value has the prior's place. */
  static State ofPairs(State blend) {
    Errors errors = Errors.of(blend, UNPLANNED, 0, 1);
    return cells(errors.square("last value"), errors::square, errors.scored());
  }

  /**
   * For each member its usual absolute and squared error and its recent ones, and then the counts.
   */
  private static State cells(double ofPrior, ToDoubleFunction<String> square, double scored) {
    double ofLastValue = square.applyAsDouble("last value");
    // The last cycle had no record. It holds the noise of two readings, where a profile has one's.
    double ofLastCycle = Math.max(ofLastValue, 2 * square.applyAsDouble("seasonal"));
    double[] squares =
        DoubleStream.concat(
                DoubleStream.of(ofPrior, ofLastValue, ofLastCycle),
                Stream.of(
                        "own past", "analogue", "joint affine", "joint linear", "joint polynomial")
                    .mapToDouble(square))
            .toArray();
    double[] cells = new double[4 * squares.length + 5];
    for (int m = 0; m < squares.length; m++) {
      cells[4 * m] = cells[4 * m + 2] = NORMAL_SIZE * Math.sqrt(squares[m]);
      cells[4 * m + 1] = cells[4 * m + 3] = squares[m];
    }
    int counts = 4 * squares.length;
    cells[counts] = cells[counts + 1] = Math.min(MOST_SCORED, scored);
    cells[counts + 2] = cells[counts + 4] = NORMAL_SIZE * Math.sqrt(square.applyAsDouble(BLEND));
    return new State().put("cells", cells);
  }
}
