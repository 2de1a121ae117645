package dev.prone.forecast.engine;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Model;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Timing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the input under way has led to so far. */
public final class Events {
  final long sequence;
  public final Extent extent;
  public final List<Alert> alerts = new ArrayList<>(0);
  public Timing timing = Timing.NEW;

  /** As in {@link Outcome#steps}. */
  public int steps;

  /** The rows since the forecast before. Between two steps of a grid there are none. */
  public int rows;

  /** By how many it has lessened the readings that are held. */
  public int released;

  /** Whether it lies in a window of maintenance. */
  public boolean muted;

  public @Nullable Model refreshed;
  public @Nullable Forecast forecast;

  public Events(long sequence, Extent extent) {
    this.sequence = sequence;
    this.extent = extent;
  }
}
