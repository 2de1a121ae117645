package dev.prone.backtest;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.prone.forecast.ChannelKind;
import dev.prone.format.output.Json;
import dev.prone.support.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A backtest's results as one page that needs no network. */
public final class BacktestReport {
  private static final int MAX_STREAMS = 200;
  private static final int MAX_CHARTS = 48;
  private static final int MAX_CHARTED_STREAMS = 12;

  /** Of all charts together, which bounds the page at a few megabytes. */
  private static final int MAX_POINTS = 70_000;

  private static final int MAX_POINTS_PER_CHART = 15_000;
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final Pattern SLOT = Pattern.compile("/\\*\\{(\\w+)}\\*/");

  private BacktestReport() {}

  /**
   * A trace with its share of the page.
   *
   * @param index of the stream among the file's {@code streams}
   * @param width how many channels it begins with
   */
  public static Trace trace(int index, int streams, long rows, int width) {
    int charted = Math.min(streams, MAX_CHARTED_STREAMS);
    if (index >= charted) {
      return Trace.none();
    }
    int channels = Math.min(MAX_CHARTS / charted, Math.max(1, width));
    int points = Math.min(MAX_POINTS_PER_CHART, MAX_POINTS / charted / channels);
    return new Trace(rows, channels, points);
  }

  /** Whether the stream at this place among the file's is drawn. */
  public static boolean draws(int index) {
    return index < MAX_CHARTED_STREAMS;
  }

  private record Page(String title, String legend, int streamCount, List<Shown> streams) {}

  private record Shown(
      @JsonUnwrapped BacktestJson.Summary summary,
      String scope,
      List<String> findings,
      List<List<String>> table,
      List<List<String>> quantileTable,
      List<ChannelKind> kinds,
      List<Result.Raised> firstAlerts,
      @JsonUnwrapped Trace.Drawn trace) {}

  public static void write(Path file, String title, List<Result> results) throws IOException {
    List<Shown> streams = results.stream().limit(MAX_STREAMS).map(BacktestReport::shown).toList();
    Page page = new Page(title, String.join(" ", BacktestText.LEGEND), results.size(), streams);
    Map<String, String> slots = new HashMap<>();
    slots.put("licence", resource(UPLOT + "LICENSE"));
    slots.put("uplotStyle", resource(UPLOT + "dist/uPlot.min.css"));
    slots.put("uplot", resource(UPLOT + "dist/uPlot.iife.min.js"));
    slots.put("style", joined("report.css", "chart.css", "field.css"));
    slots.put("fieldScript", joined("report-field.js", "field.js"));
    slots.put(
        "script", joined("report.js", "angles.js", "dom.js", "words.js", "marks.js", "chart.js"));
    slots.put(
        "fields",
        embedded(results.stream().limit(MAX_CHARTED_STREAMS).map(r -> r.pictures).toList()));
    slots.put("data", embedded(page));
    Files.writeString(
        file,
        SLOT.matcher(resource("report.html"))
            .replaceAll(slot -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), ""))));
  }

  /** A file of the report's own behind some of the dashboard's, which it then need not import. */
  private static String joined(String own, String... shared) {
    StringBuilder all = new StringBuilder();
    for (String name : shared) {
      all.append(resource("/dev/prone/web/page/" + name));
    }
    return all.append(resource(own)).toString().replaceAll("(?m)^import .*\n", "");
  }

  /** With no '<' in it, no name can end the script element that holds it. */
  private static String embedded(Object data) {
    return Json.text(data).replace("<", "\\u003c");
  }

  private static Shown shown(Result result) {
    return new Shown(
        BacktestJson.summary(result),
        BacktestText.scope(result),
        BacktestText.findings(result),
        BacktestText.table(result.score),
        BacktestText.quantileTable(result.score),
        result.score.channels().stream().limit(MAX_CHARTS).map(ChannelScore::kind).toList(),
        result.firstAlerts,
        result.trace.drawn());
  }

  private static String resource(String name) {
    return Resources.text(BacktestReport.class, name);
  }
}
