package dev.prone.forecast.panel;

import static dev.prone.forecast.panel.CycleProfile.LAST;
import static dev.prone.forecast.panel.CycleProfile.MEDIUM;
import static dev.prone.forecast.panel.CycleProfile.QUICK;
import static dev.prone.forecast.panel.CycleProfile.SLOW;
import static dev.prone.forecast.panel.CycleProfile.USUAL;
import static dev.prone.forecast.panel.Seasons.LONG;

import dev.prone.support.State;
import java.util.Arrays;

/**
 * The Ψ of the {@link SeasonalMember}. Each observable is a difference from the present value, and
 * is 0 where it is not known. The first ones depend on the target, and the rest only on the origin.
 */
final class SeasonalObservables {
  /** The summaries of the seasons that are read at the target's phase. */
  private static final int[] AT_TARGET = {
    QUICK, SLOW, LONG + QUICK, LONG + SLOW, LAST, MEDIUM, USUAL, LONG + MEDIUM, LONG + USUAL
  };

  /** The first so many of them are read at the origin too, to tell how far off they are now. */
  private static final int AT_ORIGIN = 4;

  /** How far off these are is also averaged, at each of the rates. */
  private static final int[] AVERAGED = {SLOW, LONG + SLOW};

  private static final double[] RATES = {0.2, 0.03, 0.005};
  private static final int LAGS = 2;

  /** After the summaries comes the part of the cycle's swing that has lately been in excess. */
  static final int OF_TARGET = AT_TARGET.length + 1;

  private static final int DEPARTURES = AVERAGED.length * RATES.length;
  static final int SIZE = OF_TARGET + AT_ORIGIN + DEPARTURES + RecentValues.RATES.length + LAGS;

  static final String SHAPE = Arrays.toString(AT_TARGET) + ", " + SIZE + " in all";

  /** The first guess believes the seasons this much. */
  private static final double TRUST = 0.7;

  /** It expects half of their present error to be gone after so many steps. */
  private static final double RECOVERY = 12;

  /** Holds the excess swing near 0 where the cycle is small beside the departures from it. */
  private static final double RESTRAINT = 0.3;

  private static final double CENTRE_RATE = 0.002;

  private double[] departures = new double[DEPARTURES];
  private long seasonal;

  /** The short cycle swings about this. */
  private double centre;

  // The moments of a regression of the departure on the swing.
  private double swingProducts;
  private double swingSquares;

  /** K before anything is learned: the seasons' mean, moved towards where the channel is now. */
  static double[] guess(Band band) {
    double[] k = new double[SIZE];
    Arrays.fill(k, 0, AT_ORIGIN, TRUST / AT_ORIGIN);
    double lasting = RECOVERY / (RECOVERY + band.middle());
    Arrays.fill(k, OF_TARGET, OF_TARGET + AT_ORIGIN, -lasting * TRUST / AT_ORIGIN);
    return k;
  }

  private static double known(double difference) {
    return Double.isNaN(difference) ? 0 : difference;
  }

  /** Moves on to the history's newest value. */
  void advance(ChannelHistory history) {
    Seasons seasons = history.seasons();
    double value = history.recent().value(0);
    double expected = seasons.present(SLOW);
    if (Double.isNaN(expected)) {
      centre = seasonal == 0 ? value : centre;
      return;
    }
    double young = 1.0 / ++seasonal;
    for (int s = 0, at = 0; s < AVERAGED.length; s++) {
      double departure = seasons.present(AVERAGED[s]) - value;
      for (double rate : RATES) {
        departures[at] += (rate > young ? rate : young) * (departure - departures[at]);
        at++;
      }
    }
    centre += Math.max(CENTRE_RATE, young) * (expected - centre);
    double swing = expected - centre;
    double excess = value - expected + departures[1];
    swingProducts += RATES[1] * (swing * excess - swingProducts);
    swingSquares += RATES[1] * (swing * swing + RESTRAINT * excess * excess - swingSquares);
  }

  /** Fills in the observables that depend only on the origin. */
  void liftOrigin(ChannelHistory history, double[] psi) {
    RecentValues recent = history.recent();
    double value = recent.value(0);
    int next = OF_TARGET;
    for (int s = 0; s < AT_ORIGIN; s++) {
      psi[next++] = known(history.seasons().present(AT_TARGET[s]) - value);
    }
    for (double departure : departures) {
      psi[next++] = departure;
    }
    for (int i = 0; i < RecentValues.RATES.length; i++) {
      psi[next++] = recent.average(i) - value;
    }
    for (int lag = 1; lag <= LAGS; lag++) {
      psi[next++] = recent.value(lag) - value;
    }
  }

  /** Fills in the others, from the target's summaries, which begin at this offset. */
  void liftTarget(double value, double[] summaries, int offset, double[] psi) {
    for (int s = 0; s < AT_TARGET.length; s++) {
      psi[s] = known(summaries[offset + AT_TARGET[s]] - value);
    }
    psi[AT_TARGET.length] =
        swingSquares > 0
            ? known((summaries[offset + SLOW] - centre) * (swingProducts / swingSquares))
            : 0;
  }

  State save() {
    return new State()
        .put("departures", departures)
        .put("seasonal", seasonal)
        .put("swing", new double[] {centre, swingProducts, swingSquares});
  }

  static SeasonalObservables restore(State state) {
    SeasonalObservables observables = new SeasonalObservables();
    observables.departures = state.getDoubles("departures");
    observables.seasonal = state.getLong("seasonal");
    double[] swing = state.getDoubles("swing");
    observables.centre = swing[0];
    observables.swingProducts = swing[1];
    observables.swingSquares = swing[2];
    return observables;
  }
}
