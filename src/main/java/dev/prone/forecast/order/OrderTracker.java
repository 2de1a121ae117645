package dev.prone.forecast.order;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Cycle;
import dev.prone.forecast.Patterns;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream's {@link Patterns}. Slow cycles show only in a long stretch of steps, and a
 * change shows soonest in a short one, so it fits both and reports the one that shows more. When a
 * cycle ends, the steps that held it are forgotten.
 *
 * <p>It keeps steps and not moments: they are smaller than a factor for each stretch, and can be
 * forgotten at once.
 */
public final class OrderTracker {
  private static final String SHAPE = PackedSeries.CAPACITY + " in chunks of " + PackedSeries.CHUNK;

  private static final int SHORT_STEPS = 256;
  private static final int SHORT_EVERY = 192;
  private static final int SHORT_ROWS = 448;
  private static final int MAX_GAP = 256;
  private static final int LONG_EVERY = 2048;
  private static final int LONG_ROWS = 1024;
  private static final int NEAR_ROWS = 1536;

  /** A young stretch is fitted again whenever it has grown by this factor. */
  private static final double GROWTH = 1.5;

  /** A stretch is this many times as long as the past, and the future, of each of its rows. */
  private static final int STEPS_PER_REACH = 12;

  /** A wider reach has a higher level of chance, but tells slow cycles apart. */
  private static final int STEPS_PER_WIDE_REACH = 5;

  /** A near reach has a low level of chance, and so shows faint patterns. */
  private static final int STEPS_PER_NEAR_REACH = 32;

  private static final int NEAR_REACH = 12;

  /** A step that changes by this factor makes the earlier rows another series. */
  private static final double STEP_CHANGE = 1.25;

  private final List<PackedSeries> history = new ArrayList<>();
  private double step = Double.NaN;
  private double time = Double.NaN;

  /** Steps so far, skipped ones included. */
  private long clock;

  /** The clock at the oldest step that still counts. */
  private long since;

  private long longFitDue;

  /** The most that short fits have shown of late. */
  private int shortOrder;

  private @Nullable Patterns longFit;

  /** Null unless it shows more than the long one. */
  private @Nullable Patterns shortFit;

  /**
   * Takes a row.
   *
   * @param names of the channels to follow, to which later calls may add
   * @param kinds of those channels
   * @param places of those channels in the row
   */
  public void learn(
      TimedRow row, List<String> names, List<ChannelKind> kinds, IntUnaryOperator places) {
    while (history.size() < names.size()) {
      history.add(new PackedSeries());
    }
    if (row.step() > STEP_CHANGE * step || step > STEP_CHANGE * row.step()) {
      since = clock;
      longFit = null;
      shortFit = null;
    }
    step = row.step();
    int missing = clock == 0 ? 0 : missingBefore(row);
    time = row.time();
    for (int left = missing; left >= 0; left--) {
      int place = (int) (clock++ % PackedSeries.CHUNK);
      for (int c = 0; c < history.size(); c++) {
        history.get(c).takeAs(kinds.get(c).type());
        history.get(c).put(place, left > 0 ? Double.NaN : row.values()[places.applyAsInt(c)]);
      }
      if (clock % (clock - since <= SHORT_STEPS ? PackedSeries.CHUNK : SHORT_EVERY) == 0) {
        try {
          update(names, row);
        } catch (ArithmeticException notConverged) {
          // That must not stop the forecasts. The findings so far stand until the next fit.
        }
      }
    }
  }

  /** A gap is kept at its length, so that cycles stay in phase. Any other break is one step. */
  private int missingBefore(TimedRow row) {
    double steps = row.steps() > 0 ? row.steps() : Math.rint((row.time() - time) / step);
    return steps >= 1 && steps <= MAX_GAP ? (int) steps - 1 : 1;
  }

  /** Empty until there have been steps enough. */
  public Optional<Patterns> patterns() {
    return Optional.ofNullable(shortFit != null ? shortFit : longFit);
  }

  private void update(List<String> names, TimedRow row) {
    if (stretch() == 0) {
      return;
    }
    boolean ended = forgetEndedCycles(names);
    int steps = stretch();
    Patterns lasting = longFit;
    if (lasting == null || ended || clock >= longFitDue || steps >= GROWTH * lasting.steps()) {
      lasting = fitLong(steps, names, row);
      longFit = lasting;
      longFitDue = clock + LONG_EVERY;
      shortOrder = Math.min(shortOrder, lasting.order());
    }
    shortFit = null;
    if (steps > SHORT_STEPS) {
      Optional<PastFutureFit> fit =
          PastFutureFit.of(
              ScaledSeries.latest(history, SHORT_STEPS), SHORT_STEPS / STEPS_PER_REACH, SHORT_ROWS);
      if (order(fit) > lasting.order()) {
        shortFit = interpret(fit.orElseThrow(), names, row);
      }
      if (order(fit) > shortOrder) {
        // By then, what is new lies on both sides of some of the long fit's origins.
        longFitDue = Math.min(longFitDue, clock + SHORT_STEPS + SHORT_EVERY);
      }
      shortOrder = Math.max(shortOrder, order(fit));
    }
  }

  /** The steps that count, in whole chunks. */
  private int stretch() {
    int steps = (int) Math.min(clock - since, PackedSeries.CAPACITY);
    return steps - steps % PackedSeries.CHUNK;
  }

  private boolean forgetEndedCycles(List<String> names) {
    long before = since;
    for (Cycle cycle : longFit == null ? List.<Cycle>of() : longFit.cycles()) {
      int steps = CycleEnd.stepsToTell(cycle, SHORT_STEPS);
      // In a short stretch two slow cycles pass for one, which seems to end where they cancel.
      int needed = steps > SHORT_STEPS ? 3 * steps : steps;
      if (stretch() > needed && CycleEnd.isOver(cycle, steps, history, names)) {
        // The first of those steps weigh little in the test, and may still hold the cycle.
        since = clock - steps * 3L / 4;
      }
    }
    return since > before;
  }

  private Patterns fitLong(int steps, List<String> names, TimedRow row) {
    List<ScaledSeries> stretch = ScaledSeries.latest(history, steps);
    Optional<PastFutureFit> fit = PastFutureFit.of(stretch, steps / STEPS_PER_REACH, LONG_ROWS);
    if (order(fit) > 0) {
      fit = better(fit, PastFutureFit.of(stretch, steps / STEPS_PER_WIDE_REACH, SHORT_ROWS));
    }
    int near = order(fit) == 0 ? NEAR_REACH : Math.max(NEAR_REACH, steps / STEPS_PER_NEAR_REACH);
    if (near < steps / STEPS_PER_REACH) {
      Optional<PastFutureFit> nearer = PastFutureFit.of(stretch, near, NEAR_ROWS);
      fit = order(fit) == 0 ? nearer : better(fit, nearer);
    }
    String nothing = stretch.isEmpty() ? Wording.NO_CHANGE : Wording.TOO_MANY_GAPS;
    return fit.map(found -> interpret(found, names, row))
        .orElseGet(() -> new Patterns(List.of(), 1, steps, List.of(), nothing));
  }

  private static Optional<PastFutureFit> better(
      Optional<PastFutureFit> fit, Optional<PastFutureFit> other) {
    return order(other) > order(fit) ? other : fit;
  }

  private static int order(Optional<PastFutureFit> fit) {
    return fit.map(PastFutureFit::order).orElse(0);
  }

  private static Patterns interpret(PastFutureFit fit, List<String> names, TimedRow row) {
    return Interpretation.of(fit, names, period -> Wording.period(period, row));
  }

  /** An estimate of the heap that it holds. */
  public long bytes() {
    long bytes = 100 + bytes(longFit) + bytes(shortFit);
    for (PackedSeries series : history) {
      bytes += series.bytes();
    }
    return bytes;
  }

  private static long bytes(@Nullable Patterns patterns) {
    return patterns == null ? 0 : 600 + 450L * patterns.cycles().size();
  }

  public State save() {
    State state =
        new State()
            .shaped(SHAPE)
            .putChildren("history", history.stream().map(PackedSeries::save).toList())
            .put("step", step)
            .put("time", time)
            .put("clock", clock)
            .put("since", since)
            .put("longFitDue", longFitDue)
            .put("shortOrder", shortOrder);
    if (longFit != null) {
      state.put("long", SavedPatterns.save(longFit));
    }
    return shortFit == null ? state : state.put("short", SavedPatterns.save(shortFit));
  }

  public static OrderTracker restore(State state) {
    state.requireShape(SHAPE);
    OrderTracker tracker = new OrderTracker();
    state.getChildren("history").forEach(each -> tracker.history.add(PackedSeries.restore(each)));
    tracker.step = state.getDouble("step");
    tracker.time = state.getDouble("time");
    tracker.clock = state.getLong("clock");
    tracker.since = state.getLong("since");
    tracker.longFitDue = state.getLong("longFitDue");
    tracker.shortOrder = state.getInt("shortOrder");
    tracker.longFit = state.has("long") ? SavedPatterns.restore(state.getChild("long")) : null;
    tracker.shortFit = state.has("short") ? SavedPatterns.restore(state.getChild("short")) : null;
    return tracker;
  }
}
