package dev.prone.forecast.effect;

import dev.prone.forecast.history.Calendar;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Series;
import dev.prone.forecast.shared.Ablation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The part f of a channel y = f(inputs) + remainder, where the inputs are known of coming steps
 * too. Only the remainder then needs a forecast. f is a sum with a regression for each input, which
 * learns what the others leave (backfitting), so its cost is linear in the inputs.
 */
public final class Effect {
  /** In steps. The history holds no longer cycle exactly and with rows to spare. */
  static final int LONGEST_LAG = 1500;

  private static final int WINDOW = History.EXACT - 4;
  private static final int FIRST_FIT = 12;
  private static final int FIT_EVERY = 128;

  /** In steps or in days, whichever is longer, so that a summer is remembered in the next. */
  private static final double HALF_LIFE = 4000;

  private static final double HALF_LIFE_DAYS = 170;

  /** In rows. */
  private static final double NOISE_SPAN = 1000;

  /** In the rows' errors: a change of f after which the remainder is another series. */
  private static final double MATERIAL = 0.25;

  /**
   * What is known of a channel's steps, besides their dates.
   *
   * @param halfLife in steps; NaN for the usual one
   */
  public record Known(List<Control> controls, Holidays holidays, double halfLife) {}

  private Map<String, InputFit> fits = new LinkedHashMap<>();

  /** f at each step of the channel's history. Null while no input counts. */
  private @Nullable History values;

  /** What is added to the inputs' sum, so that a new fit leaves the remainder's level as it was. */
  private double offset;

  /** The mean size of what the regressions leave of their rows. */
  private double noise;

  private long fittedAt;
  private long restartedAt;
  private boolean revised;

  public @Nullable History values() {
    return values;
  }

  /** Has it learn again from a history in which earlier steps have changed. */
  public void revise() {
    revised = true;
  }

  /** Catches up with a series, and tells whether its earlier remainders have much changed. */
  public boolean follow(Series series, Known known) {
    long now = series.now();
    if (values != null && (revised || now - values.count() >= WINDOW)) {
      values = null;
      revised = true;
    } else if (values != null && values.count() <= now) {
      for (double value : over(series, known, (int) (values.count() - now), 0)) {
        values.add(value, true);
      }
    }
    boolean due = revised || now - fittedAt >= Math.min(FIT_EVERY, 1 + fittedAt / 8);
    return due && now >= FIRST_FIT && fit(series, known);
  }

  /** f at the present step and at so many ahead. */
  public double[] ahead(Series series, Known known, int steps) {
    return over(series, known, 0, steps);
  }

  private List<Input> inputs(Series series, Known known) {
    Calendar calendar = series.calendar();
    List<Input> inputs = new ArrayList<>();
    // Longer steps have no dates of their own.
    if (calendar.day() > 0.9) {
      if (!known.holidays().isEmpty()) {
        inputs.add(new HolidayInput(known.holidays(), series.less(values)));
      }
      // Less than a day cannot tell one date from another.
      if (series.now() >= calendar.day() && Ablation.MONTH_DAYS.isOn()) {
        inputs.add(new MonthDayInput(true, calendar));
        inputs.add(new MonthDayInput(false, calendar));
      }
    }
    if (Ablation.CONTROL_EFFECTS.isOn()) {
      known.controls().forEach(control -> inputs.add(new ControlInput(control, calendar)));
    }
    return inputs;
  }

  private double[] over(Series series, Known known, int from, int to) {
    double[] sums = new double[to - from + 1];
    Arrays.fill(sums, offset);
    for (Input input : inputs(series, known)) {
      InputFit fit = fits.get(input.name());
      if (fit != null && fit.counts() && fit.size() == input.size()) {
        Input.Lifter lifter = input.over(from, to, fit.knots());
        float[] row = new float[input.size()];
        for (int ahead = from; ahead <= to; ahead++) {
          Arrays.fill(row, 0);
          lifter.add(ahead, 1, row);
          sums[ahead - from] += fit.of(row);
        }
      }
    }
    return sums;
  }

  private boolean fit(Series series, Known known) {
    long now = series.now();
    List<Input> inputs = inputs(series, known);
    List<Boolean> counted = fits.values().stream().map(InputFit::counts).toList();
    fits.keySet().retainAll(inputs.stream().map(Input::name).toList());
    // While the history holds every step, early rows are learned again with what is now known.
    boolean young = now <= WINDOW && (revised || now >= 2 * restartedAt);
    List<Input> restarted = new ArrayList<>();
    for (Input input : inputs) {
      InputFit fit = fits.get(input.name());
      boolean isNew = fit == null || fit.size() != input.size();
      if (isNew) {
        fits.put(input.name(), new InputFit(input));
      }
      if (isNew || young || (fit != null && fit.isOutgrownBy(input))) {
        restarted.add(input);
      }
    }
    learn(Changes.of(series), inputs, restarted, known);
    fittedAt = now;
    restartedAt = young ? now : restartedAt;
    boolean upset =
        !restarted.isEmpty()
            || !counted.equals(fits.values().stream().map(InputFit::counts).toList());
    revised = false;
    return rewrite(series, known) > MATERIAL * noise && upset;
  }

  private void learn(Changes changes, List<Input> inputs, List<Input> restarted, Known known) {
    Series series = changes.series();
    int all = (int) Math.min(series.now(), WINDOW - (long) changes.lag());
    int fresh = (int) Math.max(0, Math.min(all, series.now() - fittedAt));
    double[] left = changes.targets(restarted.isEmpty() ? fresh : all);
    for (Input input : inputs) {
      InputFit fit = fitOf(input);
      if (fit.counts()) {
        add(-1, fit, changes.rows(input, fit.knots(), left.length), left);
      }
    }
    for (int i = left.length - fresh; i < left.length; i++) {
      double span = span(series.now() - left.length + i);
      noise += Double.isNaN(left[i]) ? 0 : (Math.abs(left[i]) - noise) / span;
    }
    double usual = Math.max(HALF_LIFE, HALF_LIFE_DAYS * series.calendar().day());
    double halfLife = Double.isNaN(known.halfLife()) ? usual : known.halfLife();
    for (Input input : inputs) {
      refit(input, changes, left, left.length - fresh, restarted.contains(input), halfLife);
    }
  }

  /**
   * Scores an input's regression on the rows that are new to it, and then teaches it those.
   *
   * @param left what all that count leave of the rows' targets, which this keeps up to date
   * @param restart whether it forgets what it has learned, and learns all the rows
   */
  private void refit(
      Input input, Changes changes, double[] left, int firstNew, boolean restart, double halfLife) {
    InputFit fit = fitOf(input);
    float[] @Nullable [] rows = changes.rows(input, fit.knots(), left.length);
    add(fit.counts() ? 1 : 0, fit, rows, left);
    double[] errors = left.clone();
    add(-1, fit, rows, errors);
    for (int i = firstNew; i < rows.length; i++) {
      if (rows[i] != null && !Double.isNaN(left[i])) {
        fit.score(Math.abs(left[i]) - Math.abs(errors[i]), changes.stretch());
      }
    }
    if (restart) {
      fit.restart(input);
      rows = changes.rows(input, fit.knots(), left.length);
    }
    for (int i = restart ? 0 : firstNew; i < rows.length; i++) {
      float[] row = rows[i];
      if (row != null && !Double.isNaN(left[i])) {
        double size = Math.abs(errors[i]);
        // Huber's weights.
        fit.add(input, row, left[i], size > noise ? noise / size : 1);
      }
    }
    fit.solve(input, noise, halfLife);
    add(fit.counts() ? -1 : 0, fit, rows, left);
  }

  /** Over how many rows a mean size is taken, after so many. Those of a young fit soon go stale. */
  static double span(long rows) {
    return Math.min(NOISE_SPAN, 1 + rows / 4.0);
  }

  private InputFit fitOf(Input input) {
    return Objects.requireNonNull(fits.get(input.name()));
  }

  private static void add(int times, InputFit fit, float[] @Nullable [] rows, double[] sums) {
    for (int i = 0; times != 0 && i < rows.length; i++) {
      sums[i] += times * fit.of(rows[i]);
    }
  }

  /** Works f out anew for the steps that are kept exactly, and returns its mean change there. */
  private double rewrite(Series series, Known known) {
    History before = values;
    if (fits.values().stream().noneMatch(InputFit::counts)) {
      values = null;
      offset = 0;
      return before == null ? 0 : Double.POSITIVE_INFINITY;
    }
    int steps = (int) Math.min(series.now(), WINDOW - 1);
    long first = series.now() - steps;
    double[] fresh = over(series, known, -steps, 0);
    double[] changes = new double[fresh.length];
    Arrays.setAll(changes, i -> fresh[i] - (before == null ? 0 : before.at(first + i)));
    double shift = Arrays.stream(changes).average().orElseThrow();
    offset -= shift;
    History written = before == null ? new History() : before;
    written.skip(series.now() + 1 - written.count());
    for (int i = 0; i < fresh.length; i++) {
      written.set(first + i, fresh[i] - shift);
    }
    values = written;
    return Arrays.stream(changes).map(change -> Math.abs(change - shift)).sum() / changes.length;
  }
}
