package dev.prone.streams;

import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.time.PlanTable;
import dev.prone.forecast.time.Plans;
import dev.prone.streams.store.CachedStream;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Passes controls from the streams that supply them to those that take them. */
final class ControlJoin {
  /** A supplier keeps so many values, and then its earliest writes are deleted. */
  private static final int KEPT = 500_000;

  /** A reading waits so long for controls that were there for the one before it. */
  private static final long PATIENCE_MILLIS = 5000;

  /** A supplier whose times advance this much faster than the clock is still catching up. */
  private static final double CATCHING_UP = 10;

  private static final long NEXT = -1;

  /** How far the supplied values go. */
  private enum Coverage {
    NONE,
    PRESENT,
    HORIZON
  }

  /** A reading that has waited since then, when the supplier's values went up to that time. */
  private record Wait(long since, double lastTime) {}

  private final ControlTable table;
  private final ChunkedStore store;
  private final Publisher publisher;
  private final Map<String, Coverage> usual = new HashMap<>();
  private final Map<String, Wait> waits = new HashMap<>();

  ControlJoin(ControlTable table, ChunkedStore store, Publisher publisher) {
    this.table = table;
    this.store = store;
    this.publisher = publisher;
  }

  /**
   * Publishes a supplier's reading. Its plan has the set step, or the time since the reading
   * before.
   */
  void supply(String supplier, Reading reading, Settings settings) {
    double time = Objects.requireNonNull(reading.time()).value();
    ByteBuffer place =
        ByteBuffer.wrap(
            Objects.requireNonNullElseGet(
                store.get(Kind.SUPPLIED, supplier, NEXT),
                () -> ByteBuffer.allocate(12).putInt(0).putDouble(Double.NaN).array()));
    int slot = place.getInt();
    double step = settings.step().orElse(time - place.getDouble());
    for (String control : settings.supplies()) {
      double[] plan =
          step > 0 ? reading.plan().getOrDefault(control, new double[0]) : new double[0];
      for (int h = 0; h <= plan.length; h++) {
        double value = h == 0 ? reading.valueOf(control) : plan[h - 1];
        if (!Double.isNaN(value)) {
          withdraw(supplier, slot);
          String key = ControlTable.key(supplier, control, h == 0 ? time : time + h * step);
          store.put(Kind.SUPPLIED, supplier, slot, key.getBytes(StandardCharsets.UTF_8));
          publisher.send(
              Topic.CONTROLS, key, String.valueOf(value).getBytes(StandardCharsets.UTF_8));
          slot = (slot + 1) % KEPT;
        }
      }
    }
    store.put(
        Kind.SUPPLIED,
        supplier,
        NEXT,
        ByteBuffer.allocate(12).putInt(slot).putDouble(time).array());
  }

  private boolean withdraw(String supplier, int slot) {
    byte[] key = store.get(Kind.SUPPLIED, supplier, slot);
    if (key != null) {
      publisher.send(Topic.CONTROLS, new String(key, StandardCharsets.UTF_8), null);
    }
    return key != null;
  }

  /** Deletes all that a stream has supplied. */
  void forget(String supplier) {
    usual.remove(supplier);
    waits.remove(supplier);
    for (int slot = 0; withdraw(supplier, slot); slot++) {
      store.delete(Kind.SUPPLIED, supplier, slot);
    }
    store.delete(Kind.SUPPLIED, supplier, NEXT);
  }

  /**
   * The snapshot with the controls that its stream takes from another; null while it waits for
   * them.
   */
  @Nullable Snapshot joined(CachedStream cached, Snapshot snapshot) {
    Learner learner = cached.learner();
    Settings settings = learner.settings();
    String supplier = settings.controlsFrom().orElse(null);
    if (supplier == null
        || !(snapshot instanceof Reading reading)
        || reading.time() == null
        || Plans.holdsOnlyControls(reading, settings.controls())) {
      return snapshot;
    }
    double origin = reading.time().value();
    double step =
        learner.accepted() > 1 || settings.step().isPresent() ? learner.step() : Double.NaN;
    int steps = settings.horizonAt(step);
    double last =
        settings.controls().stream()
            .mapToDouble(control -> table.lastTime(supplier, control))
            .min()
            .orElseThrow();
    double half = step > 0 ? step / 2 : 0;
    Coverage coverage =
        last < origin - half
            ? Coverage.NONE
            : last < origin + steps * step - half ? Coverage.PRESENT : Coverage.HORIZON;
    if (coverage.compareTo(usual.getOrDefault(cached.stream(), Coverage.HORIZON)) < 0
        && waits(cached.stream(), last)) {
      return null;
    }
    usual.put(cached.stream(), coverage);
    waits.remove(cached.stream());
    PlanTable supplied = new PlanTable();
    settings
        .controls()
        .forEach(control -> table.read(supplier, control, origin, step, steps, supplied));
    return supplied.withPlan(supplied.joinedTo(reading, settings.controls(), step), step, steps);
  }

  /** The supplier lives in another partition, and its values reach this instance a little later. */
  private boolean waits(String stream, double last) {
    long now = publisher.now();
    Wait wait = waits.get(stream);
    if (wait == null
        || 1000 * (last - wait.lastTime) > CATCHING_UP * (double) (now - wait.since + 1000)) {
      wait = new Wait(now, last);
      waits.put(stream, wait);
    }
    return now - wait.since < PATIENCE_MILLIS;
  }
}
