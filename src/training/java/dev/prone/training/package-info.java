/** Generates series and trains the prior on them. It is not shipped. Start from {@code Trainer}. */
@NullMarked
package dev.prone.training;

import org.jspecify.annotations.NullMarked;
