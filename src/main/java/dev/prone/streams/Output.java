package dev.prone.streams;

import org.jspecify.annotations.Nullable;

/**
 * One record that the learners put out, and the topic that it is meant for.
 *
 * @param value JSON, but for rejected inputs and model parts; null for a tombstone
 */
public record Output(Topic topic, byte @Nullable [] value) {}
