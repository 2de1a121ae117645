/**
 * From readings to even steps. {@code Timeline} places each reading in time, and {@code Channels}
 * puts its values in order.
 */
@Internal
@NullMarked
package dev.prone.forecast.time;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
