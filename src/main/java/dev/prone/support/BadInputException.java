package dev.prone.support;

/** Something that the user gave cannot be used. The message names the cause and the cure. */
public class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  @Internal
  public BadInputException(String message) {
    super(message);
  }

  @Internal
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
