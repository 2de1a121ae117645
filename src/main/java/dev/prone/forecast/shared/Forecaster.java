package dev.prone.forecast.shared;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.time.OlderRow;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.Internal;
import dev.prone.support.State;
import java.util.List;
import java.util.Map;

/**
 * Learns one stream's rows and predicts from the latest. The {@link Learner} has checked the input,
 * and decides when to refresh.
 *
 * <p>A forecaster is deterministic to the bit: one restored from {@link #save} goes on exactly as
 * the saved one would have. Methods that reject an input do so before they change anything.
 */
@Internal
public interface Forecaster {
  void learn(TimedRow row);

  /** Learns a complete pair; the next prediction starts from {@code y}. */
  void learn(double[] x, double[] y, double weight);

  /**
   * The one that forecasts each channel on its own, if that is another. Histories, probes, jumps,
   * periods and the reach are that one's.
   */
  default Forecaster byChannel() {
    return this;
  }

  /** Puts an older row's values in its histories, if it keeps any, and tells if any had room. */
  default boolean fill(OlderRow row) {
    return false;
  }

  /** Unlearns the rows from so many steps back until before so many, if it keeps histories. */
  default void exclude(long from, long until) {}

  /** Learns from the probes whose target is the latest row. */
  default void learn(List<Probe> due) {}

  /** Adds a jump to what is remembered of a channel, for one that knows the kinds of channel. */
  default void shift(int channel, double jump) {}

  /** Makes room for more channels at the end of the row, if it can. */
  default boolean widen(List<String> channels) {
    return false;
  }

  /** Forgets a channel, whose place another takes among these, if it {@link #fill}s histories. */
  default void replace(int channel, List<String> channels) {}

  /** The pairs learned so far. */
  long pairs();

  /** Pairs between refreshes once mature, where the settings do not say. */
  int refreshEvery();

  /** Solves anew and predicts with the result from now on. Needs at least one pair. */
  Model refresh(long number, double step);

  /** The model that a refresh would give now. Changes nothing. */
  Model preview(long number, double step);

  /**
   * Predicts from the latest row or pair; called exactly once after each, and after any refresh.
   *
   * @param plan the coming values of some controls; past its end, a control is held
   */
  Prediction predict(Map<String, double[]> plan);

  /** The same, for one that can use the outputs' kinds, and save time on fewer steps. */
  default Prediction predict(Map<String, double[]> plan, List<ChannelKind> kinds, int steps) {
    return predict(plan);
  }

  /** Whether what it learns next may depend on its refreshes or its predictions. */
  default boolean learnsFromItself() {
    return true;
  }

  /** In place of a refresh whose model is not needed: keeps later models the same to the bit. */
  default void skipRefresh() {}

  /** Tells how long a step of the next prediction is, for a forecaster that integrates. */
  default void pace(double step) {}

  /** Takes settings with the same observables, and keeps what was learned. A refresh follows. */
  void adjust(Settings settings);

  /** For each member of the automatic forecaster, its mean weight. */
  default Map<String, Double> weights() {
    return Map.of();
  }

  /** The cycles found, in steps. */
  default List<Double> periods() {
    return List.of();
  }

  /** Where the channels have been; unknown for a field. */
  default Reach reach() {
    return Reach.UNKNOWN;
  }

  /** An output's value so many steps ago, if it keeps {@link #histories}; NaN if it had none. */
  default double before(int output, long steps) {
    return Double.NaN;
  }

  /** By output; empty if it keeps none. */
  default List<ChannelHistory> histories() {
    return List.of();
  }

  /** The same of the controls, in the order of the settings. */
  default List<ChannelHistory> controlHistories() {
    return List.of();
  }

  State save();
}
