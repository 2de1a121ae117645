package dev.prone.bridge;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.support.BadInputException;

/** Why a bridge does not take what it was sent, and what the sender can do about it. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Each with the HTTP status that says so. */
  public enum Kind {
    BAD_INPUT(400),
    CONFLICT(409),
    TOO_LARGE(413),

    TOO_FAST(429),
    UNAVAILABLE(503);

    private final int status;

    Kind(int status) {
      this.status = status;
    }

    public int status() {
      return status;
    }
  }

  private final Kind kind;
  private final String why;
  private final String cure;
  private final long retryAfterSeconds;

  public RefusedException(Kind kind, String why, String cure) {
    this(kind, why, cure, 0);
  }

  RefusedException(Kind kind, String why, String cure, long retryAfterSeconds) {
    super(why + " " + cure, null, false, false);
    this.kind = kind;
    this.why = why;
    this.cure = cure;
    this.retryAfterSeconds = retryAfterSeconds;
  }

  public static RefusedException badInput(String why, String cure) {
    return new RefusedException(Kind.BAD_INPUT, why, cure);
  }

  public static RefusedException tooLarge(String why, String cure) {
    return new RefusedException(Kind.TOO_LARGE, why, cure);
  }

  /** For an outage, after which the same may be sent again. */
  public static RefusedException unavailable(String why, String cure) {
    return new RefusedException(Kind.UNAVAILABLE, why, cure);
  }

  /** From a reader's complaint, whose last sentence is the cure. */
  public static RefusedException of(BadInputException problem) {
    String message = String.valueOf(problem.getMessage());
    int cut = message.lastIndexOf(". ") + 1;
    boolean large =
        problem instanceof RejectedException rejected && rejected.reason() == Reason.TOO_LARGE;
    return new RefusedException(
        large ? Kind.TOO_LARGE : Kind.BAD_INPUT,
        cut == 0 ? message : message.substring(0, cut),
        cut == 0 ? "Correct it, and send it again." : message.substring(cut + 1));
  }

  public Kind kind() {
    return kind;
  }

  public String why() {
    return why;
  }

  public String cure() {
    return cure;
  }

  public long retryAfterSeconds() {
    return retryAfterSeconds;
  }
}
