package dev.prone.streams;

import dev.prone.format.SnapshotFormat;
import dev.prone.format.UnreadableStateException;
import dev.prone.streams.Shelf.Kind;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A task's streams: the recently used in memory, within the budget, and the rest in the store. */
final class Residents implements AutoCloseable {
  private final Shelf shelf;
  private final Spills spills;
  private final MemoryBudget budget;
  private final SnapshotFormat format = new SnapshotFormat();
  private final Map<String, Resident> byLastUse = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Pulse> pulses = new HashMap<>();
  private long bytes;

  Residents(Shelf shelf, Spills spills, MemoryBudget budget) {
    this.shelf = shelf;
    this.spills = spills;
    this.budget = budget;
    budget.join();
  }

  @Nullable Resident inMemory(String stream) {
    return byLastUse.get(stream);
  }

  /** Looks without counting as a use. */
  @Nullable Pulse pulseInMemory(String stream) {
    return pulses.get(stream);
  }

  /** Reads a stream from the store; it stays in memory once {@link #keep} is called. */
  Optional<Resident> load(String stream) {
    return unspill(stream)
        .or(() -> DurableLearner.recover(shelf, stream, format))
        .map(durable -> new Resident(stream, durable, storedPulse(stream)));
  }

  private Optional<DurableLearner> unspill(String stream) {
    try {
      return spills.take(stream).map(copy -> DurableLearner.unspill(shelf, stream, copy));
    } catch (UnreadableStateException damagedCopy) {
      return Optional.empty();
    }
  }

  private Pulse storedPulse(String stream) {
    byte[] sealed = shelf.get(Kind.PULSE, stream, 0);
    return sealed == null ? new Pulse() : Pulse.read(sealed);
  }

  void storePulse(Resident resident) {
    shelf.put(Kind.PULSE, resident.stream(), 0, resident.pulse().write());
  }

  /** Keeps a stream that was just used, and pushes out the least recently used to make room. */
  void keep(Resident resident) {
    boolean arrived = resident.weight() == 0;
    if (arrived) {
      byLastUse.put(resident.stream(), resident);
      pulses.put(resident.stream(), resident.pulse());
    }
    long gain = resident.reweigh();
    if (gain != 0) {
      account(gain, arrived ? 1 : 0);
    }
    trim();
  }

  void trim() {
    while (byLastUse.size() > 1 && budget.exceededBy(bytes)) {
      Resident eldest = byLastUse.values().iterator().next();
      drop(eldest.stream());
      spill(eldest);
      if (eldest.pulse().statusOwed()) {
        storePulse(eldest);
      }
    }
  }

  private void spill(Resident resident) {
    try {
      resident.durable().spill().ifPresent(copy -> spills.put(resident.stream(), copy));
    } catch (OutOfMemoryError noRoomForACopy) {
      // Its checkpoint and journal bring it back too.
      spills.discard(resident.stream());
    }
  }

  /** Lets go of a stream's object, and leaves the store as it is. */
  void drop(String stream) {
    Resident resident = byLastUse.remove(stream);
    if (resident != null) {
      pulses.remove(stream);
      account(-resident.weight(), -1);
    }
  }

  /** Deletes a stream everywhere, readable or not. Returns its pulse if there was such a stream. */
  Optional<Pulse> erase(String stream) {
    Resident resident = inMemory(stream);
    Pulse pulse;
    try {
      pulse = resident == null ? storedPulse(stream) : resident.pulse();
    } catch (UnreadableStateException damaged) {
      pulse = new Pulse();
    }
    drop(stream);
    spills.discard(stream);
    boolean hadPulse = shelf.delete(Kind.PULSE, stream, 0);
    return DurableLearner.erase(shelf, stream) || hadPulse ? Optional.of(pulse) : Optional.empty();
  }

  private void account(long moreBytes, int moreStreams) {
    bytes += moreBytes;
    budget.add(moreBytes, moreStreams);
  }

  /** Objects must not outlive their task: they may hold what an aborted transaction taught. */
  @Override
  public void close() {
    account(-bytes, -byLastUse.size());
    byLastUse.clear();
    pulses.clear();
    budget.leave();
    spills.close();
  }
}
