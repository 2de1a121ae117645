/**
 * Scoring a recording, and its reports. {@code Backtest} runs a learner over one stream, and {@code
 * Scorer} keeps the score.
 */
@Internal
@NullMarked
package dev.prone.backtest;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
