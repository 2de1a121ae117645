package dev.prone.format;

import dev.prone.forecast.Snapshot;
import dev.prone.support.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot as read from a record or a file.
 *
 * @param stream the stream that the record or file itself names, if it does
 */
@Internal
public record Input(@Nullable String stream, Snapshot snapshot) {}
