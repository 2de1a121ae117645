package dev.prone.recording.table;

/** How the numbers of a column are written and how they move. */
final class NumberTrend {
  private double first = Double.NaN;
  private double previous = Double.NaN;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private long steps;
  private long rises;
  private long falls;
  private long stepsOfOne;
  private long points;
  private long commas;
  private char doubtfulMark = Numeral.NO_MARK;
  private boolean fractional;
  private boolean longFractions;
  private boolean pastSixty;

  void see(Numeral numeral, boolean listedAsMissing) {
    if (numeral.doubtful()) {
      doubtfulMark = numeral.mark();
    } else {
      points += numeral.mark() == '.' ? 1 : 0;
      commas += numeral.mark() == ',' ? 1 : 0;
    }
    double value = numeral.value();
    if (listedAsMissing || Double.isInfinite(value)) {
      return;
    }
    if (Double.isNaN(first)) {
      first = value;
    } else {
      steps++;
      rises += value > previous ? 1 : 0;
      falls += value < previous ? 1 : 0;
      stepsOfOne += Math.abs(value - previous) == 1 ? 1 : 0;
    }
    previous = value;
    min = Math.min(min, value);
    max = Math.max(max, value);
    fractional |= value != Math.rint(value);
    longFractions |= Math.abs(value * 1000 - Math.rint(value * 1000)) > 1e-4;
    pastSixty |= value - Math.floor(value) > 0.595;
  }

  long count() {
    return Double.isNaN(first) ? 0 : steps + 1;
  }

  double first() {
    return first;
  }

  double min() {
    return min;
  }

  double max() {
    return max;
  }

  boolean isFractional() {
    return fractional;
  }

  /** Whether some have more than three decimals. */
  boolean hasLongFractions() {
    return longFractions;
  }

  /** Whether some fraction is too large to be minutes, as in 18.75. */
  boolean passesSixtyHundredths() {
    return pastSixty;
  }

  boolean isWithin(double low, double high) {
    return min >= low && max <= high && min <= max;
  }

  boolean isWholeWithin(double low, double high) {
    return !fractional && isWithin(low, high);
  }

  /** Whether no number is written with a decimal mark. */
  boolean isWrittenWhole() {
    return points + commas == 0 && doubtfulMark == Numeral.NO_MARK;
  }

  /** Whether it moves mostly one way, as a clock does that is sometimes set back. */
  boolean isOneWay() {
    return steps == 0 || Math.max(rises, falls) >= Math.max(1, 2 * Math.min(rises, falls));
  }

  /** Whether nearly every step is a rise, or nearly every one a fall. */
  boolean isSteady() {
    return steps > 0 && Math.max(rises, falls) * 10 >= steps * 9;
  }

  /** Whether it goes by ones, but for the odd gap or restart. */
  boolean counts() {
    return isWrittenWhole() && isSteady() && stepsOfOne * 10 >= steps * 9;
  }

  /** Above zero for decimal points, below for commas. Doubtful numbers have no say. */
  long lean() {
    return points - commas;
  }

  /** The mark in numbers such as 1,234, or {@link Numeral#NO_MARK} if there are none. */
  char doubtfulMark() {
    return doubtfulMark;
  }
}
