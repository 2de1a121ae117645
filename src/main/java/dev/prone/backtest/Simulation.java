package dev.prone.backtest;

import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.time.Channels;
import dev.prone.forecast.time.Timeline;
import dev.prone.support.BadInputException;
import dev.prone.support.Digits;
import dev.prone.support.Limits;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a model freely on a recording's controls: it is given outputs only to start from. */
public final class Simulation {
  /** After a longer gap, it starts from the recording again. */
  private static final int MAX_STEPS = 10_000;

  /** Hears of each row. */
  public interface Listener {
    /** With an array by output, which is NaN where the recording was given. */
    void row(long index, Reading reading, double[] simulated);
  }

  /**
   * How an output fared; NaN where there is nothing to score.
   *
   * @param spread the recording's own deviation, which is the error of knowing just its mean
   */
  public record Score(String channel, long scored, double rmse, double spread) {}

  private final Model model;
  private final Listener listener;
  private final List<String> channels;
  private final Channels arrangement;
  private final int[] outputs;
  private final int[] controls;
  private final double[] state;
  private final List<DoubleSummaryStatistics> squares;
  private final List<Spread> spreads;
  private final Set<String> extrapolated = new LinkedHashSet<>();
  private @Nullable Reading last;
  private long rows;
  private long run;
  private boolean guessedStart;

  public Simulation(Model model, Listener listener) {
    if (!model.holdsState()) {
      throw new BadInputException(
          "The model's test observables do not hold its state, so it cannot run on its own results. Fit it with the identity among the parts of 'test'.");
    }
    this.model = model;
    this.listener = listener;
    Layout layout = model.layout();
    channels = layout.channels();
    controls = layout.controls().stream().mapToInt(channels::indexOf).toArray();
    outputs =
        IntStream.range(0, channels.size())
            .filter(c -> IntStream.of(controls).noneMatch(u -> u == c))
            .toArray();
    state = new double[(int) layout.width()];
    squares = Stream.generate(DoubleSummaryStatistics::new).limit(outputs.length).toList();
    spreads = Stream.generate(Spread::new).limit(outputs.length).toList();
    arrangement = new Channels(channels);
  }

  public void add(Reading reading) {
    double[] row = arrangement.arrange(reading.channels(), reading.values()).clone();
    long steps = stepsTo(reading);
    run = steps == 0 ? 0 : run + 1;
    double[] simulated = PathArrays.missing(outputs.length);
    if (run == 0) {
      start(row);
    } else {
      for (long skipped = 1; skipped < steps; skipped++) {
        step(null, false);
      }
      boolean given =
          run <= model.layout().delays()
              && IntStream.of(outputs).noneMatch(c -> Double.isNaN(row[c]));
      step(row, given);
      for (int j = 0; j < outputs.length && !given; j++) {
        simulated[j] = state[outputs[j]];
        score(j, simulated[j], row[outputs[j]]);
      }
    }
    listener.row(rows++, reading, simulated);
    last = reading;
  }

  /** 0 if the reading begins a run. */
  private long stepsTo(Reading reading) {
    if (last == null || !Objects.equals(last.trajectory(), reading.trajectory())) {
      return 0;
    }
    double steps = Timeline.between(last.time(), reading.time()) / model.step();
    if (steps > 0 && steps < 0.5) {
      throw new BadInputException(
          "The model was learned at a step of %s, and row %s comes %s after the one before. Resample the file to the model's step."
              .formatted(Digits.text(model.step(), 6), rows, Digits.text(steps * model.step(), 6)));
    }
    return Double.isNaN(steps) ? 1 : steps > 0 && steps < MAX_STEPS ? Math.round(steps) : 0;
  }

  /** As if it had rested there. An output that the row lacks starts in the middle of its range. */
  private void start(double[] row) {
    for (int control : controls) {
      if (Double.isNaN(row[control])) {
        throw new BadInputException(
            "Row %s has no value of the control '%s' to start from. The model needs a column of that name."
                .formatted(rows, channels.get(control)));
      }
    }
    Reach reach = model.reach();
    for (int j = 0; j < outputs.length; j++) {
      if (Double.isNaN(row[outputs[j]])) {
        row[outputs[j]] = j < reach.low().length ? (reach.low()[j] + reach.high()[j]) / 2 : 0;
        guessedStart = true;
      }
    }
    Arrays.setAll(state, v -> row[v % row.length]);
  }

  /** Moves on to a row. The controls hold their values where it has none. */
  private void step(double @Nullable [] row, boolean given) {
    int planned = state.length - controls.length;
    for (int u = 0; u < controls.length; u++) {
      state[planned + u] =
          row == null || Double.isNaN(row[controls[u]]) ? state[controls[u]] : row[controls[u]];
    }
    double[] next =
        given && row != null
            ? IntStream.of(outputs).mapToDouble(c -> row[c]).toArray()
            : model.next(state).clone();
    System.arraycopy(state, 0, state, channels.size(), planned - channels.size());
    for (int j = 0; j < outputs.length; j++) {
      if (!(Math.abs(next[j]) <= Limits.MAGNITUDE)) {
        throw new BadInputException(
            "The model's path blew up at row %s, in '%s'. It is not stable on these controls: fit it with a 'ridge', a lower degree or more data."
                .formatted(rows, channels.get(outputs[j])));
      }
      state[outputs[j]] = next[j];
      if (model.reach().isLeftByOutput(j, next[j])) {
        extrapolated.add(channels.get(outputs[j]));
      }
    }
    for (int u = 0; u < controls.length; u++) {
      state[controls[u]] = state[planned + u];
      if (model.reach().isLeftByControl(outputs.length + u, state[controls[u]])) {
        extrapolated.add(channels.get(controls[u]));
      }
    }
  }

  private void score(int output, double simulated, double actual) {
    if (!Double.isNaN(actual)) {
      squares.get(output).accept((simulated - actual) * (simulated - actual));
      spreads.get(output).add(actual);
    }
  }

  public long rows() {
    return rows;
  }

  /** Whether a run had to start without an output's value. */
  public boolean guessedStart() {
    return guessedStart;
  }

  /** The channels that left the range that the model learned. */
  public List<String> extrapolated() {
    return List.copyOf(extrapolated);
  }

  public List<Score> scores() {
    return IntStream.range(0, outputs.length).mapToObj(this::scoreOf).toList();
  }

  private Score scoreOf(int output) {
    long count = squares.get(output).getCount();
    double rmse = Math.sqrt(squares.get(output).getSum() / count);
    return new Score(
        channels.get(outputs[output]), count, rmse, Math.sqrt(spreads.get(output).variance()));
  }
}
