package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.List;

/**
 * A forecaster's path, before it has intervals.
 *
 * @param names the same list from one prediction to the next, unless a channel was added at its end
 * @param observables whether the names are Φ's observables rather than channels
 * @param observed the named values at the origin; NaN where missing
 * @param values by name, then by step ahead; NaN only for a channel with no value yet
 */
@Internal
public record Prediction(
    List<String> names,
    boolean observables,
    double[] observed,
    double[][] values,
    Forecast.Status status) {}
