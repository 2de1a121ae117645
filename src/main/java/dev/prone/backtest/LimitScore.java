package dev.prone.backtest;

import dev.prone.forecast.Time;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.support.Digits;
import dev.prone.support.TextTable;
import java.util.ArrayList;
import java.util.List;

/**
 * How the warnings of one limit fared. A <em>crossing</em> is a reading past the limit that is the
 * first such for a whole horizon. A <em>warning</em> is an alert that comes while none is past it.
 */
final class LimitScore {
  private final LimitStatus limit;

  /** For each crossing that was foreseen, the steps since its warning. */
  private final List<Double> leads = new ArrayList<>();

  private long crossings;
  private long whileOpen;
  private long warnings;
  private long falseWarnings;
  private boolean open;
  private boolean wasWithin;
  private double passedAt = Double.NEGATIVE_INFINITY;

  /** Of the warning that is open and has not come true; NaN if there is none. */
  private double warnedAt = Double.NaN;

  LimitScore(LimitStatus limit) {
    this.limit = limit;
  }

  /** Takes the limit's status after a reading, whose position is in steps. */
  void add(LimitStatus now, double position, int horizon) {
    boolean passed = now.steps() == 0;
    if (passed) {
      if (wasWithin && position - passedAt > horizon) {
        countCrossing(position);
      }
      passedAt = position;
      warnedAt = Double.NaN;
    } else if (now.open() && !open) {
      warnings++;
      warnedAt = position;
    } else if (!now.open() && isUndecided()) {
      falseWarnings++;
      warnedAt = Double.NaN;
    }
    wasWithin = !passed;
    open = now.open();
  }

  private void countCrossing(double position) {
    crossings++;
    if (isUndecided()) {
      leads.add(position - warnedAt);
    } else if (open) {
      whileOpen++;
    }
  }

  private boolean isUndecided() {
    return !Double.isNaN(warnedAt);
  }

  String channel() {
    return limit.channel();
  }

  /** The lead at a share of the way from the shortest to the longest; NaN if there is none. */
  private double lead(double share) {
    double[] sorted = leads.stream().mapToDouble(steps -> steps).sorted().toArray();
    double place = share * (sorted.length - 1);
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(int) place] + sorted[(int) Math.ceil(place)]) / 2;
  }

  /** Leads are in steps. */
  record Figures(
      String channel,
      String side,
      double limit,
      long crossings,
      long foreseen,
      long duringEarlierAlert,
      double leastLead,
      double medianLead,
      double greatestLead,
      long warnings,
      long falseWarnings,
      boolean undecided) {}

  Figures figures() {
    return new Figures(
        limit.channel(),
        limit.side(),
        limit.limit(),
        crossings,
        leads.size(),
        whileOpen,
        lead(0),
        lead(0.5),
        lead(1),
        warnings,
        falseWarnings,
        isUndecided());
  }

  /** In a sentence or two. */
  String describe(Score.Clock clock) {
    String found =
        crossings == 0
            ? "no crossing"
            : "%d of %s foreseen%s"
                .formatted(
                    leads.size(), BacktestText.count(crossings, "crossing"), howEarly(clock));
    String warned =
        warnings == 0
            ? "No warning"
            : falseWarnings + " of " + BacktestText.count(warnings, "warning") + " false";
    return "'%s' %s %s: %s%s. %s%s."
        .formatted(
            TextTable.printable(limit.channel()),
            limit.side(),
            Digits.text(limit.limit(), 15),
            found,
            whileOpen == 0 ? "" : "; " + whileOpen + " came while an earlier alert was still open",
            warned,
            isUndecided() ? ", and 1 still open at the end" : "");
  }

  private String howEarly(Score.Clock clock) {
    if (leads.isEmpty()) {
      return "";
    }
    String time =
        clock.time() instanceof Time.Dated
            ? " (" + BacktestText.span(lead(0.5) * clock.step()) + ")"
            : "";
    String early = BacktestText.count(Math.round(lead(0.5)), "step") + time + " early";
    return leads.size() == 1
        ? ", " + early
        : ", at the median %s, and from %d to %d"
            .formatted(early, Math.round(lead(0)), Math.round(lead(1)));
  }
}
