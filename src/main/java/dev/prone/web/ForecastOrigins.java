package dev.prone.web;

import dev.prone.forecast.Time;
import dev.prone.forecast.engine.RememberedReadings.Row;
import dev.prone.forecast.time.Timeline;
import dev.prone.format.input.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The readings in a stream's latest forecasts. They are just as they were sent, where a learner's
 * history holds them screened and on its grid.
 */
final class ForecastOrigins {
  /** The reading that a forecast record starts from. */
  record Origin(
      long sequence,
      @Nullable String time,
      @Nullable Map<String, Double> observed,
      @Nullable Map<String, Control> controls) {
    @Nullable Time parsedTime() {
      return time == null ? null : Times.parse(time);
    }

    double valueOf(String channel) {
      Control control = controls == null ? null : controls.get(channel);
      double own = observed == null ? Double.NaN : observed.getOrDefault(channel, Double.NaN);
      return control == null ? own : control.observed();
    }
  }

  record Control(double observed) {}

  private final List<Row> rows = new ArrayList<>();

  /** Whether no input between the first and the last of them went without a forecast. */
  private boolean unbroken = true;

  /** Whether the last holds all of its reading among its channels. */
  private boolean plain;

  private long firstSequence;
  private long sequence = -1;

  ForecastOrigins(List<String> channels, List<ConsumerRecord<String, byte[]>> forecasts) {
    for (ConsumerRecord<String, byte[]> forecast : forecasts) {
      Origin origin = Replies.read(forecast.value(), Origin.class);
      Time time = origin.parsedTime();
      double interval =
          rows.isEmpty() ? Double.NaN : Timeline.between(rows.get(rows.size() - 1).time(), time);
      long next = origin.sequence();
      if (interval < 0 || next <= sequence) {
        rows.clear();
      }
      unbroken = rows.isEmpty() || (unbroken && next == sequence + 1);
      firstSequence = rows.isEmpty() ? next : firstSequence;
      sequence = next;
      plain = origin.observed() != null && origin.controls() == null;
      double[] values = channels.stream().mapToDouble(origin::valueOf).toArray();
      if (interval == 0 && !rows.isEmpty()) {
        double[] known = rows.get(rows.size() - 1).values();
        Arrays.setAll(known, c -> Double.isNaN(known[c]) ? values[c] : known[c]);
      } else {
        rows.add(new Row(time, 1, values));
      }
    }
  }

  /** The time from which they are all the readings of a stream that has accepted so many. */
  double completeSince(long accepted) {
    if (!plain || !unbroken || sequence + 1 < accepted) {
      return Double.POSITIVE_INFINITY;
    } else if (firstSequence == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    return rows.get(0).time() == null ? Double.POSITIVE_INFINITY : time(rows.get(0));
  }

  /** These, and the rows that tell of other times in the history of so many inputs. */
  List<Row> over(List<Row> history, long accepted) {
    boolean complete = unbroken && sequence + 1 == accepted;
    if (history.isEmpty()
        || rows.isEmpty()
        || Stream.concat(rows.stream(), history.stream()).anyMatch(row -> row.time() == null)) {
      return history.isEmpty() ? rows : history;
    }
    NavigableMap<Double, Row> all = new TreeMap<>();
    rows.forEach(row -> all.put(time(row), row));
    List<Row> others = new ArrayList<>();
    for (int i = 0; i < history.size(); i++) {
      Row row = history.get(i);
      int neighbour = i + 1 < history.size() ? i + 1 : Math.max(0, i - 1);
      double step = Math.abs(time(history.get(neighbour)) - time(row)) / row.steps();
      double from = time(row) - step / 2;
      Collection<Row> within = all.subMap(from, true, from + step * row.steps(), true).values();
      boolean inside = time(row) > all.firstKey() && time(row) < all.lastKey();
      if (within.isEmpty() && !(inside && complete)) {
        others.add(row);
      } else if (within.size() == 1 && row.steps() == 1) {
        // A channel that came late, or in a record of its own.
        double[] own = within.iterator().next().values();
        Arrays.setAll(own, c -> Double.isNaN(own[c]) ? row.values()[c] : own[c]);
      }
    }
    others.forEach(row -> all.put(time(row), row));
    return List.copyOf(all.values());
  }

  private static double time(Row row) {
    return Objects.requireNonNull(row.time()).value();
  }
}
