package dev.prone.examples;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.support.BadInputException;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A picture with a panel for each channel: its latest readings, its forecast and its interval. */
public final class ForecastPlot {
  private static final int MAX_PANELS = 12;
  private static final int MAX_IN_ONE_COLUMN = 4;

  private final List<Chart> panels = new ArrayList<>();
  private long channels;

  /** Refuses early what {@link #write} could not do. */
  public static void check(Path file) {
    if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new BadInputException("The plot is a PNG picture. Give a name that ends in .png.");
    } else if (!Plot.canBeDrawn()) {
      throw new BadInputException(
          "A plot needs fonts, and Java finds none. Install fontconfig and a font such as DejaVu.");
    }
  }

  /**
   * Adds a stream's panels, while there is room.
   *
   * @param controls by name, the plan of each; empty for one that has none
   * @param times of the steps ahead; if there are none, steps are counted from the last reading
   */
  public void add(
      String stream,
      List<Reading> readings,
      Forecast forecast,
      Map<String, double[]> controls,
      List<Time> times,
      ZoneId zone,
      double coverage) {
    List<String> names =
        Stream.concat(forecast.channels().stream(), controls.keySet().stream()).toList();
    channels += names.size();
    List<Reading> past = times.isEmpty() ? readings : lastRun(readings);
    double[] before =
        times.isEmpty()
            ? Chart.evenly(1 - past.size(), 1, past.size())
            : past.stream().map(Reading::time).mapToDouble(Chart::place).toArray();
    double[] ahead =
        times.isEmpty()
            ? Chart.evenly(1, 1, forecast.values()[0].length)
            : times.stream().mapToDouble(Chart::place).toArray();
    double[] onward = from(before.length == 0 ? 0 : before[before.length - 1], ahead);
    for (int c = 0; c < names.size() && panels.size() < MAX_PANELS; c++) {
      String channel = names.get(c);
      Time first = times.isEmpty() ? null : times.get(0);
      Chart chart = Chart.overTime(stream + ": " + channel, first, zone, "Steps ahead");
      panels.add(chart);
      double[] read = past.stream().mapToDouble(each -> each.valueOf(channel)).toArray();
      chart.joined("Readings", Color.DARK_GRAY, before, read);
      double[] plan = controls.get(channel);
      if (plan != null) {
        chart.joined("Plan", Chart.BLUE, ahead, plan);
        continue;
      }
      double now = forecast.observed()[c];
      double[][] lower = forecast.lower();
      double[][] upper = forecast.upper();
      if (lower != null && upper != null && !Double.isNaN(lower[c][0])) {
        String name = Math.round(100 * coverage) + "% interval";
        chart.band(name, Chart.BLUE, onward, from(now, lower[c]), from(now, upper[c]));
      }
      chart.line("Forecast", Chart.BLUE, onward, from(now, forecast.values()[c]));
    }
  }

  /** The readings since the clock was last set back. */
  private static List<Reading> lastRun(List<Reading> readings) {
    int first = readings.size() - 1;
    while (first > 0 && isBefore(readings.get(first - 1), readings.get(first))) {
      first--;
    }
    return readings.subList(Math.max(0, first), readings.size());
  }

  private static boolean isBefore(Reading one, Reading next) {
    return one.time() != null && next.time() != null && one.time().value() < next.time().value();
  }

  private static double[] from(double first, double[] rest) {
    return DoubleStream.concat(DoubleStream.of(first), Arrays.stream(rest)).toArray();
  }

  /** Returns a sentence that says what was written. */
  public String write(Path file) throws IOException {
    int columns = panels.size() > MAX_IN_ONE_COLUMN ? 2 : 1;
    Plot plot = new Plot("What comes next", columns, columns == 1 ? 1000 : 800, 320);
    panels.forEach(plot::add);
    plot.write(file);
    return "Wrote the plot "
        + file
        + (channels > panels.size()
            ? ", with " + panels.size() + " of the " + channels + " channels"
            : "");
  }
}
