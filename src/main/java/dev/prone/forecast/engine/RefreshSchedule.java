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

  /** Refreshes the model if that is due. Of an {@code idle} forecaster it only counts as done. */
  void follow(Forecaster forecaster, Settings settings, double step, boolean idle, Events events) {
    long pairs = forecaster.pairs();
    long mature = settings.refreshEvery().orElseGet(forecaster::refreshEvery);
    long young = Math.max(1, pairsAtRefresh / YOUNG_GROWTH);
    if (pairs == 0 || !(soon || pairs - pairsAtRefresh >= Math.min(young, mature))) {
      return;
    }
    modelNumber = events.sequence + 1;
    pairsAtRefresh = pairs;
    soon = false;
    if (idle) {
      forecaster.skipRefresh();
    } else {
      events.refreshed = forecaster.refresh(modelNumber, step);
    }
  }
}
