package dev.prone.examples;

import dev.prone.forecast.Layout;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A picture of a free run: each output beside the recording's, and each control. */
public final class SimulationPlot {
  private static final int MAX_PANELS = 8;
  private static final int MAX_POINTS = 8000;

  private final List<String> outputs;
  private final List<String> drawn;

  /** The place on the axis, and then for each channel what was recorded and what was simulated. */
  private final List<double[]> points = new ArrayList<>();

  private long stride = 1;
  private @Nullable Time time;

  public SimulationPlot(Layout layout) {
    outputs = layout.outputs();
    drawn = Stream.concat(outputs.stream(), layout.controls().stream()).limit(MAX_PANELS).toList();
  }

  public void row(long index, Reading reading, double[] simulated) {
    if (index % stride != 0) {
      return;
    }
    time = reading.time();
    double[] point = new double[1 + 2 * drawn.size()];
    point[0] = time == null ? (double) index : Chart.place(time);
    for (int c = 0; c < drawn.size(); c++) {
      point[1 + 2 * c] = reading.valueOf(drawn.get(c));
      point[2 + 2 * c] = c < simulated.length ? simulated[c] : Double.NaN;
    }
    points.add(point);
    if (points.size() == MAX_POINTS) {
      List<double[]> half =
          IntStream.range(0, MAX_POINTS / 2).mapToObj(i -> points.get(2 * i)).toList();
      points.clear();
      points.addAll(half);
      stride *= 2;
    }
  }

  public void write(Path file, ZoneId zone) throws IOException {
    Plot plot = new Plot("The model, run freely", 1, 1000, 320);
    for (int c = 0; c < drawn.size(); c++) {
      Chart chart = plot.add(Chart.overTime(drawn.get(c), time, zone, "Row"));
      boolean output = c < outputs.size();
      chart.line(output ? "Recorded" : "Control", Color.DARK_GRAY, column(0), column(1 + 2 * c));
      if (output) {
        chart.line("Simulated", Chart.BLUE, column(0), column(2 + 2 * c));
      }
    }
    plot.write(file);
  }

  private double[] column(int index) {
    return points.stream().mapToDouble(point -> point[index]).toArray();
  }
}
