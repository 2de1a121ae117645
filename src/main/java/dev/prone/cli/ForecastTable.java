package dev.prone.cli;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Time;
import dev.prone.forecast.Total;
import dev.prone.support.Digits;
import dev.prone.support.TextTable;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A stream's forecast as text for the terminal: a row for each step. */
final class ForecastTable {
  private static final int MAX_CHANNELS = 30;
  private static final int MAX_WIDTH = 100;
  private static final int MAX_DECIMALS = 6;

  /** Any more would show the rounding of many steps. */
  private static final int TIME_DIGITS = 13;

  private ForecastTable() {}

  static void print(LearnedStream stream, PrintWriter out) {
    Forecast forecast = stream.forecast();
    int steps = forecast.values()[0].length;
    out.println(
        "%s: the next %s, learned from %s."
            .formatted(
                TextTable.printable(stream.name()),
                steps == 1 ? "step" : steps + " steps",
                Digits.counted(stream.readings(), "reading")));
    List<String> times = times(stream, steps);
    List<List<String>> block = new ArrayList<>(List.of(times));
    int shown = Math.min(forecast.channels().size(), MAX_CHANNELS);
    for (int channel = 0; channel < shown; channel++) {
      List<List<String>> columns =
          stream.isState(forecast.channels().get(channel))
              ? List.of(chances(forecast, channel))
              : columns(forecast, channel, stream.coverage());
      if (block.size() > 1 && width(block) + width(columns) > MAX_WIDTH) {
        print(block, out);
        block = new ArrayList<>(List.of(times));
      }
      block.addAll(columns);
    }
    print(block, out);
    if (shown < forecast.channels().size()) {
      out.printf(
          "%nThese are %s of its %s channels. --csv gives all.%n",
          shown, forecast.channels().size());
    }
    printTotals(forecast, stream.zone(), out);
  }

  private static void printTotals(Forecast forecast, ZoneId zone, PrintWriter out) {
    List<String> shown = forecast.channels().stream().limit(MAX_CHANNELS).toList();
    List<Total> totals =
        shown.stream()
            .flatMap(
                name -> forecast.totals().stream().filter(total -> total.channel().equals(name)))
            .toList();
    if (totals.isEmpty()) {
      return;
    }
    boolean hours = Duration.between(totals.get(0).from(), totals.get(0).to()).toHours() <= 1;
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(hours ? "uuuu-MM-dd HH:mm" : "uuuu-MM-dd", Locale.ROOT)
            .withZone(zone);
    TextTable table =
        new TextTable(
            "Totals of", "From", "Sum", "Interval", "Mean", "Interval", "Peak", "Interval");
    for (Total total : totals) {
      List<String> row = new ArrayList<>(List.of(total.channel(), format.format(total.from())));
      for (Total.Estimate each : List.of(total.sum(), total.mean(), total.max())) {
        DoubleFunction<String> digits =
            digits(
                each.upper() - each.lower(),
                new double[] {each.value()},
                each.lower(),
                each.upper());
        row.add(digits.apply(each.value()));
        row.add(interval(each.lower(), each.upper(), digits));
      }
      table.add(row.toArray());
    }
    out.println();
    table.printFigures(out);
  }

  private static int width(List<List<String>> columns) {
    return columns.stream()
        .mapToInt(column -> 2 + column.stream().mapToInt(String::length).max().orElse(0))
        .sum();
  }

  /** Each column has its heading first. */
  private static void print(List<List<String>> columns, PrintWriter out) {
    TextTable table = new TextTable(columns.stream().map(c -> c.get(0)).toArray(String[]::new));
    IntStream.range(1, columns.get(0).size())
        .forEach(row -> table.add(columns.stream().map(column -> column.get(row)).toArray()));
    out.println();
    table.printFigures(out);
  }

  private static List<String> times(LearnedStream stream, int steps) {
    List<Time> times = stream.times();
    if (times.isEmpty()) {
      return column("Step", IntStream.rangeClosed(1, steps).mapToObj(String::valueOf));
    } else if (times.get(0) instanceof Time.Plain) {
      return column("Time", times.stream().map(time -> Digits.text(time.value(), TIME_DIGITS)));
    }
    ZoneId zone = stream.zone();
    List<ZonedDateTime> dates =
        times.stream().map(time -> ((Time.Dated) time).instant().atZone(zone)).toList();
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern("uuuu-MM-dd" + clock(dates), Locale.ROOT);
    String heading = "Time (" + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone) + ")";
    return column(heading, dates.stream().map(format::format));
  }

  /** The pattern for as much of the time of day as the steps need. */
  private static String clock(List<ZonedDateTime> dates) {
    long span = dates.get(dates.size() - 1).toEpochSecond() - dates.get(0).toEpochSecond();
    if (dates.stream().anyMatch(date -> date.getNano() != 0) && span <= 10L * dates.size()) {
      boolean fine =
          span * 100 < dates.size() && dates.stream().anyMatch(d -> d.getNano() % 1_000_000 != 0);
      return fine ? " HH:mm:ss.SSSSSS" : " HH:mm:ss.SSS";
    } else if (dates.stream().anyMatch(date -> date.getSecond() != 0)) {
      return " HH:mm:ss";
    }
    return dates.stream().allMatch(date -> date.toLocalTime().equals(LocalTime.MIDNIGHT))
        ? ""
        : " HH:mm";
  }

  private static List<String> chances(Forecast forecast, int channel) {
    return column(
        forecast.channels().get(channel) + " (chance on)",
        Arrays.stream(forecast.values()[channel])
            .mapToObj(chance -> Double.isNaN(chance) ? "-" : Math.round(100 * chance) + "%"));
  }

  private static List<List<String>> columns(Forecast forecast, int channel, double coverage) {
    double[] values = forecast.values()[channel];
    double[] lower = forecast.lower() == null ? new double[0] : forecast.lower()[channel];
    double[] upper = forecast.upper() == null ? new double[0] : forecast.upper()[channel];
    double[] bounds = DoubleStream.concat(Arrays.stream(lower), Arrays.stream(upper)).toArray();
    DoubleFunction<String> digits =
        digits(lower.length == 0 ? Double.NaN : upper[0] - lower[0], values, bounds);
    List<List<String>> columns = new ArrayList<>();
    columns.add(column(forecast.channels().get(channel), Arrays.stream(values).mapToObj(digits)));
    if (Arrays.stream(lower).anyMatch(Double::isFinite)) {
      Stream<String> intervals =
          IntStream.range(0, values.length).mapToObj(h -> interval(lower[h], upper[h], digits));
      columns.add(column(Digits.text(100 * coverage, 6) + "% interval", intervals));
    }
    for (int level = 0; level < forecast.levels().size(); level++) {
      double[] path = forecast.quantiles()[level][channel];
      columns.add(column("q" + forecast.levels().get(level), Arrays.stream(path).mapToObj(digits)));
    }
    return columns;
  }

  private static String interval(double lower, double upper, DoubleFunction<String> digits) {
    return Double.isNaN(lower) ? "-" : digits.apply(lower) + " to " + digits.apply(upper);
  }

  /**
   * Three digits of the values, or as many as show two of the interval's width, unless all end in
   * 0.
   */
  private static DoubleFunction<String> digits(double width, double[] values, double... bounds) {
    double size = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    int ofValues = size > 0 ? 2 - (int) Math.floor(Math.log10(size)) : 0;
    int ofWidth = width > 0 ? 1 - (int) Math.floor(Math.log10(width)) : ofValues + 1;
    int most = Math.max(0, Math.min(ofWidth, MAX_DECIMALS));
    int needed =
        Stream.of(values, bounds)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .mapToObj(value -> BigDecimal.valueOf(value).setScale(most, RoundingMode.HALF_UP))
            .mapToInt(rounded -> rounded.stripTrailingZeros().scale())
            .reduce(0, Math::max);
    int decimals = Math.max(ofValues, needed);
    String format = ofValues > MAX_DECIMALS || size >= 1e15 ? "%.3e" : "%." + decimals + "f";
    return value ->
        Double.isFinite(value)
            ? String.format(Locale.ROOT, format, value).replaceFirst("^-(?=[0.]+$)", "")
            : "-";
  }

  private static List<String> column(String heading, Stream<String> cells) {
    return Stream.concat(Stream.of(TextTable.printable(heading)), cells).toList();
  }
}
