package dev.prone.training;

import java.util.Arrays;

/** Patterns that repeat, each of about unit size. */
record Cycles(Draws draws, Frame frame) {
  private static final int MOST_PHASES = 1500;

  /** One shape, over and over. */
  double[] repeated(double period) {
    double[] shape = shape((int) Math.max(2, Math.min(MOST_PHASES, Math.rint(period))));
    double start = draws.below(shape.length) + 0.5;
    double[] values = new double[frame.length()];
    Arrays.setAll(values, t -> shape[(int) (start + t * shape.length / period) % shape.length]);
    return values;
  }

  private double[] shape(int phases) {
    double[] shape = new double[phases];
    switch (draws.weighted(5, 3, 1.2, 1.5, phases < 60 ? 1.3 : 0.2)) {
      case 0 -> addHarmonics(shape);
      case 1 -> addPeaks(shape);
      case 2 -> {
        double threshold = draws.uniform(-0.4, 0.5);
        double power = draws.uniform(0.5, 2);
        Arrays.setAll(
            shape,
            i -> Math.pow(Math.max(0, Math.cos(2 * Math.PI * i / phases) - threshold), power));
      }
      case 3 -> addShifts(shape);
      default -> Arrays.setAll(shape, i -> draws.normal());
    }
    return Noise.standardised(shape);
  }

  private void addHarmonics(double[] shape) {
    double fall = draws.uniform(0.7, 2.6);
    int harmonics = (int) Math.min(shape.length / 2.0, draws.magnitude(1.5, 20));
    for (int k = 1; k <= harmonics; k++) {
      double size = (k == 1 ? 1 : draws.normal()) * Math.pow(k, -fall);
      double phase = draws.uniform(0, 2 * Math.PI);
      for (int i = 0; i < shape.length; i++) {
        shape[i] += size * Math.cos(phase + 2 * Math.PI * k * i / shape.length);
      }
    }
  }

  /** Such as rush hours on a broad day. */
  private void addPeaks(double[] shape) {
    for (int peaks = 1 + draws.below(4); peaks > 0; peaks--) {
      double middle = draws.uniform(0.25, 0.8);
      double width = Math.max(0.5 / shape.length, draws.magnitude(0.02, 0.22));
      double height = draws.uniform(0.3, 1);
      for (int i = 0; i < shape.length; i++) {
        double distance = Math.IEEEremainder((double) i / shape.length - middle, 1) / width;
        shape[i] += height * Math.exp(-distance * distance / 2);
      }
    }
  }

  /** Such as opening hours, or scheduled jobs. */
  private void addShifts(double[] shape) {
    for (int shifts = 1 + draws.below(3); shifts > 0; shifts--) {
      int start = draws.below(shape.length);
      double height = draws.uniform(0.3, 1);
      for (int i = (int) draws.magnitude(1, 1 + 0.6 * shape.length); i > 0; i--) {
        shape[(start + i) % shape.length] += height;
      }
    }
  }

  /** A short pulse in each period, which may now and then stay away. */
  double[] pulses(double period) {
    double start = draws.uniform(0, period);
    double width = draws.magnitude(1, 1.01 + period / 20);
    double missed = draws.chance(0.3) ? draws.magnitude(0.02, 0.3) : 0;
    double[] values = new double[frame.length()];
    for (double from = start; from < values.length; from += period) {
      int to = (int) Math.min(values.length, from + width);
      Arrays.fill(values, (int) from, to, draws.chance(missed) ? 0 : 3);
    }
    return values;
  }

  /** A cycle whose shape and size change slowly. */
  double[] evolving(double period) {
    Noise noise = new Noise(draws, frame.length());
    double[] values = repeated(period);
    for (int others = draws.weighted(4, 4, 2); others > 0; others--) {
      double[] other = repeated(period);
      double[] share = noise.wandering(period * draws.magnitude(1, 80));
      double size = draws.magnitude(0.04, 0.6);
      Arrays.setAll(values, t -> values[t] + size * share[t] * other[t]);
    }
    if (draws.chance(0.55)) {
      double floor = draws.chance(0.6) ? Arrays.stream(values).min().orElse(0) : 0;
      double[] gain = noise.wandering(period * draws.magnitude(0.15, 30));
      double size = draws.magnitude(0.02, 0.5);
      Arrays.setAll(values, t -> floor + (values[t] - floor) * Math.exp(size * gain[t]));
    }
    return values;
  }

  /** Days with weekends, holidays and breaks, in which the pattern is weaker or another. */
  double[] workingWeeks() {
    double day = frame.day();
    double[] work = frame.isWithinDays() ? evolving(day) : new double[frame.length()];
    double[] rest = frame.isWithinDays() ? repeated(day) : work.clone();
    double floor = frame.isWithinDays() ? Arrays.stream(work).min().orElse(0) : -2;
    double kept = draws.uniform(0, 0.95);
    double own = draws.magnitude(0.02, 0.6);
    double variety = draws.magnitude(0.01, 0.2);
    double[] gains = new double[7];
    Arrays.setAll(gains, weekday -> 1 + variety * draws.normal());
    boolean[] off = daysOff((int) (frame.length() / day) + 9);
    double start = draws.uniform(0, 7);
    for (int t = 0; t < work.length; t++) {
      int date = (int) (start + t / day);
      double height = work[t] - floor;
      work[t] =
          floor + gains[date % 7] * (off[date] ? kept * height + own * (rest[t] + 1) : height);
    }
    return work;
  }

  private boolean[] daysOff(int days) {
    int weekend = draws.chance(0.8) ? 2 : 1;
    double holidays = draws.chance(0.6) ? 0.025 : 0;
    boolean[] fixed = new boolean[366];
    for (int date = 0; date < fixed.length; date++) {
      fixed[date] = draws.chance(holidays * 0.6);
    }
    int breakFrom = draws.chance(0.3) ? draws.below(days) : days;
    int breakTo = breakFrom + (int) draws.magnitude(3, 22);
    boolean[] off = new boolean[days];
    for (int date = 0; date < days; date++) {
      off[date] =
          date % 7 < weekend
              || fixed[(int) (date % 365.2425)]
              || draws.chance(holidays * 0.4)
              || (date >= breakFrom && date < breakTo);
    }
    return off;
  }

  /** The calendar's shortest cycle, and the working week if the steps can show it. */
  double[] calendar(double weekly) {
    if (frame.day() >= 1 && draws.chance(weekly)) {
      return frame.isWithinDays() || draws.chance(0.6) ? workingWeeks() : evolving(7);
    }
    return frame.isWithinDays() || (frame.day() < 1 && frame.year() > 2)
        ? evolving(frame.cycle())
        : new double[frame.length()];
  }

  /** The year, where it is not the shortest cycle. */
  double[] year() {
    if (frame.day() == 1 && draws.chance(0.5)) {
      return evolving(frame.year());
    }
    double phase = draws.uniform(0, 2 * Math.PI);
    double[] values = new double[frame.length()];
    if (frame.day() >= 1) {
      Arrays.setAll(values, t -> 1.4 * Math.cos(phase + 2 * Math.PI * t / frame.year()));
    }
    return values;
  }

  /** A period that owes nothing to the day: that of a scheduled job, or any. */
  double otherPeriod() {
    double[] minutes = {1, 5, 10, 15, 30, 60, 60, 60, 120, 240, 360};
    double scheduled = frame.day() * minutes[draws.below(minutes.length)] / 1440;
    if (scheduled >= 2 && scheduled == Math.rint(scheduled) && draws.chance(0.7)) {
      return scheduled;
    }
    double any = draws.magnitude(3, Math.max(6, Math.min(600, frame.length() / 5.0)));
    return draws.chance(0.5) ? Math.rint(any) : any;
  }

  /** Fills and empties, or heats and cools, at a pace that varies. */
  double[] relaxation() {
    double period = draws.magnitude(6, Math.max(12, frame.length() / 8.0));
    double[] pace = new Noise(draws, frame.length()).wandering(period * draws.magnitude(0.1, 10));
    double jitter = draws.magnitude(0.005, 0.4);
    double duty = draws.chance(0.4) ? 0.999 : draws.uniform(0.1, 0.9);
    boolean switched = duty < 0.99 && draws.chance(0.6);
    double[] values = new double[frame.length()];
    double phase = draws.uniform(0, 1);
    for (int t = 0; t < values.length; t++) {
      phase = (phase + Math.exp(jitter * pace[t]) / period) % 1;
      double ramp = phase < duty ? phase / duty : (1 - phase) / (1 - duty);
      values[t] = switched ? (phase < duty ? 2 : 0) : 3.5 * ramp;
    }
    return values;
  }
}
