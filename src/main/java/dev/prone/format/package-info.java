/**
 * Records, configuration and state, to and from bytes. Start from {@code SnapshotFormat}, {@code
 * Configuration} and {@code StoredState}.
 */
@NullMarked
package dev.prone.format;

import org.jspecify.annotations.NullMarked;
