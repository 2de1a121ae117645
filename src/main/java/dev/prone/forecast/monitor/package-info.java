/**
 * Holds forecasts against what then happens, for accuracy, intervals and alerts. Start from {@code
 * Monitor} and {@code ChannelMonitor}.
 */
@Internal
@NullMarked
package dev.prone.forecast.monitor;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
