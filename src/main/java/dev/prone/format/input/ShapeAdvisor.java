package dev.prone.format.input;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.prone.forecast.Alert;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The one step at which a record is compared with its stream's earlier ones, just after it is
 * parsed. It settles what the record alone leaves open, and says once for each stream what was not
 * understood. It remembers in memory only. Safe to share between threads.
 */
@Internal
public final class ShapeAdvisor {
  private static final int MAX_STREAMS = (int) Math.min(200_000, Limits.HEAP / 20_000);
  private static final int MAX_RULES = 100;

  /**
   * What a record is taken for.
   *
   * @param repeatable whether parsing its bytes again, and checking them again, gives the same
   */
  public record Checked(List<Input> inputs, boolean repeatable) {}

  private static final class Memory {
    private final GuessedTime guess = new GuessedTime();
    private final RepeatedHour hour = new RepeatedHour();
    private final Processes processes = new Processes();
    private @Nullable String device;
    private boolean advised;
  }

  private final LoadingCache<String, Memory> streams =
      Caffeine.newBuilder()
          .maximumSize(MAX_STREAMS)
          .executor(Runnable::run)
          .build(name -> new Memory());
  private final Set<String> rulesShown = new HashSet<>();

  /**
   * Checks the inputs that {@code format} has just read.
   *
   * @param streamOf the stream that an input feeds
   * @param advice gets a stream, and what to tell of it
   */
  public Checked check(
      SnapshotFormat format,
      List<Input> inputs,
      Function<Input, String> streamOf,
      @Nullable Instant arrival,
      BiConsumer<String, String> advice) {
    JsonContext noticed = format.noticed();
    boolean repeatable = noticed == null || !noticed.needsEarlierRecords();
    if (repeatable
        && (noticed == null || noticed.unread == null)
        && inputs.stream().noneMatch(input -> isOverridden(input, streamOf.apply(input)))) {
      return new Checked(inputs, true);
    }
    List<Input> checked = new ArrayList<>(inputs.size());
    for (Input input : inputs) {
      String stream = streamOf.apply(input);
      Memory memory = streams.get(stream);
      UnreadField unread;
      synchronized (memory) {
        checked.addAll(noticed == null ? List.of(input) : settled(input, noticed, memory, arrival));
        unread = memory.advised || stream.isEmpty() ? null : harm(input, stream, noticed, memory);
        memory.advised |= unread != null;
      }
      if (unread != null) {
        advice.accept(stream, unread.message());
      }
    }
    return new Checked(checked, repeatable);
  }

  private static boolean isOverridden(Input input, String stream) {
    return input.stream() != null && !input.stream().equals(stream);
  }

  private static List<Input> settled(
      Input input, JsonContext noticed, Memory memory, @Nullable Instant arrival) {
    if (!(input.snapshot() instanceof Reading reading)
        || !(reading.time() instanceof Time.Dated time)) {
      return List.of(input);
    }
    Processes.Run run = noticed.runs.get(input);
    Instant later = noticed.localTimes.get(time.instant());
    if (run != null) {
      return memory.processes.name(run, input, time.value());
    } else if (later != null) {
      return List.of(
          input.with(
              reading.at(new Time.Dated(memory.hour.choose(time.instant(), later, arrival)))));
    }
    boolean kept =
        noticed.guessedTimeKey == null || memory.guess.isKept(time.value(), reading.channels());
    return List.of(kept ? input : input.with(reading.at(null)));
  }

  /** What was not understood, if the stream is the worse for it. */
  private static @Nullable UnreadField harm(
      Input input, String stream, @Nullable JsonContext noticed, Memory memory) {
    UnreadField unread = noticed == null ? null : noticed.unread;
    if (unread == null && isOverridden(input, stream)) {
      unread = UnreadField.ofName(Objects.requireNonNull(input.stream()));
    }
    if (unread != null) {
      memory.device = memory.device == null ? unread.device() : memory.device;
      if (unread.certain() || !Objects.equals(memory.device, unread.device())) {
        return unread;
      }
    }
    if (noticed != null && noticed.guessedTimeKey != null && memory.guess.withdrawn()) {
      return UnreadField.ofGuess(noticed.guessedTimeKey);
    }
    return memory.processes.haveOverlapped() ? UnreadField.ofProcesses() : null;
  }

  /**
   * The rejection of the record that {@code format} has just read, with the rule that would have
   * saved it.
   *
   * @param advice is told of each such rule once
   */
  public RejectedException advised(
      SnapshotFormat format, RejectedException why, Consumer<String> advice) {
    JsonContext noticed = format.noticed();
    UnreadField unread = noticed == null ? null : noticed.unread;
    if (unread == null
        || !(why.reason() == Reason.NO_STREAM
            ? unread.device() != null
            : why.reason() == Reason.BAD_TIME && unread.certain())) {
      return why;
    }
    if (isFirst(ruleOf(unread.message()))) {
      advice.accept(unread.message());
    }
    return new RejectedException(why.reason(), why.getMessage() + " " + unread.message());
  }

  private synchronized boolean isFirst(String rule) {
    return rulesShown.size() < MAX_RULES && rulesShown.add(rule);
  }

  /** For a stream that is reset. */
  public void forget(String stream) {
    streams.invalidate(stream);
  }

  /** The end of the advice, which is the same for all records of one shape. */
  public static String ruleOf(String advice) {
    return advice.substring(Math.max(0, advice.indexOf(RuleAdvice.RULE)));
  }

  public static Alert alert(String advice) {
    return new Alert(0, null, Alert.Kind.UNREAD_FIELD, null, advice, null);
  }
}
