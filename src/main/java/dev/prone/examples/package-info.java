/**
 * The paper's systems with their plots, and the demo's signals. Start from {@code Example} and
 * {@code DemoSignals}.
 */
@Internal
@NullMarked
package dev.prone.examples;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
