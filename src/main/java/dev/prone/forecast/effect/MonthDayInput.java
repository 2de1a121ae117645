package dev.prone.forecast.effect;

import dev.prone.forecast.effect.Control.Range;
import dev.prone.forecast.history.Calendar;
import dev.prone.regression.NormalEquations.Penalty;
import java.time.LocalDate;

/** The first or the last day of each month, when bills are run and books are closed. */
record MonthDayInput(boolean first, Calendar calendar) implements Input {
  /** In days of rows. */
  private static final double RIDGE = 0.05;

  @Override
  public String name() {
    return first ? "first of the month" : "last of the month";
  }

  @Override
  public int size() {
    return Harmonics.count(calendar);
  }

  @Override
  public Lifter over(int from, int to, Range knots) {
    // A change of the clock can take a step into the day before or after.
    long earliest = calendar.dateAt(from) - 1;
    boolean[] marked = new boolean[(int) (calendar.dateAt(to) + 2 - earliest)];
    for (int day = 0; day < marked.length; day++) {
      marked[day] = LocalDate.ofEpochDay(earliest + day + (first ? 0 : 1)).getDayOfMonth() == 1;
    }
    return (ahead, times, row) -> {
      if (marked[(int) (calendar.dateAt(ahead) - earliest)]) {
        float[] harmonics = Harmonics.at(calendar, ahead);
        for (int i = 0; i < harmonics.length; i++) {
          row[i] += times * harmonics[i];
        }
      }
      return true;
    };
  }

  @Override
  public Penalty penalty(double noise, double signal) {
    return (i, j) -> i == j ? RIDGE * calendar.day() : 0;
  }
}
