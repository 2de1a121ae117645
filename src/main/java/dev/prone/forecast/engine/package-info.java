/**
 * The way of one reading through the parts of the learner. Start from {@code Intake}, and go on to
 * {@code LoggedEngine} and {@code Engine}.
 */
@Internal
@NullMarked
package dev.prone.forecast.engine;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
