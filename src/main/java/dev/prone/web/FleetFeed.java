package dev.prone.web;

import dev.prone.streams.Topic;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A page of the fleet every second, and if it is short, the first channel of each stream, live. */
final class FleetFeed implements Events.Feed {
  private static final Duration PAGE_EVERY = Duration.ofSeconds(1);
  private static final int MAX_PREVIEWS = 6;

  /** A fleet that is slow to sort is sent more rarely. */
  private static final int REST_PER_WORK = 5;

  /** Where readings are sent. */
  record Input(String address, String topic) {}

  /** An event of a stream's own feed. */
  record Preview(String stream, String event, Object data) {}

  private final Sources sources;
  private final Listing listing;
  private final int mostPreviews;
  private final Map<String, StreamFeed> previews = new HashMap<>();
  private boolean greeted;
  private long pageDue = System.nanoTime();

  FleetFeed(Sources sources, Context request) {
    Query query = Query.of(request, "search", "offset", "limit", "sort", "order", "previews");
    this.sources = sources;
    this.listing = Listing.of(query);
    this.mostPreviews = query.number("previews", 0, 0, MAX_PREVIEWS);
  }

  @Override
  public void advance(Events.Sink sink) throws IOException {
    if (!greeted) {
      greeted = true;
      String topic = sources.cluster().name(Topic.SNAPSHOTS);
      sink.send("input", new Input(sources.cluster().address(), topic));
    }
    long start = System.nanoTime();
    if (start - pageDue >= 0) {
      Listing.Page page = sources.directory().list(listing);
      long work = Math.min(System.nanoTime() - start, PAGE_EVERY.toNanos());
      pageDue = start + Math.max(PAGE_EVERY.toNanos(), REST_PER_WORK * work);
      sink.send("streams", page);
      preview(page.total() <= mostPreviews ? page.streams() : List.of());
    }
    for (Map.Entry<String, StreamFeed> preview : previews.entrySet()) {
      String stream = preview.getKey();
      preview
          .getValue()
          .advance((event, data) -> sink.send("preview", new Preview(stream, event, data)));
    }
  }

  private void preview(List<Summary> shown) {
    Map<String, StreamFeed> before = new HashMap<>(previews);
    previews.clear();
    for (Summary summary : shown) {
      StreamFeed kept = before.remove(summary.stream());
      previews.put(
          summary.stream(), kept == null ? StreamFeed.preview(sources, summary.stream()) : kept);
    }
    before.values().forEach(StreamFeed::close);
  }

  @Override
  public void close() {
    preview(List.of());
    pageDue = System.nanoTime();
  }
}
