package dev.prone.streams;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.format.output.FieldParts;
import dev.prone.format.output.RecordFormat;
import dev.prone.format.output.StatusFormat;
import dev.prone.format.output.StatusFormat.Readings;
import dev.prone.format.output.StatusFormat.Status;
import dev.prone.streams.store.CachedStream;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.StreamActivity;
import dev.prone.support.Limits;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Turns what happens to a task's streams into records, and counts them. */
final class Publisher implements AutoCloseable {
  /** Models between refreshes take at most a fifth of the time, and about 4 MB a second. */
  private static final int REST_PER_WORK = 4;

  private static final int REST_MILLIS_PER_PART = 125;
  private static final byte[] NONE = {};

  private final ProcessorContext<? super String, ? super Output> context;
  private final Meters meters;
  private final StreamGauges gauges;
  private final LargeWrites largeWrites;
  private final boolean inService;
  private final EpisodeLog episodes;
  private final int partition;
  private final List<Runnable> pending = new ArrayList<>();

  Publisher(
      ProcessorContext<? super String, ? super Output> context,
      Learners learners,
      ChunkedStore store,
      boolean inService) {
    this.context = context;
    this.meters = learners.meters();
    this.gauges = learners.gauges();
    this.largeWrites = learners.largeWrites();
    this.inService = inService;
    this.episodes = new EpisodeLog(store, (id, notice) -> sendNow(Topic.EPISODES, id, notice));
    this.partition = context.taskId().partition();
  }

  /**
   * Every output is stamped with this: with its input's own time, retention could delete it at
   * once.
   */
  long now() {
    return context.currentSystemTimeMs();
  }

  /** With the next {@link #flush}. */
  void send(Topic topic, String key, byte @Nullable [] value) {
    send(new Record<>(key, new Output(topic, value), now()));
  }

  private void send(Record<String, Output> record) {
    pending.add(() -> forward(record));
  }

  /** Whatever becomes of the rest of the work. */
  void sendNow(Topic topic, String key, byte @Nullable [] value) {
    forward(new Record<>(key, new Output(topic, value), now()));
  }

  /** Only the service has a topic of episodes. */
  private void inEpisodes(Runnable change) {
    if (inService) {
      pending.add(change);
    }
  }

  /** Lets the records go, once the state that they tell of is stored. */
  void flush() {
    pending.forEach(Runnable::run);
    pending.clear();
  }

  private void forward(Record<String, Output> record) {
    if (inService) {
      context.forward(record, ServiceTopology.OUTPUTS);
    } else {
      context.forward(record);
    }
  }

  /** Takes back the records of work that failed. */
  void discard() {

    pending.clear();
  }

  void outcome(CachedStream cached, Outcome outcome) {
    Forecast forecast = outcome.forecast();
    if (forecast != null) {
      cached.activity().expect(forecast);
      meters.count(forecast.status());
      send(Topic.FORECASTS, cached.stream(), cached.durable().note(forecast));
      boolean inParts =
          FieldParts.areNeeded(forecast) && FieldParts.areAffordable(forecast, Limits.HEAP);
      cached.activity().oweField(inParts ? forecast : null);
      field(cached);
    }
    if (!outcome.alerts().isEmpty()) {
      outcome.alerts().forEach(alert -> alert(cached.stream(), alert));
      // Their episodes begin here. The ends are found when the status is published.
      List<Alert> open = cached.learner().openAlerts();
      inEpisodes(() -> episodes.update(cached.stream(), outcome.alerts(), open, now()));
    }
  }

  /** The latest whole forecast, if one waits and the one before has had its rest. */
  void field(CachedStream cached) {
    StreamActivity activity = cached.activity();
    Optional<Forecast> due = activity.fieldDue(now());
    if (due.isPresent()) {
      long stamp = now();
      List<byte[]> parts = FieldParts.split(cached.stream(), due.get());
      parts.forEach(
          part -> send(new Record<>(cached.stream(), new Output(Topic.FIELDS, part), stamp)));
      activity.fieldPublished(stamp, (long) parts.size() * REST_MILLIS_PER_PART);
    }
  }

  /**
   * Diagnostics and a model of all that was learned, between refreshes.
   *
   * @param refresh null if nothing was learned yet
   * @param nanos the time that it took to make
   */
  void interim(CachedStream cached, @Nullable WrittenRefresh refresh, long nanos) {
    StreamActivity activity = cached.activity();
    activity.noModelOwed();
    activity.oweStatus();
    if (refresh != null) {
      refresh(cached, refresh);
    }
    activity.restUntil(
        now()
            + nanos / 1_000_000 * REST_PER_WORK
            + (long) activity.modelParts() * REST_MILLIS_PER_PART);
  }

  void refresh(CachedStream cached, WrittenRefresh refresh) {
    gauges.show(cached.stream(), partition, refresh.diagnostics());
    cached.durable().noteDiagnostics(refresh.record());
    send(Topic.DIAGNOSTICS, cached.stream(), refresh.record());
    ModelParts model = refresh.model();
    if (model != null) {
      if (!model.parts().isEmpty()) {
        largeWrites.before("model", cached, cached.activity().modelAt());
      }
      model(Topic.MODELS, cached.stream(), model);
      dropParts(cached.stream(), model.parts().size(), cached.activity().modelParts());
      cached.activity().modelPublished(now(), model.parts().size());
    }
  }

  private void model(Topic topic, String stream, ModelParts model) {
    long stamp = now();
    for (int i = 0; i < model.parts().size(); i++) {
      String key = ModelParts.key(topic, stream, model.number(), i);
      send(new Record<>(key, new Output(Topic.MODEL_PARTS, model.parts().get(i)), stamp));
    }
    send(new Record<>(stream, new Output(topic, model.record()), stamp));
  }

  private void dropParts(String stream, int from, int to) {
    for (int part = from; part < to; part++) {
      send(Topic.MODEL_PARTS, ModelParts.key(Topic.MODELS, stream, 0, part), null);
    }
  }

  /** Keeps a stream's model retrievable before it learns afresh, and says so. */
  void retire(CachedStream cached, @Nullable ModelParts model, String why) {
    if (model != null) {
      model(Topic.RETIRED_MODELS, cached.stream(), model);
    }
    String message = why + (model != null ? " 'prone inspect --retired' shows its old model." : "");
    Alert alert =
        new Alert(cached.learner().accepted(), null, Alert.Kind.RESTARTED, null, message, null);
    ownAlert(cached.stream(), alert);
  }

  void silent(CachedStream cached) {
    cached.activity().markSilent();
    alert(cached.stream(), silence(cached));
  }

  private static Alert silence(CachedStream cached) {
    Instant since = Instant.ofEpochSecond(cached.activity().lastSeen() / 1000);
    String message =
        "No reading has been accepted since "
            + since
            + ", far longer than is usual for this stream.";
    return new Alert(
        Math.max(0, cached.learner().accepted() - 1), null, Alert.Kind.SILENT, null, message, null);
  }

  /** Publishes an alert of the service's own, and all that waits with it. */
  void announce(String stream, Alert.Kind kind, String message) {
    ownAlert(stream, new Alert(0, null, kind, null, message, null));
    flush();
  }

  private void ownAlert(String stream, Alert alert) {
    alert(stream, alert);
    inEpisodes(() -> episodes.add(stream, alert, now()));
  }

  private void alert(String stream, Alert alert) {
    meters.count(alert.kind());
    send(Topic.ALERTS, stream, RecordFormat.alert(stream, alert));
  }

  void status(CachedStream cached) {
    StreamActivity activity = cached.activity();
    List<Alert> open = new ArrayList<>(cached.learner().openAlerts());
    if (activity.silent()) {
      open.add(0, silence(cached));
    }
    inEpisodes(() -> episodes.update(cached.stream(), List.of(), open, now()));
    List<LimitStatus> limits = cached.learner().limits();
    gauges.showTimeLeft(
        cached.stream(), partition, limits.isEmpty() ? Double.NaN : limits.get(0).timeLeft());
    activity.statusPublished(now());
    status(
        new Status(
            cached.stream(),
            partition,
            now(),
            activity.lastSeen(),
            activity.modelAt(),
            activity.fieldAt(),
            Readings.of(cached.learner(), activity.known(), activity.rejected()),
            activity.replays().list(),
            open,
            limits,
            cached.durable().forecast(),
            cached.durable().diagnostics()));
  }

  private void status(Status status) {
    send(Topic.STATUS, status.stream(), StatusFormat.write(status));
  }

  void setAside(String stream, Alert alert) {
    ownAlert(stream, alert);
    gauges.hide(stream);
    status(
        new Status(
            stream,
            partition,
            now(),
            0,
            0,
            0,
            Readings.NONE,
            List.of(),
            List.of(alert),
            List.of(),
            NONE,
            NONE));
  }

  /** Whether the topology has the topics on which its tasks talk to each other. */
  boolean canRoute() {
    return inService;
  }

  /** They go at once, whatever becomes of the rest of the work. */
  void route(List<Record<String, Output>> records) {
    records.forEach(record -> context.forward(record, ServiceTopology.ROUTED));
  }

  /** Of a stream that goes on in another partition. */
  void retireHalf(String stream, Learner half) {
    half.model()
        .ifPresent(last -> model(Topic.RETIRED_MODELS, stream, ModelParts.of(stream, last)));
    inEpisodes(() -> episodes.endAll(stream, now()));
  }

  void forgotten(String stream, StreamActivity activity) {
    send(Topic.MODELS, stream, null);
    send(Topic.STATUS, stream, null);
    dropParts(stream, 0, activity.modelParts());
    largeWrites.forget(stream);
    inEpisodes(() -> episodes.endAll(stream, now()));
    gauges.hide(stream);
  }

  void rejected(Arrival arrival, RejectedException why) {
    meters.count(why.reason());
    String key =
        arrival.stream()
            .substring(0, Math.min(arrival.stream().length(), RecordOrigin.MAX_KEY_BYTES));
    send(arrival.origin().rejection(key.isEmpty() ? null : key, arrival.value(), why, now()));
  }

  @Override
  public void close() {
    gauges.hideAll(partition);
  }
}
