/**
 * Chooses, by the rank of a stream's data, between the field model and a forecaster for each
 * channel. Start from {@code RankSwitch} and {@code RankEvidence}.
 */
@Internal
@NullMarked
package dev.prone.forecast.field;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
