/**
 * The kinds of channel. Start from {@code StreamKinds}. {@code KindTracker} tells a channel's kind
 * from its values, and {@code KindPaths} makes a forecast what a channel of that kind can do.
 */
@Internal
@NullMarked
package dev.prone.forecast.kind;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
