package dev.prone.forecast.engine;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.time.Channels;
import dev.prone.support.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides which channels a stream learns, and sorts each snapshot's values into them. */
final class StreamChannels {
  /** A stream that keeps inventing channels is told of the first few only. */
  private static final int MAX_REPORTED = 16;

  /** In a stream that is full, a channel keeps its place through a silence of so many steps. */
  private static final int LONGEST_SILENCE = 100;

  /** Of the names on either side, since comparing spellings takes their product. */
  private static final int MAX_COMPARED = 100;

  private final transient List<String> controls;
  private final transient boolean chosen;
  private final List<String> reported = new ArrayList<>(0);
  private Channels channels;
  private transient boolean first;

  /** By channel, the pairs that had been learned at its latest value, if it may be replaced. */
  private long[] heard = {};

  /** With the channels of the first snapshot; of none, to restore one. */
  StreamChannels(Settings settings, @Nullable Snapshot first) {
    controls = settings.controls();
    chosen = !settings.channels().isEmpty();
    this.first = first instanceof Reading;
    channels = new Channels(first == null ? List.of() : firstChannels(settings, first.channels()));
  }

  private static List<String> firstChannels(Settings settings, List<String> keys) {
    List<String> names = settings.channels().isEmpty() ? keys : settings.channels();
    for (String control : settings.controls()) {
      if (!names.contains(control)) {
        throw new RejectedException(
            Reason.SETTINGS,
            "The control '%s' is not among the channels %s. Correct 'controls', or send it in the stream's first reading."
                .formatted(control, names.subList(0, Math.min(names.size(), 20))));
      }
    }
    if (settings.controls().size() == names.size()) {
      throw new RejectedException(
          Reason.SETTINGS, "Every channel is a control. Leave at least one to forecast.");
    }
    // A dictionary's centres and domains follow the user's order; the members must not depend on
    // it.
    boolean free =
        settings.automatic() && settings.channels().isEmpty() && !Snapshot.isNumbered(names);
    return free ? names.stream().sorted().toList() : names;
  }

  List<String> names() {
    return channels.names();
  }

  /** Rejects a reading that the stream could never learn. */
  void check(Reading reading, Engine engine) {
    requireNot(engine, EngineForm.PAIRS, "pairs", "readings");
    channels.unknown(reading.channels());
  }

  /** A reading's values in the stream's order. New channels get a place if there is room. */
  double[] arrange(Reading reading, Engine engine) {
    check(reading, engine);
    List<String> unknown = channels.unknown(reading.channels());
    if (!unknown.isEmpty() && !chosen) {
      Channels wider = channels.with(unknown);
      if (engine.widen(wider.names())) {
        channels = wider;
      } else if (engine.findsSteps()) {
        replaceSilent(reading, engine);
      }
      unknown = channels.unknown(reading.channels());
    }
    double[] values = channels.arrange(reading.channels(), reading.values());
    if (!unknown.isEmpty() && Arrays.stream(values).allMatch(Double::isNaN)) {
      throw wrongChannels("The reading has a value for none of");
    }
    return values;
  }

  /** Gives new channels the places of those that have been silent longest. */
  private void replaceSilent(Reading reading, Engine engine) {
    Set<String> known = new HashSet<>(names());
    List<String> unknown =
        IntStream.range(0, reading.values().length)
            .filter(c -> !Double.isNaN(reading.values()[c]))
            .mapToObj(reading.channels()::get)
            .filter(name -> !known.contains(name))
            .sorted()
            .toList();
    long since = engine.forecaster().pairs() - LONGEST_SILENCE;
    Set<String> kept = new HashSet<>(reading.channels());
    kept.addAll(controls);
    int[] silent =
        IntStream.range(0, heard.length)
            .filter(c -> heard[c] < since && !kept.contains(names().get(c)))
            .boxed()
            .sorted(Comparator.comparingLong(c -> heard[c]))
            .limit(unknown.size())
            .mapToInt(Integer::intValue)
            .toArray();
    List<String> renamed = new ArrayList<>(names());
    for (int i = 0; i < silent.length; i++) {
      renamed.set(silent[i], unknown.get(i));
      channels = new Channels(renamed);
      engine.replace(silent[i], names());
      heard[silent[i]] = engine.forecaster().pairs();
    }
  }

  /** Takes note of the channels that an accepted reading has, and tells of any that is ignored. */
  void accepted(Reading reading, double[] values, Engine engine, Events events) {
    if (engine.findsSteps()) {
      long pairs = engine.forecaster().pairs();
      heard = heard.length < values.length ? Arrays.copyOf(heard, values.length) : heard;
      for (int c = 0; c < values.length; c++) {
        heard[c] = Double.isNaN(values[c]) ? heard[c] : pairs;
      }
    }
    if (chosen && first) {
      reportSlip(reading, events);
    } else if (!chosen && reported.size() < MAX_REPORTED) {
      reportIgnored(reading, events);
    }
    first = false;
  }

  private void reportIgnored(Reading reading, Events events) {
    List<String> ignored = channels.unknown(reading.channels());
    for (String name : ignored) {
      if (!reported.contains(name)) {
        reported.add(name);
        String message =
            "The channel '%s' came after the stream's model was laid out, and is ignored%s. To learn it, name it in the setting 'channels', or reset the stream.%s"
                .formatted(
                    name,
                    ignored.size() > 1
                        ? ", with " + (ignored.size() - 1) + " more of this reading"
                        : "",
                    reported.size() == MAX_REPORTED
                        ? " Further ones will be ignored with no alert."
                        : "");
        events.alerts.add(ignored(name, message, reading, events));
        return;
      }
    }
  }

  /** No error, since a channel that the first reading lacks may yet come. */
  private void reportSlip(Reading reading, Events events) {
    List<String> ignored = without(reading.channels(), names());
    for (String absent : without(names(), reading.channels())) {
      Optional<String> meant = Spelling.meant(absent, ignored);
      if (meant.isPresent()) {
        String message =
            "The channel '%s' is ignored, while the setting 'channels' names '%s', which the first reading lacks. If that is a slip, correct the setting."
                .formatted(meant.get(), absent);
        events.alerts.add(ignored(meant.get(), message, reading, events));
        return;
      }
    }
  }

  private static List<String> without(List<String> names, List<String> others) {
    Set<String> excluded = new HashSet<>(others);
    return names.stream().filter(name -> !excluded.contains(name)).limit(MAX_COMPARED).toList();
  }

  private static Alert ignored(String channel, String message, Reading reading, Events events) {
    return new Alert(
        events.sequence, reading.time(), Alert.Kind.IGNORED_CHANNEL, channel, message, null);
  }

  /** The pair in the stream's order. */
  Pair arrange(Pair pair, Engine engine) {
    requireNot(engine, EngineForm.READINGS, "readings", "pairs");
    int unknown = channels.unknown(pair.channels()).size();
    if (pair.channels().size() - unknown != names().size() || (unknown > 0 && !chosen)) {
      throw wrongChannels("The pair does not have exactly");
    }
    return new Pair(
        names(),
        channels.arrange(pair.channels(), pair.x()),
        channels.arrange(pair.channels(), pair.y()),
        pair.weight());
  }

  private static void requireNot(Engine engine, EngineForm other, String learned, String given) {
    if (engine.form() == other) {
      throw new RejectedException(
          Reason.SETTINGS,
          "This stream began with %s, and the automatic forecaster does not mix in %s. Send them under another key, or configure a trial dictionary."
              .formatted(learned, given));
    }
  }

  private RejectedException wrongChannels(String problem) {
    List<String> names = channels.names();
    return new RejectedException(
        Reason.WRONG_WIDTH,
        "%s this stream's %s channels %s. Send those, or use another key."
            .formatted(problem, names.size(), names.subList(0, Math.min(names.size(), 20))));
  }
}
