package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.List;
import java.util.Map;

/**
 * A refreshed model, and how the stream's forecasts are faring.
 *
 * @param weights the automatic forecaster's members, each with its mean weight; otherwise empty
 * @param periods the cycles that the automatic forecaster found, in steps
 * @param kinds by channel, what it was taken for; empty where kinds do not apply
 */
public record Diagnostics(
    Model model,
    Accuracy accuracy,
    Map<String, Double> weights,
    List<Double> periods,
    Map<String, ChannelKind> kinds) {
  @Internal
  public Diagnostics {}
}
