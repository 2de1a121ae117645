/**
 * How learners are kept. {@code DurableLearner} writes checkpoints and a {@code Journal} to the
 * {@code ChunkedStore}, and the recently used stay in a cache.
 */
@Internal
@NullMarked
package dev.prone.streams.store;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
