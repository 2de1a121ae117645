package dev.prone.forecast;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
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
    @Internal
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Reason reason;
  private final boolean traced;

  @Internal
  public RejectedException(Reason reason, String message) {
    this(reason, message, false);
  }

  @Internal
  public RejectedException(Reason reason, String message, boolean traced) {
    super(message);
    this.reason = reason;
    this.traced = traced;
  }

  /** Whether the learner kept what the input showed of its clock, so that a journal must too. */
  @Internal
  public boolean isTraced() {
    return traced;
  }

  public Reason reason() {
    return reason;
  }
}
