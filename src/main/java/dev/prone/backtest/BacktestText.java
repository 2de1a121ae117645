package dev.prone.backtest;

import dev.prone.backtest.ChannelScore.Errors;
import dev.prone.backtest.QuantileErrors.Figures;
import dev.prone.forecast.Alert;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import dev.prone.forecast.shared.ErrorRatio;
import dev.prone.support.Digits;
import dev.prone.support.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A backtest's results in words and a table, for the terminal and for the report. */
public final class BacktestText {
  static final List<String> LEGEND =
      List.of(
          "RMS error is the typical miss in the channel's own units, over all steps ahead, and MSE is its square.",
          "'Last value' is the error of assuming that nothing changes.",
          "Ratio is MSE over last value MSE: below 1, the forecasts are better.",
          "MASE is the median's error, in units of the usual change over a season. CRPS scores all quantiles.",
          "'Seasonal naive' is the error of repeating the last season. For both scores, less is better.");

  private record Column(String heading, Function<ChannelScore, String> cell) {}

  private static final Column NAME = new Column("Channel", c -> TextTable.printable(c.name()));
  private static final List<Column> ERRORS =
      List.of(
          NAME,
          new Column("RMS error", c -> number(Math.sqrt(c.total().mse()))),
          new Column("Last value RMS", c -> number(Math.sqrt(c.total().lastValueMse()))),
          new Column("MSE", c -> number(c.total().mse())),
          new Column("Last value MSE", c -> number(c.total().lastValueMse())),
          new Column("Ratio", c -> ratio(c.total().ratio())),
          new Column("In interval", c -> percent(c.total().coverage())),
          new Column("Kind", c -> kind(c.kind())));
  private static final List<Column> SCORES =
      List.of(
          NAME,
          new Column("MASE", c -> ratio(c.quantileErrors().figures().mase())),
          new Column(
              "Seasonal naive MASE", c -> ratio(c.quantileErrors().figures().seasonalNaiveMase())),
          new Column("CRPS", c -> ratio(c.quantileErrors().figures().crps())),
          new Column(
              "Seasonal naive CRPS", c -> ratio(c.quantileErrors().figures().seasonalNaiveCrps())));

  private static final int MAX_CHANNELS = 50;

  private BacktestText() {}

  public static void print(List<Result> results, PrintWriter out) {
    for (Result result : results) {
      out.println(TextTable.printable(result.stream) + ": " + scope(result));
      out.println();
      if (result.score.total().targets() > 0) {
        printTable(table(result.score), out);
        out.println();
      }
      if (!result.score.quantileErrors().isEmpty()) {
        printTable(quantileTable(result.score), out);
        out.println();
      }
      findings(result).forEach(out::println);
      out.println();
    }
    if (results.stream().anyMatch(result -> result.score.total().targets() > 0)) {
      LEGEND.forEach(out::println);
    }
  }

  static String scope(Result result) {
    Score score = result.score;
    return String.format(
        Locale.ROOT,
        "%s, forecast %s ahead, scored from row %,d.",
        count(result.rows, "row"),
        count(Math.max(1, score.horizon()), "step"),
        result.scoredFrom);
  }

  static List<List<String>> table(Score score) {
    return rows(ERRORS, score);
  }

  static List<List<String>> quantileTable(Score score) {
    return rows(SCORES, score);
  }

  /** Headings, then a row for each of the first channels. */
  private static List<List<String>> rows(List<Column> columns, Score score) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(columns.stream().map(Column::heading).toList());
    for (ChannelScore channel : score.channels().stream().limit(MAX_CHANNELS).toList()) {
      rows.add(columns.stream().map(column -> column.cell.apply(channel)).toList());
    }
    return rows;
  }

  private static String kind(ChannelKind kind) {
    boolean below = Double.isFinite(kind.min());
    boolean above = Double.isFinite(kind.max());
    if (kind.type() != ChannelKind.Type.BOUNDED || !(below || above)) {
      return kind.type().label();
    }
    if (below && above) {
      return Digits.text(kind.min(), 15) + " to " + Digits.text(kind.max(), 15);
    }
    return below
        ? "at least " + Digits.text(kind.min(), 15)
        : "at most " + Digits.text(kind.max(), 15);
  }

  /** What the figures come to, a sentence each; the verdict is first. */
  static List<String> findings(Result result) {
    Score score = result.score;
    List<String> lines = new ArrayList<>(List.of(verdict(score)));
    if (score.horizon() > 1
        && !Double.isNaN(score.ratioAt(0) + score.ratioAt(score.horizon() - 1))) {
      lines.add(
          ("The ratio is " + ratio(score.ratioAt(0)) + " one step ahead, and ")
              + (ratio(score.ratioAt(score.horizon() - 1)) + " at step " + score.horizon() + "."));
    }
    lines.addAll(onKinds(score));
    if (!Double.isNaN(score.standardised(Errors::mse))) {
      lines.add(
          ("Standardised MSE: " + number(score.standardised(Errors::mse)))
              + (", against " + number(score.standardised(Errors::lastValueMse)))
              + " for the last value.");
    }
    Figures quantiles = score.quantileErrors().figures();
    if (!Double.isNaN(quantiles.mase())) {
      lines.add(
          "MASE is %s and CRPS %s, against %s and %s for the seasonal naive forecast, with a season of %s."
              .formatted(
                  ratio(quantiles.mase()),
                  ratio(quantiles.crps()),
                  ratio(quantiles.seasonalNaiveMase()),
                  ratio(quantiles.seasonalNaiveCrps()),
                  count(score.season(), "step")));
    }
    if (score.total().intervals() > 0) {
      lines.add(
          "The intervals held %s of the values, and aim at %s."
              .formatted(percent(score.total().coverage()), percent(result.settings.coverage())));
    }
    if (score.clock().time() != null && score.clock().step() > 0) {
      lines.add(steps(score.clock()));
    }
    lines.addAll(result.totals.describe(result.settings));
    lines.addAll(result.limits.describe(result.settings, score.clock()));
    lines.add("Alerts: " + counts(result.alerts, Alert.Kind::label));
    result.mostUnusual.line().ifPresent(lines::add);
    if (result.timings.size() > 1) {
      lines.add("Accepted rows: " + counts(result.timings, Timing::label));
    }
    lines.add("Rejected rows: " + counts(result.rejected, Reason::label));
    lines.addAll(caveats(result));
    return lines;
  }

  private static List<String> onKinds(Score score) {
    List<String> lines = new ArrayList<>();
    for (ChannelScore channel : score.channels().stream().limit(MAX_CHANNELS).toList()) {
      Errors undisturbed = channel.totalWithoutResets();
      if (channel.isCounter() && undisturbed.targets() < channel.total().targets()) {
        lines.add(
            "Over the forecasts with no reset in their horizon, the ratio of '%s' is %s."
                .formatted(TextTable.printable(channel.name()), ratio(undisturbed.ratio())));
      }
    }
    if (score.channels().stream().anyMatch(each -> each.kind().type() == ChannelKind.Type.ANGLE)) {
      lines.add("The errors of angles are in their own unit, the shorter way round.");
    }
    return lines;
  }

  private static String steps(Score.Clock clock) {
    String step =
        clock.time() instanceof Time.Dated ? span(clock.step()) : Digits.text(clock.step(), 4);
    return "A step is "
        + step
        + switch (clock.sampling()) {
          case EVEN -> ", from one reading to the next.";
          case HELD -> ". A value holds until the next reading, and is scored so.";
          case AVERAGED -> ". The readings within it are averaged, and so is the last value.";
        };
  }

  static String span(double seconds) {
    for (Map.Entry<String, Integer> unit :
        List.of(Map.entry(" d", 86_400), Map.entry(" h", 3600), Map.entry(" min", 60))) {
      if (seconds >= unit.getValue()) {
        return Digits.text(seconds / unit.getValue(), 3) + unit.getKey();
      }
    }
    return Digits.text(seconds, 3) + " s";
  }

  static String verdict(Score score) {
    if (score.total().targets() == 0) {
      return "Nothing was scored: no forecast from the scored rows was followed by its target."
          + " That takes consecutive readings, or pairs that begin where the one before ended.";
    }
    double ratio = score.ratio().mean();
    if (Double.isNaN(ratio)) {
      return "There is no ratio: no channel moved in the scored rows.";
    }
    if (score.ratio().isMixed()) {
      List<ChannelScore> ranked = Score.worstFirst(score.channels());
      long worse =
          ranked.stream().filter(c -> c.total().ratio() > ErrorRatio.CHANNEL_FAILS).count();
      return "Mixed: the forecasts are clearly worse than repeating the last value in %d of %s, most of all in '%s', whose ratio is %s. That of all channels is %s."
          .formatted(
              worse,
              count(ranked.size(), "channel"),
              TextTable.printable(ranked.get(0).name()),
              ratio(ranked.get(0).total().ratio()),
              ratio(ratio));
    }
    String how = ratio < 0.97 ? "better than" : ratio > 1.03 ? "worse than" : "about as good as";
    return "Ratio %s: the forecasts are %s repeating the last value.".formatted(ratio(ratio), how);
  }

  private static List<String> caveats(Result result) {
    List<String> lines = new ArrayList<>();
    long rejected = result.rejected.values().stream().mapToLong(Long::longValue).sum();
    if (rejected > result.rows / 10) {
      lines.add("So many rows were rejected that these figures tell little about the file.");
    }
    long fallbacks = result.statuses.getOrDefault(Forecast.Status.FALLBACK, 0L);
    if (fallbacks > 0) {
      lines.add(
          "The model diverged in %s, which fell back on the last value."
              .formatted(count(fallbacks, "forecast")));
    }
    int channels = result.score.channels().size();
    if (channels > MAX_CHANNELS) {
      lines.add(
          "The table has %d of the %s; --json has all."
              .formatted(MAX_CHANNELS, count(channels, "scored channel")));
    }
    if (result.score.sampled()) {
      lines.add("The forecasts are too large or too many to hold at once, so a sample was scored.");
    }
    return lines;
  }

  private static void printTable(List<List<String>> rows, PrintWriter out) {
    TextTable table = new TextTable(rows.get(0).toArray(String[]::new));
    rows.stream().skip(1).forEach(row -> table.add(row.toArray()));
    table.printFigures(out);
  }

  private static <K> String counts(Map<K, Long> counts, Function<K, String> label) {
    return counts.isEmpty()
        ? "none."
        : counts.entrySet().stream()
            .map(count -> count.getValue() + " " + label.apply(count.getKey()))
            .collect(Collectors.joining(", ", "", "."));
  }

  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  private static String number(double value) {
    return Digits.text(value, 4);
  }

  private static String ratio(double value) {
    return Digits.text(value, 3);
  }

  static String percent(double share) {
    return Double.isNaN(share) ? "-" : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }
}
