/** The paper's systems, and their plots. */
@Internal
@NullMarked
package dev.prone.examples;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
