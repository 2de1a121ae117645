package dev.prone.streams;

import dev.prone.forecast.Diagnostics;
import dev.prone.forecast.Model;
import dev.prone.forecast.Patterns;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The gauges that a limited number of streams have under their own name. Shared by all tasks. */
final class StreamGauges {
  /** A stream with no diagnostics for this long gives its label to one that waits for it. */
  private static final long LEASE_NANOS = Duration.ofDays(1).toNanos();

  /** By name. */
  private static final Map<String, String> DESCRIPTIONS =
      Map.of(
          "model.order",
          "Patterns that carry from past to future: 1 for a drift, 2 for each cycle",
          "model.predictability",
          "The highest correlation of past and future",
          "model.period",
          "Of the clearest cycle, in seconds if the stream has dates",
          "model.rank",
          "Directions that the model keeps",
          "model.condition",
          "Condition number of the lifted data",
          "forecast.error.ratio",
          "Recent squared error over that of repeating the last value",
          "forecast.worst.error.ratio",
          "The same in the channel where it is highest",
          "forecast.coverage.ratio",
          "Share of recent values within the intervals",
          "limit.time.left.seconds",
          "Until a limit is passed: 0 if one is, +Inf if none will be");

  private final MeterRegistry registry;
  private final int most;
  private final DistributionSummary errorRatios;

  /** In the order in which they were last shown. */
  private final Map<String, Labelled> labelled = new LinkedHashMap<>();

  StreamGauges(MeterRegistry registry, int most) {
    this.registry = registry;
    this.most = most;
    errorRatios =
        DistributionSummary.builder("prone.diagnostics.error.ratio")
            .description("The error ratio in each diagnostics record, of all streams")
            .serviceLevelObjectives(0.1, 0.5, 1, 1.25, 2)
            .register(registry);
    Gauge.builder("prone.labelled.streams", labelled::size)
        .description("Streams that have gauges under their own name")
        .register(registry);
    Gauge.builder("prone.labelled.limit.streams", () -> most)
        .description("Streams that may have gauges under their own name")
        .register(registry);
  }

  synchronized void show(String stream, int partition, Diagnostics diagnostics) {
    double errorRatio = diagnostics.accuracy().ratio();
    if (Double.isFinite(errorRatio)) {
      errorRatios.record(errorRatio);
    }
    Labelled own = label(stream, partition, false);
    if (own != null) {
      Model model = diagnostics.model();
      Optional<Patterns> patterns = model.patterns();
      Optional<Double> predictability =
          patterns.flatMap(found -> found.predictability().stream().findFirst());
      Optional<Double> period =
          patterns
              .flatMap(found -> found.cycles().stream().findFirst())
              .map(cycle -> cycle.period());
      DoubleStream coverage =
          Arrays.stream(diagnostics.accuracy().coverage()).filter(Double::isFinite);
      own.set("model.order", patterns.map(found -> (double) found.order()).orElse(Double.NaN));
      own.set("model.predictability", predictability.orElse(Double.NaN));
      own.set("model.period", period.orElse(Double.NaN) * model.step());
      own.set("model.rank", model.solution().rank());
      own.set("model.condition", model.solution().conditionNumber());
      own.set("forecast.error.ratio", errorRatio);
      own.set("forecast.worst.error.ratio", diagnostics.accuracy().worstRatio());
      own.set("forecast.coverage.ratio", coverage.average().orElse(Double.NaN));
    }
  }

  /** Shows the time until a stream's nearest limit is passed, which is NaN if it has no limits. */
  synchronized void showTimeLeft(String stream, int partition, double time) {
    boolean hasLimits = !Double.isNaN(time);
    Labelled own = hasLimits ? label(stream, partition, true) : labelled.get(stream);
    if (own != null && (hasLimits || own.hasLimits)) {
      own.hasLimits = hasLimits;
      own.set("limit.time.left.seconds", time);
    }
  }

  /** Renews a stream's label, or gives it one if there is room. */
  private @Nullable Labelled label(String stream, int partition, boolean hasLimits) {
    long now = registry.config().clock().monotonicTime();
    Labelled own = labelled.remove(stream);
    if (own == null && labelled.size() == most) {
      // Limits tell which streams matter, so one that has them displaces one that has none.
      labelled.values().stream()
          .limit(hasLimits ? most : 1)
          .filter(each -> now - each.shownAt > LEASE_NANOS || (hasLimits && !each.hasLimits))
          .findFirst()
          .ifPresent(displaced -> hide(displaced.stream));
    }
    if (labelled.size() == most) {
      return null;
    }
    own = own == null ? new Labelled(stream, partition) : own;
    own.shownAt = now;
    labelled.put(stream, own);
    return own;
  }

  synchronized void hide(String stream) {
    Optional.ofNullable(labelled.remove(stream))
        .ifPresent(gone -> gone.gauges.forEach(registry::remove));
  }

  synchronized void hideAll(int partition) {
    List.copyOf(labelled.values()).stream()
        .filter(each -> each.partition == partition)
        .forEach(each -> hide(each.stream));
  }

  private final class Labelled {
    private final String stream;
    private final int partition;
    private final List<Meter> gauges = new ArrayList<>();
    private final Map<String, Double> values = new ConcurrentHashMap<>();
    private boolean hasLimits;
    private long shownAt;

    Labelled(String stream, int partition) {
      this.stream = stream;
      this.partition = partition;
    }

    void set(String name, double value) {
      if (values.put(name, value) == null) {
        gauges.add(
            Gauge.builder("prone." + name, () -> values.getOrDefault(name, Double.NaN))
                .tag("stream", stream)
                .description(DESCRIPTIONS.get(name))
                .register(registry));
      }
    }
  }
}
