/** Files whose readings need no guessing: input records and NumPy arrays. */
@Internal
@NullMarked
package dev.prone.recording.records;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
