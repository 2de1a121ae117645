package dev.prone.cli;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.format.output.Csv;
import java.io.PrintWriter;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Forecasts as one CSV table: a row for each stream and step, and columns for each channel. */
final class ForecastCsv {

  /** A channel's forecast, or with a suffix one of its bounds or quantiles. */
  private record Heading(String channel, String suffix) {}

  private ForecastCsv() {}

  static void print(List<LearnedStream> streams, PrintWriter out) {
    Set<Heading> headings = new LinkedHashSet<>();
    streams.forEach(stream -> headings.addAll(paths(stream.forecast()).keySet()));
    boolean several = streams.size() > 1;
    boolean timed = streams.stream().anyMatch(stream -> !stream.times().isEmpty());
    List<String> header = new ArrayList<>(several ? List.of("stream") : List.of());
    header.add(timed ? "time" : "step");
    headings.forEach(heading -> header.add(Csv.text(heading.channel() + heading.suffix())));
    out.print(Csv.line(header));
    for (LearnedStream stream : streams) {
      Forecast forecast = stream.forecast();
      Map<Heading, double[]> paths = paths(forecast);
      List<Time> times = stream.times();
      for (int step = 0; step < forecast.values()[0].length; step++) {
        List<String> row = new ArrayList<>(several ? List.of(Csv.text(stream.name())) : List.of());
        row.add(
            times.isEmpty() ? String.valueOf(step + 1) : Csv.time(times.get(step), stream.zone()));
        for (Heading heading : headings) {
          double[] path = paths.get(heading);
          row.add(Csv.number(path == null ? Double.NaN : path[step]));
        }
        out.print(Csv.line(row));
      }
    }
  }

  /** A row of a free run, with each output as simulated and as recorded. The first has a header. */
  static void printSimulated(
      List<String> outputs,
      long index,
      Reading reading,
      double[] simulated,
      ZoneId zone,
      PrintWriter out) {
    Time time = reading.time();
    if (index == 0) {
      List<String> header = new ArrayList<>(List.of(time == null ? "row" : "time"));
      outputs.forEach(name -> header.addAll(List.of(Csv.text(name), Csv.text(name + "_recorded"))));
      out.print(Csv.line(header));
    }
    List<String> row = new ArrayList<>();
    row.add(time == null ? String.valueOf(index) : Csv.time(time, zone));
    for (int j = 0; j < simulated.length; j++) {
      row.add(Csv.number(simulated[j]));
      row.add(Csv.number(reading.valueOf(outputs.get(j))));
    }
    out.print(Csv.line(row));
  }

  private static Map<Heading, double[]> paths(Forecast forecast) {
    Map<Heading, double[]> paths = new LinkedHashMap<>();
    for (int c = 0; c < forecast.channels().size(); c++) {
      String channel = forecast.channels().get(c);
      paths.put(new Heading(channel, ""), forecast.values()[c]);
      if (forecast.lower() != null && forecast.upper() != null) {
        paths.put(new Heading(channel, "_lower"), forecast.lower()[c]);
        paths.put(new Heading(channel, "_upper"), forecast.upper()[c]);
      }
      for (int level = 0; level < forecast.levels().size(); level++) {
        paths.put(
            new Heading(channel, "_q" + forecast.levels().get(level)),
            forecast.quantiles()[level][c]);
      }
    }
    return paths;
  }
}
