/**
 * Finds a stream's order and cycles, by regressing its coming steps on its recent past. No forecast
 * depends on it. Start from {@code OrderTracker}, {@code PastFutureFit} and {@code Cycles}.
 */
@Internal
@NullMarked
package dev.prone.forecast.order;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
