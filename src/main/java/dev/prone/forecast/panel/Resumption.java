package dev.prone.forecast.panel;

import static dev.prone.forecast.panel.Seasons.LONG;

import dev.prone.support.State;

/**
 * Notices a channel that is back on its usual long cycle after unusual ones, as a plant is after a
 * shutdown. The members have learned from those, and the usual cycle forecasts better until they
 * have forgotten them.
 */
final class Resumption {
  private static final int USUAL = LONG + CycleProfile.USUAL;
  private static final int LATEST = LONG + CycleProfile.QUICK;

  /**
   * In usual departures: within this a value is on the cycle, and beyond that the latest were not.
   */
  private static final double NEAR = 4;

  private static final double FAR = 8;

  /** The votes needed, as a part of the long cycle: three hours of a week. */
  private static final double QUORUM = 1 / 56.0;

  private static final double LEAST_QUORUM = 3;

  /** The mean size of a departure from the usual cycle. Unusual cycles hardly move it. */
  private double usualDeparture;

  private long measured;
  private double departure;

  // The moments of a regression of each departure on the one before.
  private double products;
  private double squares;

  private double votes;

  /** Steps since a value last told the usual cycle from the latest ones. */
  private long quiet;

  void add(double value, Seasons seasons) {
    double before = departure;
    departure = value - seasons.present(USUAL);
    double cycle = seasons.longest();
    if (Double.isNaN(departure) || seasons.clock() <= cycle) {
      departure = 0;
      votes = 0;
      return;
    }
    boolean near = Math.abs(departure) <= NEAR * usualDeparture;
    if (!near) {
      votes = Math.max(-quorum(cycle), votes - 1);
    } else if (votes < 0) {
      // A channel that merely crosses its usual cycle never gets further than this.
      votes++;
    } else if (Math.abs(value - seasons.present(LATEST)) > FAR * usualDeparture) {
      votes = Math.min(votes + 1, 2 * quorum(cycle));
      quiet = 0;
    }
    votes = ++quiet > cycle / 2 ? Math.min(0, votes) : votes;

    double rate = 1 / Math.min((double) ++measured, Math.max(100, cycle));
    // A step of fixed size follows the median, which does not care how far off the cycle is.
    boolean young = measured <= cycle || usualDeparture == 0;
    double size = Math.abs(departure);
    usualDeparture +=
        rate
            * (young
                ? size - usualDeparture
                : Math.signum(1.2 * size - usualDeparture) * usualDeparture / 2);
    if (near && Math.abs(before) <= NEAR * usualDeparture) {
      products += rate * (departure * before - products);
      squares += rate * (before * before - squares);
    }
  }

  private static double quorum(double cycle) {
    return Math.max(LEAST_QUORUM, QUORUM * cycle);
  }

  boolean isUnderWay(Seasons seasons) {
    return votes >= quorum(seasons.longest());
  }

  /** The change at each step ahead: to the usual cycle, as quickly as departures from it fade. */
  double[] path(ForecastOrigin origin) {
    double value = origin.history().recent().value(0);
    double persistence = squares > 0 ? Math.max(0, Math.min(1, products / squares)) : 0;
    double[] path = new double[origin.steps()];
    double left = departure;
    for (int h = 0; h < path.length; h++) {
      left *= persistence;
      double change = origin.summaries()[(h + 1) * Seasons.WIDTH + USUAL] + left - value;
      path[h] = Double.isNaN(change) ? 0 : change;
    }
    return path;
  }

  State save() {
    return new State()
        .put("counts", new long[] {measured, quiet})
        .put("values", new double[] {usualDeparture, departure, products, squares, votes});
  }

  static Resumption restore(State state) {
    Resumption resumption = new Resumption();
    long[] counts = state.getLongs("counts");
    resumption.measured = counts[0];
    resumption.quiet = counts[1];
    double[] values = state.getDoubles("values");
    resumption.usualDeparture = values[0];
    resumption.departure = values[1];
    resumption.products = values[2];
    resumption.squares = values[3];
    resumption.votes = values[4];
    return resumption;
  }
}
