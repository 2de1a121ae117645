package dev.prone.forecast.engine;

import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.Forecaster;

/** When a stream's model is solved anew, and the number of the latest. */
final class RefreshSchedule {
  /** A young model is refreshed whenever its pairs have grown by this part. */
  private static final int YOUNG_GROWTH = 4;

  private long modelNumber;
  private long pairsAtRefresh;
  private boolean soon;

  long modelNumber() {
    return modelNumber;
  }

  void refreshSoon() {
    soon = true;
  }

  /** Whether a refresh is due. If so, it counts as done. */
  boolean takesTurn(Forecaster forecaster, Settings settings, long sequence) {
    long pairs = forecaster.pairs();
    long mature = settings.refreshEvery().orElseGet(forecaster::refreshEvery);
    long young = Math.max(1, pairsAtRefresh / YOUNG_GROWTH);
    if (pairs == 0 || !(soon || pairs - pairsAtRefresh >= Math.min(young, mature))) {
      return false;
    }
    modelNumber = sequence + 1;
    pairsAtRefresh = pairs;
    soon = false;
    return true;
  }
}
