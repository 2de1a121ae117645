/** The learner on Kafka: topology, stores, topics, replay and the embedded broker. */
@NullMarked
package dev.prone.streams;

import org.jspecify.annotations.NullMarked;
