package dev.prone.forecast;

import java.util.List;
import java.util.Map;

/**
 * A refreshed model, and how the stream's forecasts are faring.
 *
 * @param weights the automatic forecaster's members, each with its mean weight; otherwise empty
 * @param periods the cycles that the automatic forecaster found, in steps
 */
public record Diagnostics(
    Model model, Accuracy accuracy, Map<String, Double> weights, List<Double> periods) {}
