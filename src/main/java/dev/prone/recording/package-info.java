/** Users' files, read as streams of snapshots. */
@Internal
@NullMarked
package dev.prone.recording;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
