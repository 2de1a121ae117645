/**
 * The automatic forecaster: the prior, its correction and the other members, under one rule for
 * their weights. Start from {@code ChannelForecaster} and {@code Member}.
 */
@Internal
@NullMarked
package dev.prone.forecast.automatic;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
