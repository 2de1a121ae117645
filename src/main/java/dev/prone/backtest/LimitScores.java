package dev.prone.backtest;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.support.Glob;
import dev.prone.support.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The scores of all of a stream's limits, over all of its rows. */
final class LimitScores {
  private static final int MAX_DESCRIBED = 50;

  private final Map<String, LimitScore> byLimit = new TreeMap<>();
  private double position;
  private double time = Double.NaN;

  void add(Outcome outcome, Forecast forecast, List<LimitStatus> limits) {
    double now = forecast.time() == null ? Double.NaN : forecast.time().value();
    double byTime = (now - time) / forecast.step();
    boolean counted = outcome.sampling() == Sampling.EVEN && outcome.steps() > 0;
    position += counted || !(byTime > 0) ? Math.max(1, outcome.steps()) : byTime;
    time = now;
    for (LimitStatus limit : limits) {
      byLimit
          .computeIfAbsent(limit.channel() + " " + limit.side(), first -> new LimitScore(limit))
          .add(limit, position, forecast.values()[0].length);
    }
  }

  /** By channel and side. */
  List<LimitScore.Figures> figures() {
    return byLimit.values().stream().map(LimitScore::figures).toList();
  }

  /** A line for each of the first limits, and for each name in the settings that nothing has. */
  List<String> describe(Settings settings, Score.Clock clock) {
    List<String> lines = new ArrayList<>();
    byLimit.values().stream()
        .limit(MAX_DESCRIBED)
        .forEach(score -> lines.add(score.describe(clock)));
    if (byLimit.size() > MAX_DESCRIBED) {
      lines.add(
          "These are " + MAX_DESCRIBED + " of the " + byLimit.size() + " limits; --json has all.");
    }
    for (String name : settings.limits().keySet()) {
      Predicate<String> matches = Glob.compile(name).asMatchPredicate().or(name::equals);
      if (byLimit.values().stream().map(LimitScore::channel).noneMatch(matches)) {
        lines.add(
            "The setting 'limits' names '%s', which matches no channel that is forecast."
                .formatted(TextTable.printable(name)));
      }
    }
    return lines;
  }
}
