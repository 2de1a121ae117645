package dev.prone.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.format.output.Json;
import dev.prone.streams.Topic;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One stream for one watcher: its recent past at first, and then whatever is new. */
final class StreamFeed implements Events.Feed {
  private static final int MAX_CHANNELS = 32;
  private static final int USUAL_CHANNELS = 6;

  /** Its last records follow a stream's status by less than this, unless the stream is live. */
  private static final long AFTER_STATUS_MILLIS = 10_000;

  /** By when the records that a status tells of would have been delivered. */
  private static final long DELIVERY_NANOS = 3_000_000_000L;

  private static final List<Topic> FOLLOWED =
      List.of(Topic.FORECASTS, Topic.DIAGNOSTICS, Topic.ALERTS);

  /** As many forecasts as a preview draws. */
  private static final int PREVIEW_RECORDS = 96;

  /** All that was sent before is void, and these channels follow. */
  record Start(String stream, List<String> channels) {}

  private record Owed(ObjectNode forecast, long dueAt) {}

  private final Sources sources;
  private final String stream;
  private final List<String> named;
  private final int most;
  private final boolean preview;
  private final Map<Topic, Subscriptions.Inbox> inboxes = new EnumMap<>(Topic.class);
  private List<String> channels = List.of();
  private @Nullable ConsumerRecord<String, byte[]> lastStatus;
  private long sequence = -1;
  private @Nullable Owed owed;

  /** Of the named channels, or of all if none is named, it tells of the first {@code most}. */
  private StreamFeed(
      Sources sources, String stream, List<String> named, int most, boolean preview) {
    this.preview = preview;
    this.sources = sources;
    this.stream = stream;
    this.named = named;
    this.most = most;
  }

  static StreamFeed of(Sources sources, Context request) {
    Query query = Query.of(request, "channel", "limit");
    List<String> named = request.queryParams("channel");
    int usual = named.isEmpty() ? USUAL_CHANNELS : MAX_CHANNELS;
    return new StreamFeed(
        sources, query.stream(), named, query.number("limit", usual, 1, MAX_CHANNELS), false);
  }

  /**
   * Of the first channel, with a short past and no diagnostics. It gives the forecast in the status
   * at once, and reads the past in its next turn, so that several do not wait for one another.
   */
  static StreamFeed preview(Sources sources, String stream) {
    return new StreamFeed(sources, stream, List.of(), 1, true);
  }

  @Override
  public void advance(Events.Sink sink) throws IOException {
    if (lastStatus != null && inboxes.isEmpty()) {
      follow(lastStatus, sink);
    }
    ConsumerRecord<String, byte[]> status = sources.status(stream);
    if (lastStatus == null
        || lastStatus.offset() != status.offset()
        || lastStatus.partition() != status.partition()) {
      onStatus(status, sink);
    }
    if (!inboxes.isEmpty()) {
      sources.subscriptions().deliver();
    }
    for (Map.Entry<Topic, Subscriptions.Inbox> inbox : inboxes.entrySet()) {
      send(inbox.getKey(), inbox.getValue().take(), sink);
    }
    // A slow stream's few records may all be skipped in a busy partition; its status has the last.
    if (owed != null && System.nanoTime() - owed.dueAt() >= 0) {
      sendForecasts(List.of(owed.forecast()), sink);
    }
  }

  private void onStatus(ConsumerRecord<String, byte[]> status, Events.Sink sink)
      throws IOException {
    byte[] forecast = Records.embedded(status.value(), "forecast");
    List<String> chosen =
        Status.of(status).channels().stream()
            .filter(channel -> named.isEmpty() || named.contains(channel))
            .limit(most)
            .toList();
    boolean afresh =
        lastStatus == null
            || lastStatus.partition() != status.partition()
            || !chosen.equals(channels);
    if (afresh) {
      close();
      channels = chosen;
      sink.send("start", new Start(stream, channels));
    }
    lastStatus = status;
    sink.send("status", shown(status));
    if (afresh && !preview) {
      follow(status, sink);
    }
    ObjectNode latest = Forecasts.cut(forecast, channels);
    if (owed == null && latest.path("sequence").asLong(-1) > sequence) {
      owed = new Owed(latest, System.nanoTime() + (afresh ? 0 : DELIVERY_NANOS));
    }
  }

  private static JsonNode shown(ConsumerRecord<String, byte[]> status) {
    ObjectNode shown = Json.mapper().valueToTree(Summary.of(status));
    return shown.setAll(
        Records.fields(
            status.value(),
            Set.of("modelPublished", "fieldPublished", "openAlerts", "limits", "diagnostics")));
  }

  private void follow(ConsumerRecord<String, byte[]> status, Events.Sink sink) throws IOException {
    for (Topic topic : preview ? List.of(Topic.FORECASTS, Topic.ALERTS) : FOLLOWED) {
      send(topic, subscribe(topic, status), sink);
    }
  }

  /** Returns the recent past. It subscribes first, so that nothing falls between the two. */
  private List<ConsumerRecord<String, byte[]>> subscribe(
      Topic topic, ConsumerRecord<String, byte[]> status) {
    TopicPartition partition = sources.beside(status, topic);
    Subscriptions.Inbox inbox = sources.subscriptions().open(partition, stream);
    inboxes.put(topic, inbox);
    long until = status.timestamp() + AFTER_STATUS_MILLIS;
    List<ConsumerRecord<String, byte[]>> past =
        sources.newest(
            status, topic, 0, until, preview ? PREVIEW_RECORDS : Subscriptions.Inbox.MAX_RECORDS);
    past.forEach(record -> inbox.skipTo(record.offset()));
    return past;
  }

  private void send(Topic topic, List<ConsumerRecord<String, byte[]>> records, Events.Sink sink)
      throws IOException {
    if (records.isEmpty()) {
      return;
    }
    switch (topic) {
      case FORECASTS ->
          sendForecasts(each(records, record -> Forecasts.cut(record.value(), channels)), sink);
      case DIAGNOSTICS -> sink.send("trend", each(records, Records::trend));
      default -> sink.send("alerts", each(records, Records::stamped));
    }
  }

  private void sendForecasts(List<ObjectNode> forecasts, Events.Sink sink) throws IOException {
    ObjectNode latest = forecasts.get(forecasts.size() - 1);
    sequence = latest.path("sequence").asLong();
    owed = null;
    sink.send("history", each(forecasts, Forecasts::point));
    sink.send("forecast", latest);
  }

  private static <T> List<ObjectNode> each(List<T> items, Function<T, ObjectNode> form) {
    return items.stream().map(form).toList();
  }

  @Override
  public void close() {
    inboxes.values().forEach(Subscriptions.Inbox::close);
    inboxes.clear();
    lastStatus = null;
    sequence = -1;
    owed = null;
  }
}
