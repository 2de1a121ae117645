package dev.prone.format.input;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Completes readings that came in parts. */
@Internal
public final class Readings {

  private Readings() {}

  /** One reading from two that have the same time and trajectory, and no channel in common. */
  public static Optional<Snapshot> joined(Snapshot first, Snapshot second) {
    if (!(first instanceof Reading one && second instanceof Reading other)
        || one.time() == null
        || !one.time().equals(other.time())
        || !Objects.equals(one.trajectory(), other.trajectory())
        || !Collections.disjoint(Set.copyOf(one.channels()), other.channels())) {
      return Optional.empty();
    }
    List<String> channels =
        Stream.concat(one.channels().stream(), other.channels().stream()).toList();
    double[] values =
        DoubleStream.concat(Arrays.stream(one.values()), Arrays.stream(other.values())).toArray();
    Map<String, double[]> plan = new TreeMap<>(one.plan());
    plan.putAll(other.plan());
    return Optional.of(new Reading(one.time(), channels, values, one.trajectory(), plan));
  }
}
