package dev.prone.forecast.monitor;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Alert.Kind;
import dev.prone.forecast.Time;
import dev.prone.forecast.monitor.ChangeDetector.Finding;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is amiss with one channel, in words for an operator.
 *
 * @param gravity ranks the symptoms of one kind that come together
 */
record Symptom(String channel, Kind kind, double gravity, String text) {
  private static final int MAX_NAMED = 3;
  private static final int VALUE_DIGITS = 15;

  static Symptom of(String channel, Finding finding, double value, double error, double usual) {
    String text =
        switch (finding) {
          case AWAKE -> "moved to " + near(value, error) + " after standing still from the start.";
          case SURPRISE ->
              ("read " + near(value, error) + ", which is " + number(Math.abs(error), 3))
                  + (error > 0 ? " above" : " below")
                  + (" its forecast. Forecasts are usually off by about " + number(usual, 2) + ".");
          case HIGHER ->
              "keeps coming in above its forecasts, and is now at " + near(value, usual) + ".";
          case LOWER ->
              "keeps coming in below its forecasts, and is now at " + near(value, usual) + ".";
          case ROUGHER ->
              "has become noisier or follows a new pattern: its forecasts keep missing by far more"
                  + (" than the usual " + number(usual, 2) + ".");
          case CALMER -> "fluctuates much less than it used to.";
        };
    Kind kind =
        finding == Finding.AWAKE || finding == Finding.SURPRISE ? Kind.SURPRISE : Kind.CHANGE;
    return new Symptom(channel, kind, Math.abs(error) / usual, text);
  }

  static Symptom shift(String channel, double from, double to) {
    String text =
        (to > from ? "has risen" : "has fallen")
            + (" from its steady level of about " + near(from, to - from))
            + (" to about " + near(to, to - from) + ".");
    return new Symptom(channel, Kind.CHANGE, Double.POSITIVE_INFINITY, text);
  }

  static Symptom stuck(String channel, Motion motion) {
    String text =
        ("has read exactly " + number(motion.last(), VALUE_DIGITS) + " for " + motion.repeats())
            + " readings, far longer than it usually holds a value."
            + " Check the sensor and its connection.";
    return new Symptom(channel, Kind.STUCK, 0, text);
  }

  /** One alert for all that a reading showed, named after the gravest symptom. */
  static Alert alert(long sequence, @Nullable Time time, List<Symptom> symptoms) {
    List<Symptom> gravestFirst =
        symptoms.stream()
            .sorted(
                Comparator.comparing((Symptom symptom) -> symptom.kind() == Kind.SURPRISE)
                    .thenComparingDouble(symptom -> -symptom.gravity()))
            .toList();
    Symptom gravest = gravestFirst.get(0);
    String message =
        "'"
            + gravest.channel()
            + "' "
            + gravest.text()
            + also(gravestFirst.subList(1, symptoms.size()));
    return new Alert(sequence, time, gravest.kind(), gravest.channel(), message);
  }

  private static String also(List<Symptom> others) {
    if (others.isEmpty()) {
      return "";
    }
    String named =
        others.stream().limit(MAX_NAMED).map(Symptom::channel).collect(Collectors.joining("', '"));
    int more = others.size() - MAX_NAMED;
    return " Also affected: '" + named + (more > 0 ? "' and " + more + " more." : "'.");
  }

  /** With just the digits that show a difference of this size. */
  private static String near(double value, double difference) {
    double digits = 3 + StrictMath.log10(Math.abs(value / difference));
    return number(value, Math.max(3, Math.min(VALUE_DIGITS, (int) digits)));
  }

  private static String number(double value, int digits) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    boolean endsInFewZeros = rounded.scale() < 0 && rounded.scale() > -9;
    return endsInFewZeros ? rounded.toPlainString() : rounded.toString();
  }
}
