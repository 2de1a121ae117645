/**
 * The automatic forecaster: several members forecast each channel, and their errors set their
 * weights. Start from {@code Members}, {@code Member} and {@code ChannelPanel}.
 */
@Internal
@NullMarked
package dev.prone.forecast.panel;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
