package dev.prone.backtest;

import static dev.prone.backtest.BacktestText.percent;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.Total;
import dev.prone.support.Digits;
import dev.prone.support.TextTable;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/** Holds the last totals that were forecast before each period began against what it then had. */
final class TotalScores {
  private static final int MAX_DESCRIBED = 50;
  private static final Map<String, Function<Total, Total.Estimate>> FIGURES =
      new TreeMap<>(Map.of("sum", Total::sum, "mean", Total::mean, "max", Total::max));

  @JsonPropertyOrder({"periods", "mae", "relativeMae", "coverage"})
  static final class Errors {
    @JsonProperty private long periods;
    private double misses;
    private double sizes;
    private double intervals;
    private double held;

    void add(Total.Estimate forecast, double actual) {
      periods++;
      misses += Math.abs(forecast.value() - actual);
      sizes += Math.abs(actual);
      intervals += Double.isNaN(forecast.lower()) ? 0 : 1;
      held += forecast.lower() <= actual && actual <= forecast.upper() ? 1 : 0;
    }

    @JsonProperty
    double mae() {
      return misses / periods;
    }

    @JsonProperty
    double relativeMae() {
      return misses / sizes;
    }

    @JsonProperty
    double coverage() {
      return held / intervals;
    }

    String describe() {
      return "%s (%s), and its interval held %s"
          .formatted(Digits.text(mae(), 4), percent(relativeMae()), percent(coverage()));
    }
  }

  private record Period(String channel, Instant from) {}

  private final Map<Period, Total> waiting = new HashMap<>();
  private final Map<String, Map<String, Errors>> byChannel = new LinkedHashMap<>();

  /** Takes the totals that ended at a forecast's origin, and then the forecast if it is scored. */
  void add(List<Total> completed, Forecast forecast, boolean scored) {
    for (Total actual : completed) {
      Total made = waiting.get(new Period(actual.channel(), actual.from()));
      // A period with readings missing is known only within bounds.
      if (made != null && actual.sum().lower() == actual.sum().upper()) {
        Map<String, Errors> errors =
            byChannel.computeIfAbsent(actual.channel(), name -> new TreeMap<>());
        FIGURES.forEach(
            (name, figure) ->
                errors
                    .computeIfAbsent(name, any -> new Errors())
                    .add(figure.apply(made), figure.apply(actual).value()));
      }
    }
    if (!completed.isEmpty()) {
      waiting.keySet().removeIf(period -> !period.from().isAfter(completed.get(0).from()));
    }
    for (Total total : scored ? forecast.totals() : List.<Total>of()) {
      if (forecast.time() instanceof Time.Dated origin && origin.instant().isBefore(total.from())) {
        waiting.put(new Period(total.channel(), total.from()), total);
      }
    }
  }

  /** By channel, and then by sum, mean and max. */
  Map<String, Map<String, Errors>> byChannel() {
    return byChannel;
  }

  List<String> describe(Settings settings) {
    if (settings.totals().isPresent() && byChannel.isEmpty()) {
      return List.of(
          "No total was scored. That takes dated readings, and a horizon that covers a whole period.");
    }
    return byChannel.entrySet().stream()
        .limit(MAX_DESCRIBED)
        .map(channel -> describe(channel.getKey(), channel.getValue()))
        .toList();
  }

  private static String describe(String channel, Map<String, Errors> errors) {
    Errors sum = Objects.requireNonNull(errors.get("sum"));
    return "Totals of '%s', as forecast just before each of %s: the sum was off by %s. The peak was off by %s."
        .formatted(
            TextTable.printable(channel),
            BacktestText.count(sum.periods, "period"),
            sum.describe(),
            Objects.requireNonNull(errors.get("max")).describe());
  }
}
