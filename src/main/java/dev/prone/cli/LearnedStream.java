package dev.prone.cli;

import dev.prone.examples.ForecastPlot;
import dev.prone.forecast.Alert;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import dev.prone.format.output.Rounding;
import dev.prone.support.Digits;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A learner that is given recordings, and what is shown of it once they end. */
final class LearnedStream {
  private static final int HORIZONS_DRAWN = 4;
  private static final int LEAST_DRAWN = 60;
  private static final long MAX_VALUES_KEPT = 2_000_000;

  private final String name;
  private final Learner learner;
  private final PlannedRows rows;
  private final boolean keepsPast;
  private final Map<String, Integer> places = new HashMap<>();
  private final Deque<Reading> past = new ArrayDeque<>();
  private final Rejections rejections;
  private final boolean hasTable;
  private final List<Alert> caveats = new ArrayList<>();
  private List<String> lastChannels = List.of();
  private @Nullable Forecast latest;
  private Map<String, double[]> plan = Map.of();

  /** How many rows at the end of the latest file were taken as the plan. */
  private int plannedRows;

  /** With the rows of a separate table of controls. */
  LearnedStream(String name, Learner learner, List<Reading> table, boolean keepsPast) {
    this.name = name;
    this.learner = learner;
    this.keepsPast = keepsPast;
    learner.reconfigure(learner.settings().withForecastEvery(1));
    rejections = new Rejections(name, this::learn);
    hasTable = !table.isEmpty();
    rows = new PlannedRows(learner.settings().controls(), table, learner::step, rejections);
  }

  void add(Snapshot snapshot) {
    rows.add(snapshot);
  }

  private void learn(Snapshot snapshot) {
    Outcome outcome = learner.accept(snapshot);
    if (outcome.timing() == Timing.PLAN) {
      return;
    }
    Forecast forecast = outcome.forecast();
    latest = forecast == null ? latest : forecast;
    outcome.alerts().stream()
        .filter(
            alert ->
                alert.kind() == Alert.Kind.IGNORED_CHANNEL
                    || alert.kind() == Alert.Kind.UNSUPPORTED)
        .forEach(caveats::add);
    if (!snapshot.channels().equals(lastChannels)) {
      lastChannels = snapshot.channels();
      lastChannels.forEach(channel -> places.putIfAbsent(channel, places.size()));
    }
    if (keepsPast && forecast != null && snapshot instanceof Reading reading) {
      past.add(reading);
      int drawn = Math.max(LEAST_DRAWN, HORIZONS_DRAWN * forecast.values()[0].length);
      while (past.size() > Math.min(drawn, 1 + MAX_VALUES_KEPT / places.size())) {
        past.remove();
      }
    }
  }

  void endOfFile() {
    plannedRows = rows.trailingRows();
    plan = rows.finish(learner.settings().horizonAt(learner.step()));
    learner.endOfInput().ifPresent(last -> latest = last);
  }

  boolean isContinuedBy(Snapshot first) {
    return latest != null
        && latest.time() != null
        && first.time() != null
        && first.time().value() > latest.time().value()
        && Set.copyOf(first.channels()).equals(places.keySet());
  }

  String name() {
    return name;
  }

  long readings() {
    return learner.accepted(Timing.NEW) + learner.accepted(Timing.OLDER);
  }

  double coverage() {
    return learner.settings().coverage();
  }

  ZoneId zone() {
    return learner.settings().zone().orElse(ZoneOffset.UTC);
  }

  /** Whether the channel is on or off, so that its forecast is a chance. */
  boolean isState(String channel) {
    List<ChannelKind> kinds = learner.kinds();
    int index = Objects.requireNonNull(latest).channels().indexOf(channel);
    return index < kinds.size() && kinds.get(index).type() == ChannelKind.Type.STATE;
  }

  /** What the user should know besides the forecast. */
  List<String> remarks() {
    List<String> remarks = new ArrayList<>(rejections.remarks());
    long held = learner.accepted(Timing.HELD);
    if (held > 0) {
      remarks.add(
          "Left out "
              + Digits.counted(held, "row")
              + " dated far from all the others. Check the times.");
    }
    if (plannedRows > 0) {
      String last = plannedRows == 1 ? "row holds" : plannedRows + " rows hold";
      remarks.add("The last " + last + " only controls, which are taken as the plan.");
    }
    if (latest != null) {
      remarks.addAll(Doubts.about(latest));
      if (hasTable
          && latest.extras().controls().stream()
              .flatMapToDouble(control -> Arrays.stream(control.plan()))
              .noneMatch(Double::isFinite)) {
        remarks.add("The plan has no value for the forecast's steps. Check its dates.");
      }
      if (learner.settings().totals().isPresent() && latest.totals().isEmpty()) {
        remarks.add(
            "It has no totals. They need dated readings, and a --horizon that reaches the end of a period.");
      }
      caveats.forEach(alert -> remarks.add(alert.message()));
      learner.openAlerts().forEach(alert -> remarks.add(alert.message()));
    }
    return remarks;
  }

  boolean hasForecast() {
    return latest != null;
  }

  /** From the last reading, with its channels in the order of the file. */
  Forecast forecast() {
    Forecast own = Rounding.applyTo(Objects.requireNonNull(latest));
    int[] order =
        IntStream.range(0, own.channels().size())
            .boxed()
            .sorted(
                Comparator.comparing(
                    c -> places.getOrDefault(own.channels().get(c), places.size())))
            .mapToInt(c -> c)
            .toArray();
    return own.mapped(
        Arrays.stream(order).mapToObj(own.channels()::get).toList(),
        Arrays.stream(order).mapToDouble(c -> own.observed()[c]).toArray(),
        paths -> Arrays.stream(order).mapToObj(c -> paths[c]).toArray(double[][]::new),
        own.allDigits());
  }

  /** Of each step ahead; none if the readings have no time, or are too few to show a step. */
  List<Time> times() {
    Forecast forecast = Objects.requireNonNull(latest);
    Time origin = forecast.time();
    if (origin == null || !(forecast.step() > 0) || !forecast.times().isEmpty()) {
      return forecast.times();
    }
    return IntStream.rangeClosed(1, forecast.values()[0].length)
        .mapToObj(steps -> after(origin, steps * forecast.step()))
        .toList();
  }

  private static Time after(Time origin, double span) {
    if (origin instanceof Time.Dated date) {
      long seconds = (long) span;
      long nanos = Math.round((span - (double) seconds) * 1e9);
      return new Time.Dated(date.instant().plusSeconds(seconds).plusNanos(nanos));
    }
    return new Time.Plain(origin.value() + span);
  }

  void drawOn(ForecastPlot plot) {
    Map<String, double[]> controls = new LinkedHashMap<>();
    learner
        .settings()
        .controls()
        .forEach(control -> controls.put(control, plan.getOrDefault(control, new double[0])));
    plot.add(name, List.copyOf(past), forecast(), controls, times(), zone(), coverage());
  }
}
