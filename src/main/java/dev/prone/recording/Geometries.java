package dev.prone.recording;

import dev.prone.forecast.Reading;
import dev.prone.format.Configuration;
import dev.prone.format.config.Geometry;
import dev.prone.format.config.GeometrySource;
import dev.prone.format.input.Input;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The geometry of each stream that has a {@code shape} or a {@code mesh}. */
@Internal
public final class Geometries {

  private final Configuration configuration;
  private final Map<GeometrySource, Geometry> known = new HashMap<>();

  /** Reads every mesh at once, so that a bad one is refused before any work is done. */
  public Geometries(Configuration configuration) {
    this.configuration = configuration;
    for (GeometrySource source : configuration.geometrySources()) {
      of(source).ifPresent(geometry -> known.put(source, geometry));
    }
  }

  public Optional<Geometry> of(String stream) {
    return Optional.ofNullable(known.get(configuration.geometryFor(stream)));
  }

  public static Optional<Geometry> of(GeometrySource source) {
    Path mesh = source.mesh();
    if (mesh != null) {
      return Optional.of(mesh(mesh));
    }
    return source.shape().isEmpty()
        ? Optional.empty()
        : Optional.of(Geometry.Raster.of(source.shape()));
  }

  /** Reads a file of any known kind, with a row for each point. A third coordinate is ignored. */
  public static Geometry.Mesh mesh(Path file) {
    List<double[]> points = rows(file);
    if (points.size() < 3
        || !points.stream()
            .allMatch(p -> p.length >= 2 && p.length <= 3 && Double.isFinite(p[0] + p[1]))) {
      throw new BadInputException(
          "The mesh " + file + " is no list of points. Give it a row of x and y for each point.");
    }
    return new Geometry.Mesh(
        points.stream().mapToDouble(point -> point[0]).toArray(),
        points.stream().mapToDouble(point -> point[1]).toArray());
  }

  /** The values of each row of a file that has no times, and is small enough to hold. */
  public static List<double[]> rows(Path file) {
    ReadOptions options = ReadOptions.timedBy(ReadOptions.NONE);
    List<double[]> rows = new ArrayList<>();
    Consumer<Input> sink =
        input ->
            rows.add(
                input.snapshot() instanceof Reading reading ? reading.values() : new double[0]);
    new Recording(file.toString(), options, remark -> {}).read(file, sink);
    return rows;
  }
}
