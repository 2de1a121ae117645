package dev.prone.forecast.monitor;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Alert.Kind;
import dev.prone.forecast.Time;
import dev.prone.support.Listed;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What is amiss with one channel, in words for an operator.
 *
 * @param span over which it stands out
 * @param gravity ranks the symptoms of one kind that come together
 * @param mutual whether it has only parted from others, which may be their fault
 * @param text asked for at once or never, since most symptoms only prolong an episode
 */
record Symptom(String channel, Span span, double gravity, boolean mutual, Supplier<String> text) {
  private static final int MAX_NAMED = 3;

  static final Comparator<Symptom> GRAVEST_FIRST =
      Comparator.comparing(Symptom::mutual)
          .thenComparing(symptom -> symptom.span().isSudden())
          .thenComparingDouble(symptom -> -symptom.gravity());

  /** One alert for all that a reading showed, named after the gravest symptom. */
  static Alert alert(long sequence, @Nullable Time time, Kind kind, List<Symptom> symptoms) {
    List<Symptom> gravestFirst = symptoms.stream().sorted(GRAVEST_FIRST).toList();
    Symptom gravest = gravestFirst.get(0);
    List<String> others =
        gravestFirst.stream().skip(1).filter(s -> !s.mutual()).map(Symptom::channel).toList();
    String message =
        ("'" + gravest.channel() + "' " + gravest.text().get())
            + (others.isEmpty() ? "" : " Also affected: " + listed(others) + ".");
    return new Alert(sequence, time, kind, gravest.channel(), message, null);
  }

  /** The first few of some channels, in quotes. */
  static String listed(List<String> channels) {
    return Listed.first(MAX_NAMED, channels, name -> "'" + name + "'");
  }
}
