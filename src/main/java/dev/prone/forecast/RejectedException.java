package dev.prone.forecast;

import dev.prone.support.BadInputException;
import java.util.Locale;

/** An input cannot be used. The model is as it was before. */
public final class RejectedException extends BadInputException {
  private static final long serialVersionUID = 1;

  /** Why, in a word that metrics and scripts can count on. */
  public enum Reason {
    NOT_JSON,
    MALFORMED,
    NO_STREAM,
    NO_VALUES,
    WRONG_WIDTH,
    NOT_FINITE,
    BAD_WEIGHT,
    BAD_TIME,
    OVERFLOW,
    DUPLICATE,
    LATE,
    TOO_LARGE,
    /** The stream's settings cannot work with this input. */
    SETTINGS,
    SET_ASIDE;

    /** As published, such as {@code wrong-width}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Reason reason;

  public RejectedException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
