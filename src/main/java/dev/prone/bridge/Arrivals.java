package dev.prone.bridge;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Gives the time of its arrival to what comes with none. */
public final class Arrivals {
  private static final AtomicLong LATEST_MICROS = new AtomicLong();

  private Arrivals() {}

  /** Always later than the last, since a stream takes each time only once. */
  public static Instant now() {
    long clock = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
    long micros = LATEST_MICROS.updateAndGet(latest -> Math.max(clock, latest + 1));
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }

  /** The input at this time, unless it has one of its own. */
  public static Input dated(Input input, Instant time) {
    if (!(input.snapshot() instanceof Reading bare) || bare.time() != null) {
      return input;
    }
    return new Input(input.stream(), bare.at(new Time.Dated(time)));
  }

  /**
   * A message's inputs, with this stream and time where they have none. Several readings of the
   * same channels get no time, and so stay consecutive steps.
   */
  public static List<Input> completed(List<Input> inputs, String stream, Instant arrival) {
    List<Input> named =
        inputs.stream()
            .map(input -> input.stream() == null ? new Input(stream, input.snapshot()) : input)
            .toList();
    Function<Input, List<?>> series =
        input -> Arrays.asList(input.stream(), input.snapshot().channels());
    Map<List<?>, Long> untimed =
        named.stream()
            .filter(input -> input.snapshot() instanceof Reading own && own.time() == null)
            .collect(Collectors.groupingBy(series, Collectors.counting()));
    return named.stream()
        .map(
            input ->
                untimed.getOrDefault(series.apply(input), 0L) == 1 ? dated(input, arrival) : input)
        .toList();
  }
}
