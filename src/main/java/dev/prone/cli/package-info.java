/**
 * The commands: each parses, calls and prints. {@code Main} lists them, and {@code BacktestCommand}
 * is a typical one.
 */
@Internal
@NullMarked
package dev.prone.cli;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
