package dev.prone.format.config;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the settings {@code shape} and {@code mesh} say of where a field's values lie. They are for
 * drawing alone, so they are no part of what a stream stores.
 *
 * @param shape of one snapshot, as NumPy gives it; empty for a mesh
 * @param mesh a file with a row of x and y for each point
 */
@Internal
public record GeometrySource(List<Integer> shape, @Nullable Path mesh) {
  public static final GeometrySource NONE = new GeometrySource(List.of(), null);

  static final List<String> KEYS = List.of("shape", "mesh");

  public GeometrySource {
    shape = List.copyOf(shape);
    if (!shape.isEmpty() && mesh != null) {
      throw new BadInputException("a field has a 'shape' or a 'mesh'; keep one of the two");
    }
    double values = shape.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    if (shape.size() > 3 || shape.stream().anyMatch(size -> size < 1) || values > Limits.CHANNELS) {
      throw new BadInputException(
          "shape is %s; give rows and columns, such as [40, 100], or [40, 100, 2] for two values at each point, with at most %s values in all"
              .formatted(shape, Limits.CHANNELS));
    }
  }

  /** A mesh is looked for from the folder of the configuration. */
  static GeometrySource read(Map<String, Setting> fields, Setting entry, Path folder) {
    Setting shape = fields.getOrDefault("shape", entry.get("shape"));
    Setting mesh = fields.getOrDefault("mesh", entry.get("mesh"));
    Path file = mesh.map(name -> name.parsed(folder::resolve, "a file such as mesh.npy"));
    return shape.make(() -> new GeometrySource(shape.each(Setting::whole), file));
  }
}
