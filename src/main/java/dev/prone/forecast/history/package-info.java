/** What is remembered of a channel, and the periods in it. Start from {@code History}. */
@Internal
@NullMarked
package dev.prone.forecast.history;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
