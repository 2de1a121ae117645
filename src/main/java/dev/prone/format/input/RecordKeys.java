package dev.prone.format.input;

import org.jspecify.annotations.Nullable;

/**
 * What the user says of JSON records.
 *
 * @param timeKey holds the time, in place of the usual keys
 * @param streamKey names the stream, in place of {@code stream}
 */
record RecordKeys(RecordRules rules, @Nullable String timeKey, @Nullable String streamKey) {
  /** Whether it is the user's key for the time, or else one of the two commonest. */
  boolean isTime(String key) {
    return timeKey == null ? key.equals("time") || key.equals("timestamp") : key.equals(timeKey);
  }

  String stream() {
    return streamKey == null ? "stream" : streamKey;
  }
}
