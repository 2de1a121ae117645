/**
 * The Kafka Streams topology and its processors. {@code ServiceTopology} wires them, {@code Fleet}
 * learns each input, and {@code Learners} is the step that users add to their own topologies.
 */
@NullMarked
package dev.prone.streams;

import org.jspecify.annotations.NullMarked;
