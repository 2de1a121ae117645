package dev.prone.streams.client;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.streams.ReplayTag;
import dev.prone.support.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Sends one recording to the input topic, at a pace. */
public final class Replay implements BiConsumer<String, Snapshot> {
  /** Leaves room in a trajectory's name for those of the run and of the file's own. */
  private static final int MAX_NAME_LENGTH = 200;

  private static final Duration CLOCK_ERROR = Duration.ofMinutes(1);

  private final Sender sender;
  private final Pace pace;
  private final ReplayTag tag = ReplayTag.random();
  private final @Nullable String trajectory;
  private final Predicate<Snapshot> isLive;
  private long dueAt = System.nanoTime();
  private long sent;

  /** How many seconds each snapshot follows the one before. */
  public interface Pace {
    double secondsBefore(Snapshot snapshot);
  }

  private Replay(
      Sender sender, Pace pace, @Nullable String trajectory, Predicate<Snapshot> isLive) {
    this.sender = sender;
    this.pace = pace;
    this.trajectory = trajectory;
    this.isLive = isLive;
  }

  /** Of a signal that has no end, as a run of its own. */
  public static Replay ofSignal(Sender sender, Pace pace) {
    return new Replay(sender, pace, ReplayTag.random().id(), snapshot -> true);
  }

  /**
   * Of a file.
   *
   * @param piped whether a running sender may be behind it. Readings that were taken after the
   *     start show that one is, and their stream can then fall silent
   */
  public static Replay ofFile(
      Sender sender, Pace pace, @Nullable String trajectory, boolean piped) {
    Instant start = Instant.now();
    return new Replay(sender, pace, trajectory, snapshot -> piped && isSince(start, snapshot));
  }

  private static boolean isSince(Instant start, Snapshot snapshot) {
    return snapshot.time() instanceof Time.Dated dated
        && dated.instant().isAfter(start)
        && dated.instant().isBefore(Instant.now().plus(CLOCK_ERROR));
  }

  /** By the recording's own clock, sped up. With no time, snapshots count as a second apart. */
  public static Pace speed(double factor) {
    return new Pace() {
      private double latest = Double.NaN;

      @Override
      public double secondsBefore(Snapshot snapshot) {
        Time time = snapshot.time();
        double now = time != null ? time.value() : Double.isNaN(latest) ? 0 : latest + 1;
        double interval = now > latest ? now - latest : 0;
        latest = now;
        return interval / factor;
      }
    };
  }

  @Override
  public void accept(String stream, Snapshot snapshot) {
    dueAt += (long) (pace.secondsBefore(snapshot) * 1e9);
    for (long wait; (wait = dueAt - System.nanoTime()) > 0; ) {
      LockSupport.parkNanos(wait);
      if (Thread.interrupted()) {
        throw new InterruptException("The replay was stopped");
      }
    }
    ReplayTag own = new ReplayTag(tag.id(), isLive.test(snapshot));
    sender.send(stream, placed(snapshot, trajectory, tag), own);
    sent++;
  }

  public static void requireTrajectory(String name) {
    if (name.isEmpty() || name.length() > MAX_NAME_LENGTH) {
      throw new BadInputException(
          "The trajectory's name has %s characters. Give one of 1 to %s."
              .formatted(name.length(), MAX_NAME_LENGTH));
    }
  }

  /**
   * A dated reading takes its place by its time, unless a trajectory is named. Nothing tells where
   * one with no date belongs, so each replay of those is a trajectory of its own.
   */
  public static Snapshot placed(Snapshot snapshot, @Nullable String trajectory, ReplayTag replay) {
    if (!(snapshot instanceof Reading reading)) {
      return snapshot;
    }
    String run = reading.time() instanceof Time.Dated ? null : replay.id();
    if (trajectory == null && run == null) {
      return reading;
    }
    return reading.inTrajectory(
        Stream.of(trajectory, run, reading.trajectory())
            .filter(Objects::nonNull)
            .collect(Collectors.joining("/")));
  }

  public ReplayTag tag() {
    return tag;
  }

  public long sent() {
    return sent;
  }

  /** Has a stream forgotten before its next snapshot. */
  public void forget(String stream) {
    sender.forget(stream);
  }
}
