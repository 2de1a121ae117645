/** One stream's learner: pairing, forecasts, intervals and alerts. No I/O. */
@NullMarked
package dev.prone.forecast;

import org.jspecify.annotations.NullMarked;
