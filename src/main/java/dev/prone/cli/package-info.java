/** The commands: each parses, calls and prints. */
@Internal
@NullMarked
package dev.prone.cli;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
