package dev.prone.streams;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Forecast.Status;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Timing;
import dev.prone.streams.store.MemoryBudget;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The learners' metrics, shared by the tasks of one process. */
final class Meters {
  /** With no input for this long, nothing is waiting, so the lag is 0. */
  private static final long IDLE_MILLIS = 5000;

  private static final Duration[] BUCKETS =
      LongStream.of(1, 10, 100, 1000, 10_000).mapToObj(Duration::ofMillis).toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Counter records;
  private final Counter storedBytes;
  private final Timer refreshes;
  private final Timer loads;

  /** For each constant of the enums that label a counter. */
  private final Map<Enum<?>, Counter> counters = new HashMap<>();

  private final AtomicLong waiting = new AtomicLong();
  private volatile long lastInputAt;
  private volatile long lagMillis;

  Meters(MeterRegistry registry, MemoryBudget memory) {
    this.registry = registry;
    records = Counter.builder("prone.records").description("Inputs accepted").register(registry);
    storedBytes =
        Counter.builder("prone.stored")
            .baseUnit("bytes")
            .description("Checkpoints and journal entries stored")
            .register(registry);
    refreshes = timer("prone.refresh", "Time to take an input that refreshes its model");
    loads = timer("prone.load", "Time to bring a stream back into memory");
    counters("prone.placed", "as", Timing.values(), Timing::label, "Inputs by their place in time");
    counters("prone.rejections", "reason", Reason.values(), Reason::label, "Inputs rejected");
    counters("prone.forecasts", "status", Status.values(), Status::label, "Forecasts published");
    counters("prone.alerts", "kind", Alert.Kind.values(), Alert.Kind::label, "Alerts published");
    gauge("prone.lag", "seconds", this::lagSeconds, "How long the latest input waited");
    gauge("prone.waiting.records", null, waiting::get, "Read, and waiting for their learner");
    gauge("prone.resident.streams", null, memory::streams, "Streams in memory");
    gauge("prone.resident", "bytes", memory::used, "Estimated heap of the streams in memory");
    gauge("prone.resident.limit", "bytes", memory::limit, "Heap allowed for streams in memory");
  }

  private void gauge(String name, @Nullable String unit, Supplier<Number> value, String about) {
    Gauge.builder(name, value).baseUnit(unit).description(about).register(registry);
  }

  private Timer timer(String name, String about) {
    return Timer.builder(name)
        .description(about)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  private <E extends Enum<E>> void counters(
      String name, String tag, E[] values, Function<E, String> label, String about) {
    for (E each : values) {
      Counter.Builder counter = Counter.builder(name).tag(tag, label.apply(each));
      counters.put(each, counter.description(about).register(registry));
    }
  }

  private double lagSeconds() {
    return System.currentTimeMillis() - lastInputAt > IDLE_MILLIS ? 0 : lagMillis / 1000.0;
  }

  void arrived(long sentAt, long now) {
    if (now != lastInputAt) {
      lastInputAt = now;
      lagMillis = Math.max(0, now - sentAt);
    }
  }

  void moreWaiting(long records) {
    waiting.addAndGet(records);
  }

  void accepted(Timing timing) {
    count(timing);
    records.increment();
  }

  /** Counts a reason for rejection, a forecast's status or a kind of alert. */
  void count(Enum<?> label) {
    Objects.requireNonNull(counters.get(label)).increment();
  }

  void stored(int bytes) {
    storedBytes.increment(bytes);
  }

  void refreshed(long nanos) {
    refreshes.record(nanos, TimeUnit.NANOSECONDS);
  }

  void loaded(long nanos) {
    loads.record(nanos, TimeUnit.NANOSECONDS);
  }
}
