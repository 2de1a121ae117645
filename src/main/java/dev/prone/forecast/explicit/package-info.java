/**
 * The paper's regression with the user's dictionaries. {@code ExplicitForecaster} learns, and
 * {@code LearnedMap} forecasts by relifting.
 */
@Internal
@NullMarked
package dev.prone.forecast.explicit;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
