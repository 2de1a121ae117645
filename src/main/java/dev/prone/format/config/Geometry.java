package dev.prone.format.config;

import dev.prone.format.output.Json;
import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where a field's values lie, for drawing. Each point may have several values, its layers, as a
 * velocity has two.
 */
@Internal
public sealed interface Geometry {
  /** A finer field is thinned to about so many points. */
  int MAX_POINTS = 120_000;

  /** The layers of a field of this width; 0 if it does not fit. */
  int layers(int width);

  /** For each point that is drawn, where its value in one layer stands in the field. */
  int[] places(int layer, int width);

  /** What it needs, to tell of a field that does not fit. */
  String needs();

  /** Where the points that are drawn lie. */
  Object drawn();

  /** Rows from the top, as an image has them. */
  record Raster(int rows, int columns, int depth, boolean layersFirst) implements Geometry {

    /** Of three sizes, the first or the last counts the layers, whichever is smaller. */
    public static Raster of(List<Integer> shape) {
      int last = shape.get(shape.size() - 1);
      if (shape.size() < 3) {
        return new Raster(shape.size() == 1 ? 1 : shape.get(0), last, 1, false);
      }
      return shape.get(0) < last
          ? new Raster(shape.get(1), last, shape.get(0), true)
          : new Raster(shape.get(0), shape.get(1), last, false);
    }

    private int stride() {
      int stride = 1;
      while ((long) thinned(rows, stride) * thinned(columns, stride) > MAX_POINTS) {
        stride++;
      }
      return stride;
    }

    private static int thinned(int size, int stride) {
      return (size - 1) / stride + 1;
    }

    @Override
    public int layers(int width) {
      return width == rows * columns * depth ? depth : 0;
    }

    @Override
    public int[] places(int layer, int width) {
      int stride = stride();
      int across = thinned(columns, stride);
      return IntStream.range(0, thinned(rows, stride) * across)
          .map(i -> stride * (i / across * columns + i % across))
          .map(point -> layersFirst ? layer * rows * columns + point : point * depth + layer)
          .toArray();
    }

    @Override
    public String needs() {
      return "its shape holds " + rows * columns * depth + " values";
    }

    @Override
    public Object drawn() {
      return Json.object()
          .put("rows", thinned(rows, stride()))
          .put("columns", thinned(columns, stride()));
    }
  }

  /** Points anywhere in the plane. The values of one point stand together in the field. */
  record Mesh(double[] x, double[] y) implements Geometry {

    private IntStream points() {
      int stride = (x.length - 1) / MAX_POINTS + 1;
      return IntStream.iterate(0, point -> point < x.length, point -> point + stride);
    }

    @Override
    public int layers(int width) {
      return width % x.length == 0 ? width / x.length : 0;
    }

    @Override
    public int[] places(int layer, int width) {
      return points().map(point -> point * layers(width) + layer).toArray();
    }

    @Override
    public String needs() {
      return "its mesh has " + x.length + " points, which each need as many values as the others";
    }

    @Override
    public Object drawn() {
      return Map.of("x", drawn(x), "y", drawn(y));
    }

    /** From the least value, so that single precision serves for map coordinates too. */
    private List<Float> drawn(double[] values) {
      double least = Arrays.stream(values).min().orElseThrow();
      return points().mapToObj(point -> (float) (values[point] - least)).toList();
    }
  }
}
