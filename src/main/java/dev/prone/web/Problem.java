package dev.prone.web;

import org.jspecify.annotations.Nullable;

/** Why a request cannot be answered, and what to do about it. */
final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_QUOTED = 200;

  /** As it is sent. */
  record Body(int status, String cause, String cure) {}

  private final transient Body body;

  Problem(int status, String cause, String cure) {
    super(cause, null, false, false);
    body = new Body(status, cause, cure);
  }

  static Problem catchingUp() {
    return new Problem(
        503, "This instance is still reading the topics from Kafka.", "Try again in a moment.");
  }

  static Problem unknownStream(String stream) {
    return new Problem(
        404,
        "There is no stream " + quoted(stream) + ".",
        "/api/streams lists them. A stream appears about a second after its first reading.");
  }

  static Problem unknownChannel(String channel, String cure) {
    return new Problem(400, "The stream has no channel " + quoted(channel) + ".", cure);
  }

  static String quoted(@Nullable String text) {
    String shown = String.valueOf(text);
    return "'" + (shown.length() > MAX_QUOTED ? shown.substring(0, MAX_QUOTED) + "…" : shown) + "'";
  }

  Body body() {
    return body;
  }
}
