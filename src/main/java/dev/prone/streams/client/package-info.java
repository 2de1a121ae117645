/**
 * The topics from outside the topology. {@code Cluster} makes clients, {@code Sender} writes
 * inputs, and {@code Published} reads results.
 */
@Internal
@NullMarked
package dev.prone.streams.client;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
