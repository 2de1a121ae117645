/** Dates and clocks as they are written, and the times that they mean. */
@Internal
@NullMarked
package dev.prone.recording.time;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
