/** Tells usual values from bad ones and from lasting changes. Start from {@code Screen}. */
@Internal
@NullMarked
package dev.prone.forecast.screen;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
