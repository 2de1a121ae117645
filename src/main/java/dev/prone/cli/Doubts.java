package dev.prone.cli;

import dev.prone.forecast.Forecast;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Remarks on why a result deserves less trust. */
final class Doubts {
  private static final int MAX_LISTED = 30;

  private Doubts() {}

  static List<String> about(Forecast forecast) {
    List<String> remarks = new ArrayList<>();
    if (forecast.status() == Forecast.Status.WARMING) {
      remarks.add("There were too few rows to learn from, so do not trust this forecast.");
    } else if (forecast.status() == Forecast.Status.FALLBACK) {
      remarks.add("The model's path blew up, so the last value stands in for it.");
    }
    if (forecast.observables()) {
      remarks.add("The model does not hold the state: these are its observables, one step on.");
    }
    remarks.addAll(extrapolation(forecast.extrapolated()));
    return remarks;
  }

  static List<String> extrapolation(List<String> channels) {
    String names =
        channels.stream().limit(MAX_LISTED).collect(Collectors.joining("', '", "'", "'"));
    String leave = channels.size() == 1 ? " leaves" : " leave";
    return channels.isEmpty()
        ? List.of()
        : List.of(names + leave + " the range that was learned, so trust this less.");
  }
}
