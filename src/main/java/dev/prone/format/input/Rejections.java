package dev.prone.format.input;

import com.fasterxml.jackson.core.JsonPointer;
import dev.prone.forecast.Pair;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.support.Limits;
import org.jspecify.annotations.Nullable;

/** The refusals that every form of input record shares. */
final class Rejections {
  private static final int QUOTED_LENGTH = 60;

  private Rejections() {}

  static RejectedException malformed(String message) {
    return new RejectedException(Reason.MALFORMED, message);
  }

  static RejectedException noValues(@Nullable JsonPointer place) {
    return new RejectedException(
        Reason.NO_VALUES,
        place != null
            ? "The record holds no number or state at %s. If its values are elsewhere, say where in a rule under 'records'."
                .formatted(place)
            : "The record holds no number. Send one such as {\"values\": {\"temp\": 61.2}}.");
  }

  static RejectedException notFinite(String channel, double value) {
    return new RejectedException(
        Reason.NOT_FINITE,
        quote(channel) + " is " + value + ". Send a finite number, or null if it is missing.");
  }

  static RejectedException tooWide() {
    return new RejectedException(
        Reason.TOO_LARGE,
        "The record has more than " + Limits.CHANNELS + " values. Split it into several streams.");
  }

  static double checkWeight(double weight) {
    if (weight > 0 && Double.isFinite(weight)) {
      return weight;
    }
    throw new RejectedException(
        Reason.BAD_WEIGHT, "The weight is " + weight + ". Give a positive weight, or none for 1.");
  }

  static Pair checkPair(Pair pair) {
    for (int c = 0; c < pair.x().length; c++) {
      if (Double.isNaN(pair.x()[c]) || Double.isNaN(pair.y()[c])) {
        throw new RejectedException(
            Reason.NOT_FINITE,
            "The pair lacks a value of %s. Give every channel a number in both x and y."
                .formatted(quote(pair.channels().get(c))));
      }
    }
    return pair;
  }

  static String checkName(String name) {
    if (name.length() <= Limits.NAME_LENGTH) {
      return name;
    }
    throw new RejectedException(
        Reason.TOO_LARGE,
        "The name %s is too long. Keep it within %s characters."
            .formatted(quote(name), Limits.NAME_LENGTH));
  }

  static String quote(String text) {
    String start = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "…" : text;
    return "'" + start.replaceAll("\\p{Cntrl}", "?") + "'";
  }

  static RejectedException twice(String channel) {
    return malformed("The channel " + quote(channel) + " comes twice. Name each channel once.");
  }
}
