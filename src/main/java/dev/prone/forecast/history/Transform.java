package dev.prone.forecast.history;

/**
 * How a history is read, by the kind of its channel.
 *
 * @param radians in one of the history's units, for an angle
 */
public record Transform(Type type, double radians) {
  public static final Transform NONE = new Transform(Type.VALUES, 0);
  public static final Transform RISES = new Transform(Type.RISES, 0);

  /** What is read. */
  public enum Type {
    VALUES,
    /** A counter's. A fall counts as missing. */
    RISES,
    COSINE,
    SINE
  }

  double at(History history, long index) {
    return switch (type) {
      case VALUES -> history.at(index);
      case RISES -> unlessNegative(history.changeAt(index));
      case COSINE -> StrictMath.cos(radians * history.at(index));
      case SINE -> StrictMath.sin(radians * history.at(index));
    };
  }

  private static double unlessNegative(double rise) {
    return rise < 0 ? Double.NaN : rise;
  }
}
