package dev.prone.forecast;

import dev.prone.forecast.Alert.Kind;
import dev.prone.forecast.ChangeDetector.Finding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A finding on one channel, and the words in which an operator is told of it. */
record Symptom(String channel, Finding finding, double value, double error, double usualError) {
  private static final int MOST_NAMED = 3;

  /** One alert for all that a reading showed, named after the gravest symptom. */
  static Alert alert(long sequence, @Nullable Time time, List<Symptom> symptoms) {
    List<Symptom> gravestFirst =
        symptoms.stream()
            .sorted(
                Comparator.comparing((Symptom symptom) -> symptom.kind() != Kind.CHANGE)
                    .thenComparing(symptom -> symptom.usualError() / Math.abs(symptom.error())))
            .toList();
    Symptom gravest = gravestFirst.get(0);
    List<String> others = gravestFirst.stream().skip(1).map(Symptom::channel).toList();
    String message = gravest.describe() + also("Also affected", others);
    return new Alert(sequence, time, gravest.kind(), gravest.channel(), message);
  }

  /** Describes a stuck channel, with those that stopped within a few readings of it. */
  static String stuck(List<String> names, int channel, List<ChannelMonitor> channels, int within) {
    Motion motion = channels.get(channel).motion();
    long since = channels.get(channel).stuck().since();
    List<String> others =
        IntStream.range(0, names.size())
            .filter(c -> c != channel && channels.get(c).motion().moves() > 0)
            .filter(c -> Math.abs(channels.get(c).stuck().since() - since) <= within)
            .mapToObj(names::get)
            .toList();
    return ("'" + names.get(channel) + "' has read exactly " + number(motion.last(), 15))
        + (" for " + motion.repeats() + " readings, far longer than it usually holds a value.")
        + " Check the sensor and its connection."
        + also("Stopped at the same time", others);
  }

  private Kind kind() {
    return finding == Finding.SURPRISE ? Kind.SURPRISE : Kind.CHANGE;
  }

  private String describe() {
    String changed = "'" + channel + "' behaves differently: ";
    return switch (finding) {
      case SURPRISE ->
          ("'" + channel + "' read " + number(value, 12) + ", which is ")
              + (number(Math.abs(error), 3) + (error > 0 ? " above" : " below") + " its forecast.")
              + (" Its forecasts are usually off by about " + number(usualError, 2) + ".");
      case HIGHER ->
          changed + "it keeps running higher than expected, now " + number(value, 12) + ".";
      case LOWER ->
          changed + "it keeps running lower than expected, now " + number(value, 12) + ".";
      case ROUGHER ->
          (changed + "its forecasts keep missing by far more than the usual ")
              + (number(usualError, 2) + ". It has become noisier, or follows a new pattern.");
      case CALMER -> changed + "it fluctuates much less than it used to.";
    };
  }

  private static String also(String heading, List<String> channels) {
    if (channels.isEmpty()) {
      return "";
    }
    String named =
        channels.stream().limit(MOST_NAMED).collect(Collectors.joining("', '", "'", "'"));
    int more = channels.size() - MOST_NAMED;
    return " " + heading + ": " + named + (more > 0 ? " and " + more + " more." : ".");
  }

  private static String number(double value, int digits) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return rounded.scale() < 0 && rounded.scale() > -9
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
