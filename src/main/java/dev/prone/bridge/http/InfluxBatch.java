package dev.prone.bridge.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.bridge.Arrivals;
import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.InputRecord;
import dev.prone.bridge.InputWriter;
import dev.prone.bridge.RefusedException;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.format.output.Json;
import dev.prone.support.BadInputException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The lines of one write to InfluxDB's routes, each read on its own and dated as InfluxDB would.
 */
final class InfluxBatch {
  private static final int MAX_QUOTED = 60;
  private static final Pattern COUNT = Pattern.compile("-?\\d+");

  private final SnapshotFormat format;
  private final InputWriter writer;
  private final @Nullable ChronoUnit unit;
  private final Instant arrival = Arrivals.now();
  private final List<Input> inputs = new ArrayList<>();
  private @Nullable RefusedException firstProblem;
  private int dropped;

  InfluxBatch(BridgeContext context, @Nullable String precision) {
    format = context.format();
    writer = context.writer();
    // InfluxDB 3 spells them out.
    unit =
        switch (Objects.requireNonNullElse(precision, "")) {
          case "", "auto" -> null;
          case "n", "ns", "nanosecond" -> ChronoUnit.NANOS;
          case "u", "us", "µ", "microsecond" -> ChronoUnit.MICROS;
          case "ms", "millisecond" -> ChronoUnit.MILLIS;
          case "s", "second" -> ChronoUnit.SECONDS;
          case "m" -> ChronoUnit.MINUTES;
          case "h" -> ChronoUnit.HOURS;
          default ->
              throw RefusedException.badInput(
                  "The precision " + Json.quoted(String.valueOf(precision)) + " is unknown.",
                  "Give ns, us, ms, s, m or h.");
        };
  }

  /** Hands on the good lines, and then refuses any others. */
  void write(String body, Consumer<List<InputRecord>> sink) {
    for (int start = 0; start < body.length(); ) {
      if (body.charAt(start) <= ' ') {
        start++;
      } else if (body.charAt(start) == '#') {
        start = nextBreak(body, start);
      } else {
        int end = endOfLine(body, start);
        take(body.substring(start, end).strip());
        InputRecord.requireBatchOf(inputs.size() + dropped);
        start = end;
      }
    }
    sink.accept(InputRecord.of(inputs));
    if (firstProblem != null) {
      // Telegraf knows by the words "partial write" that sending the batch again would not help.
      throw RefusedException.badInput(
          "partial write: %s line(s) were dropped, and %s written. %s"
              .formatted(dropped, inputs.size(), firstProblem.why()),
          "Send lines such as 'tank,site=north level=39.2', with times in the unit of 'precision'.");
    }
  }

  private static int nextBreak(String body, int from) {
    int end = body.indexOf('\n', from);
    return end < 0 ? body.length() : end;
  }

  /** A field's text may span lines. A quote means nothing in a name or a tag. */
  private static int endOfLine(String body, int start) {
    boolean inFields = false;
    boolean inText = false;
    for (int at = start; at < body.length(); at++) {
      char c = body.charAt(at);
      if (c == '\\' && (inText || !body.startsWith("\n", at + 1))) {
        at++;
      } else if (c == '"' && inFields && (inText || body.charAt(at - 1) == '=')) {
        inText = !inText;
      } else if (c == '\n' && !inText) {
        return at;
      }
      inFields |= c == ' ';
    }
    return inText ? nextBreak(body, start) : body.length();
  }

  private void take(String line) {
    int space = line.lastIndexOf(' ');
    String last = line.substring(space + 1);
    boolean counted = unit != null && space > 0 && COUNT.matcher(last).matches();
    try {
      writer.requireFit(line.length());
      if (line.startsWith("{") || line.startsWith("[") || line.indexOf('=') < 0) {
        throw new BadInputException(
            Json.quoted(line.substring(0, Math.min(line.length(), MAX_QUOTED)))
                + " is not line protocol.");
      }
      Instant time = counted ? time(last, Objects.requireNonNull(unit)) : arrival;
      for (Input input : format.read((counted ? line.substring(0, space) : line).getBytes(UTF_8))) {
        inputs.add(Arrivals.dated(input, time));
      }
    } catch (BadInputException problem) {
      // A line of nothing but text is right for InfluxDB, and holds nothing to forecast.
      if (!(problem instanceof RejectedException why && why.reason() == Reason.NO_VALUES)) {
        firstProblem = dropped++ == 0 ? RefusedException.of(problem) : firstProblem;
      }
    }
  }

  /** InfluxDB's times are nanoseconds in 64 bits. */
  private static Instant time(String count, ChronoUnit unit) {
    try {
      return Instant.EPOCH.plusNanos(
          Math.multiplyExact(Long.parseLong(count), unit.getDuration().toNanos()));
    } catch (NumberFormatException | ArithmeticException e) {
      throw new BadInputException("A time lies outside the years 1677 to 2262.", e);
    }
  }
}
