/**
 * Users' files, read as streams of snapshots. Start from {@code Recording}, and for tables go on to
 * {@code TableFile}.
 */
@Internal
@NullMarked
package dev.prone.recording;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
