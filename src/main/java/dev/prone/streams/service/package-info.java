/**
 * Starting and stopping: {@code Service} keeps Kafka Streams running, on a cluster or on the {@code
 * EmbeddedBroker}.
 */
@Internal
@NullMarked
package dev.prone.streams.service;

import dev.prone.support.Internal;
import org.jspecify.annotations.NullMarked;
