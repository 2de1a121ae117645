/**
 * The fixed dictionary of simple forecasts, and the trained network that weighs them. Start from
 * {@code Lifting} and {@code Prior}.
 */
@Internal
@NullMarked
package dev.prone.forecast.prior;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
