package dev.prone.format.input;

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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    private @Nullable Instances instances;
    private @Nullable String device;
    private boolean advised;
  }

  private final Map<String, Memory> streams = new LinkedHashMap<>(16, 0.75f, true);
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
    Hints hints = format.hints();
    if (hints.unread() == null
        && !hints.needsEarlierRecords()
        && inputs.stream().noneMatch(input -> isOverridden(input, streamOf.apply(input)))) {
      return new Checked(inputs, true);
    }
    List<Input> checked = new ArrayList<>(inputs.size());
    Map<String, UnreadField> found = new LinkedHashMap<>();
    synchronized (this) {
      for (Input input : inputs) {
        String stream = streamOf.apply(input);
        Memory memory = memory(stream);
        checked.add(settled(input, hints, memory, arrival));
        UnreadField unread = memory.advised ? null : harm(input, stream, hints, memory);
        if (unread != null && !stream.isEmpty()) {
          memory.advised = true;
          found.put(stream, unread);
        }
      }
    }
    found.forEach((stream, unread) -> advice.accept(stream, unread.message()));
    return new Checked(checked, !hints.needsEarlierRecords());
  }

  private static boolean isOverridden(Input input, String stream) {
    return input.stream() != null && !input.stream().equals(stream);
  }

  private Memory memory(String stream) {
    Memory memory = streams.computeIfAbsent(stream, name -> new Memory());
    if (streams.size() > MAX_STREAMS) {
      streams.remove(streams.keySet().iterator().next());
    }
    return memory;
  }

  private static Input settled(Input input, Hints hints, Memory memory, @Nullable Instant arrival) {
    if (!(input.snapshot() instanceof Reading reading)
        || !(reading.time() instanceof Time.Dated time)) {
      return input;
    }
    Instances.Sender sender = hints.senders().get(input);
    Instant later = hints.localTimes().get(time.instant());
    if (sender != null) {
      memory.instances = memory.instances == null ? new Instances() : memory.instances;
      int number = memory.instances.number(sender, time.value());
      return number == 0
          ? input
          : new Input(input.stream() + ",instance=" + (number + 1), reading, input.naming());
    } else if (later != null) {
      Time chosen = new Time.Dated(memory.hour.choose(time.instant(), later, arrival));
      return input.with(reading.at(chosen));
    }
    return hints.guessedTimeKey() == null ? input : input.with(memory.guess.checked(reading));
  }

  /** What was not understood, if the stream is the worse for it. */
  private static @Nullable UnreadField harm(
      Input input, String stream, Hints hints, Memory memory) {
    UnreadField unread = hints.unread();
    if (unread == null && isOverridden(input, stream)) {
      unread = UnreadField.ofName(Objects.requireNonNull(input.stream()));
    }
    if (unread != null) {
      memory.device = memory.device == null ? unread.device() : memory.device;
      if (unread.certain() || !Objects.equals(memory.device, unread.device())) {
        return unread;
      }
    }
    String guessed = hints.guessedTimeKey();
    return guessed != null && memory.guess.withdrawn() ? UnreadField.ofGuess(guessed) : null;
  }

  /**
   * The rejection of the record that {@code format} has just read, with the rule that would have
   * saved it.
   *
   * @param advice is told of each such rule once
   */
  public RejectedException advised(
      SnapshotFormat format, RejectedException why, Consumer<String> advice) {
    UnreadField unread = format.hints().unread();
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
  public synchronized void forget(String stream) {
    streams.remove(stream);
  }

  /** The end of the advice, which is the same for all records of one shape. */
  public static String ruleOf(String advice) {
    return advice.substring(Math.max(0, advice.indexOf(UnreadField.BEFORE_RULE + "[{")));
  }

  public static Alert alert(String advice) {
    return new Alert(0, null, Alert.Kind.UNREAD_FIELD, null, advice, null);
  }
}
