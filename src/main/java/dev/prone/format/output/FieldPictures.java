package dev.prone.format.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Model;
import dev.prone.format.config.Geometry;
import dev.prone.regression.Eigenmode;
import dev.prone.support.Internal;
import dev.prone.support.NaturalOrder;
import dev.prone.support.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A field, its forecast and its modes as the JSON that {@code field.js} draws. A picture has one
 * byte for each point and layer: 0 where there is no value, else 1 to 255 from low to high.
 */
@Internal
public final class FieldPictures {
  private static final int MAX_LAYERS = 4;
  private static final int MAX_MODES = 4;

  /** An eigenmode with a larger residual says little about the data. */
  private static final double MAX_RESIDUAL = 0.5;

  /** A value for each channel, NaN where there is none. */
  public record Picture(String title, Scale scale, double[] values) {}

  /** How values become colours. */
  public enum Scale {
    /** One scale for all such pictures, so that they can be compared. */
    READING,
    /** The picture's own, with zero in the middle. */
    SIGNED
  }

  /** An eigenvalue, with the real part of its shape. */
  public record Oscillation(double real, double imaginary, double residual, double[] shape) {}

  private FieldPictures() {}

  /** The leading modes of a model whose test observables are the field. */
  public static List<Picture> modes(Model model) {
    int width = model.testNames().size();
    List<Oscillation> oscillations = new ArrayList<>();
    for (Model.EigenmodeValues shape : ModelRecord.shapes(model)) {
      Eigenmode mode = model.eigenmodes().get(oscillations.size());
      oscillations.add(
          new Oscillation(mode.real(), mode.imaginary(), mode.residual(), shape.real()));
    }
    return modes(oscillations, List.of(model.solution().modes().right()), width);
  }

  /** The strongest eigenmodes that the data bear out, or else the first right singular modes. */
  public static List<Picture> modes(List<Oscillation> all, List<double[]> singular, int width) {
    List<Picture> pictures =
        all.stream()
            .filter(mode -> mode.imaginary >= 0 && mode.residual < MAX_RESIDUAL)
            .filter(mode -> mode.shape.length == width)
            .sorted(Comparator.comparingDouble(mode -> -Vectors.dot(mode.shape, mode.shape)))
            .limit(MAX_MODES)
            .map(mode -> new Picture(title(mode), Scale.SIGNED, mode.shape))
            .toList();
    return pictures.size() > 1
        ? pictures
        : IntStream.range(0, Math.min(singular.size(), MAX_MODES))
            .filter(m -> singular.get(m).length == width)
            .mapToObj(m -> new Picture("Singular mode " + (m + 1), Scale.SIGNED, singular.get(m)))
            .toList();
  }

  private static String title(Oscillation mode) {
    double turn = Math.atan2(mode.imaginary, mode.real);
    double growth = 100 * (Math.hypot(mode.real, mode.imaginary) - 1);
    String trend =
        Math.abs(growth) < 0.1
            ? ""
            : String.format(
                Locale.ROOT,
                ", %s %.1f%% a step",
                growth > 0 ? "growing" : "fading",
                Math.abs(growth));
    if (turn == 0) {
      return trend.isEmpty() ? "Steady mode" : "Mode with no cycle" + trend;
    }
    return String.format(Locale.ROOT, "Mode with a period of %.1f steps", 2 * Math.PI / turn)
        + trend;
  }

  /** The first minus the second. */
  public static Picture difference(String title, double[] first, double[] second) {
    double[] values = new double[first.length];
    Arrays.setAll(values, c -> first[c] - second[c]);
    return new Picture(title, Scale.SIGNED, values);
  }

  /** Has only a {@code problem} if the channels do not fit the geometry. */
  public static ObjectNode drawn(Geometry geometry, List<String> channels, List<Picture> pictures) {
    int width = channels.size();
    int layers = Math.min(geometry.layers(width), MAX_LAYERS);
    if (layers == 0) {
      return Json.object()
          .put(
              "problem",
              "The field cannot be drawn: it has %s values, and %s. Correct 'shape' or 'mesh'."
                  .formatted(width, geometry.needs()));
    }
    ObjectNode json = Json.object().putPOJO("geometry", geometry.drawn());
    int[] order = order(channels);
    for (int layer = 0; layer < layers; layer++) {
      int[] places = Arrays.stream(geometry.places(layer, width)).map(at -> order[at]).toArray();
      json.withArrayProperty("layers")
          .addPOJO(pictures.stream().map(each -> shaded(each, pictures, places)).toList());
    }
    return json;
  }

  /** An automatic stream sorts its names by letter, which would put c10 before c2. */
  private static int[] order(List<String> channels) {
    IntStream places = IntStream.range(0, channels.size());
    if (IntStream.range(1, channels.size())
        .anyMatch(c -> channels.get(c - 1).compareTo(channels.get(c)) > 0)) {
      return places.toArray();
    }
    return places
        .boxed()
        .sorted(Comparator.comparing(channels::get, NaturalOrder::compare))
        .mapToInt(c -> c)
        .toArray();
  }

  private record Shaded(String title, boolean signed, double low, double high, byte[] shades) {}

  private static Shaded shaded(Picture picture, List<Picture> all, int[] places) {
    boolean signed = picture.scale == Scale.SIGNED;
    DoubleSummaryStatistics range =
        (signed ? Stream.of(picture) : all.stream().filter(each -> each.scale == Scale.READING))
            .flatMapToDouble(each -> Arrays.stream(places).mapToDouble(at -> each.values[at]))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (range.getCount() == 0) {
      range.accept(0);
    }
    double high = signed ? Math.max(-range.getMin(), range.getMax()) : range.getMax();
    double low = signed ? -high : range.getMin();
    byte[] shades = new byte[places.length];
    for (int i = 0; i < shades.length; i++) {
      double value = picture.values[places[i]];
      double share = high > low ? (value - low) / (high - low) : 0.5;
      shades[i] = (byte) (Double.isFinite(value) ? 1 + Math.round(254 * share) : 0);
    }
    return new Shaded(picture.title, signed, low, high, shades);
  }
}
