package dev.prone.streams;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.format.Configuration;
import dev.prone.format.Input;
import dev.prone.format.Json;
import dev.prone.format.SnapshotFormat;
import dev.prone.support.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The streams of one task: each input is learned, stored and answered here. */
final class Fleet implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Fleet.class);

  private final Configuration configuration;
  private final Meters meters;
  private final Shelf shelf;
  private final Residents residents;
  private final Publisher publisher;
  private final SnapshotFormat format = new SnapshotFormat();

  /**
   * Each with its cause. Not stored, so that a restart, perhaps of a mended release, tries again.
   */
  private final Map<String, String> setAside = new HashMap<>();

  private long taken;

  Fleet(Learners learners, Shelf shelf, Residents residents, Publisher publisher) {
    this.configuration = learners.configuration();
    this.meters = learners.meters();
    this.shelf = shelf;
    this.residents = residents;
    this.publisher = publisher;
  }

  void take(Arrival arrival) {
    taken++;
    String stream = arrival.stream();
    byte[] value = arrival.value();
    try {
      requireName(stream);
      if (value == null) {
        forget(stream);
      } else if (arrival.importPart() != null) {
        Imports.add(shelf, stream, arrival.importPart(), value)
            .ifPresent(learner -> install(stream, learner));
      } else {
        learn(stream, value);
      }
    } catch (RejectedException why) {
      publisher.rejected(arrival, why);
    } catch (KafkaException notThisStreamsFault) {
      throw notThisStreamsFault;
    } catch (RuntimeException | Error failure) {
      publisher.rejected(
          arrival, new RejectedException(Reason.SET_ASIDE, putAside(stream, failure)));
    }
  }

  private static void requireName(String stream) {
    if (stream.isEmpty()) {
      throw new RejectedException(
          Reason.NO_STREAM, "The record has no key. Give the stream's name as the key.");
    }
    if (stream.length() > Limits.NAME_LENGTH) {
      throw new RejectedException(
          Reason.TOO_LARGE,
          "The key has "
              + stream.length()
              + " characters; use at most "
              + Limits.NAME_LENGTH
              + ".");
    }
  }

  private void learn(String stream, byte[] value) {
    if (!setAside.isEmpty() && setAside.containsKey(stream)) {
      throw new RejectedException(Reason.SET_ASIDE, setAside.get(stream));
    }
    List<Input> inputs = format.read(value);
    Resident resident =
        find(stream).orElseGet(() -> fresh(stream, new Learner(configuration.settingsFor(stream))));
    long start = System.nanoTime();
    List<Outcome> outcomes = new ArrayList<>(inputs.size());
    RejectedException refusal = null;
    boolean late = false;
    for (Input input : inputs) {
      try {
        outcomes.add(resident.learner().accept(input.snapshot()));
      } catch (RejectedException why) {
        refusal = refusal == null ? why : refusal;
        late |= why.reason() == Reason.LATE;
      }
    }
    long work = System.nanoTime() - start;
    // Late readings leave the model alone, but a run of them tells that the clock was set back.
    if (!outcomes.isEmpty() || late) {
      answer(resident, outcomes, work);
      meters.stored(resident.durable().record(value, work, publisher.now()));
      residents.keep(resident);
    }
    if (refusal != null) {
      throw refusal;
    }
  }

  private void answer(Resident resident, List<Outcome> outcomes, long work) {
    if (!resident.durable().stored()) {
      publisher.claim(resident.stream(), true);
    }
    for (Outcome outcome : outcomes) {
      meters.accepted();
      if (outcome.refresh() != null) {
        meters.refreshed(work);
      }
      if (resident.pulse().beat(publisher.now())) {
        residents.storePulse(resident);
      }
      publisher.outcome(resident, outcome);
    }
  }

  private Resident fresh(String stream, Learner learner) {
    return new Resident(stream, DurableLearner.fresh(shelf, stream, learner), new Pulse());
  }

  /** A stream from memory or from the store, under today's settings. */
  private Optional<Resident> find(String stream) {
    Resident inMemory = residents.inMemory(stream);
    if (inMemory != null) {
      return Optional.of(inMemory);
    }
    long start = System.nanoTime();
    Optional<Resident> loaded = residents.load(stream);
    if (loaded.isPresent()) {
      meters.loaded(System.nanoTime() - start);
      if (reconfigure(loaded.get())) {
        meters.stored(loaded.get().durable().checkpoint());
      }
      residents.keep(loaded.get());
    }
    return loaded;
  }

  /** Returns whether the settings changed. The journal must then restart: it knows only one set. */
  private boolean reconfigure(Resident resident) {
    Learner learner = resident.learner();
    Settings wanted = configuration.settingsFor(resident.stream());
    if (wanted.equals(learner.settings())) {
      return false;
    }
    if (!learner.canKeep(wanted)) {
      publisher.retire(
          resident,
          "Its dictionaries, channels, controls or delays were changed, so it learns afresh.");
    }
    learner.reconfigure(wanted);
    return true;
  }

  private void install(String stream, Learner learner) {
    Resident resident = fresh(stream, learner);
    // First, since it can fail, and the stream must then stay as it is.
    reconfigure(resident);
    visit(stream, old -> publisher.retire(old, "An imported state replaces what it had learned."));
    forget(stream);
    publisher.claim(stream, true);
    meters.stored(resident.durable().checkpoint());
    resident.pulse().beat(publisher.now());
    residents.storePulse(resident);
    residents.keep(resident);
  }

  void forget(String stream) {
    setAside.remove(stream);
    residents.erase(stream).ifPresent(pulse -> publisher.forgotten(stream, pulse));
  }

  /** Works on a stream that may be in the store, outside of any input, and stores its pulse. */
  void visit(String stream, Consumer<Resident> work) {
    try {
      if (!setAside.containsKey(stream)) {
        find(stream)
            .ifPresent(
                resident -> {
                  work.accept(resident);
                  residents.storePulse(resident);
                });
      }
    } catch (KafkaException notThisStreamsFault) {
      throw notThisStreamsFault;
    } catch (RuntimeException | Error failure) {
      putAside(stream, failure);
    }
  }

  /** The pulse of a stream that is in memory: it is newer than the stored one. */
  @Nullable Pulse livePulse(String stream) {
    return residents.pulseInMemory(stream);
  }

  boolean isSetAside(String stream) {
    return setAside.containsKey(stream);
  }

  /** How many records it has been given. */
  long taken() {
    return taken;
  }

  /** Drops a stream's object, which may be half changed, and leaves its stored bytes alone. */
  private String putAside(String stream, Throwable failure) {
    residents.drop(stream);
    String message =
        "The stream is set aside with its stored state kept, and its inputs are rejected until the service restarts or it is reset. The cause: "
            + Publisher.brief(failure);
    LOG.error("The stream {} is set aside", Json.quoted(stream), failure);
    setAside.put(stream, message);
    publisher.setAside(stream, new Alert(0, null, Alert.Kind.SET_ASIDE, null, message));
    return message;
  }

  @Override
  public void close() {
    residents.close();
    publisher.close();
  }
}
