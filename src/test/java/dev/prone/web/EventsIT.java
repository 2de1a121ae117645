package dev.prone.web;

import static dev.prone.web.Client.route;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Site.Shared.class)
@Timeout(180)
class EventsIT {
  private final Site site;
  private final Client api;

  EventsIT(Site site) {
    this.site = site;
    this.api = site.client();
  }

  @Test
  void thePastAndThenWhatIsNewComeOnceEachAndInOrder() {
    site.feed("steady", 0, 100);
    site.feed("beside", 0, 100);
    site.awaitAccepted("steady", 100);

    List<JsonNode> points = new ArrayList<>();
    try (Client.Listener events = api.listen(route("steady", "events?channel=a"))) {
      assertThat(events.next("start").path("channels")).hasToString("[\"a\"]");
      site.feed("steady", 100, 150);
      while (points.size() < 150) {
        events.next("history").forEach(points::add);
      }
      site.feed("steady", 150, 151);
      events.next("history").forEach(points::add);
      assertThat(events.next("forecast").path("values").properties()).hasSize(1);
    }

    assertThat(points)
        .map(point -> point.at("/observed/a").asDouble())
        .isEqualTo(IntStream.range(0, 151).mapToObj(Site::wave).toList());
    JsonNode latest = api.get(route("steady", "forecast"));
    assertThat(points.get(150).at("/ahead/6/a")).isEqualTo(latest.at("/values/a/5"));
  }

  @Test
  void aWatcherOfAStreamThatDoesNotExistGetsItWhenItDoes() {
    try (Client.Listener events = api.listen(route("awaited", "events"))) {
      assertThat(events.next("health").at("/problem/status").asInt()).isEqualTo(404);

      site.feed("awaited", 0, 1);

      assertThat(events.next("forecast").path("stream").asText()).isEqualTo("awaited");
    }
  }

  @Test
  void ofAWideStreamOnlyAFewChannelsAreSent() {
    site.feed("wide", IntStream.range(0, 20_000).mapToObj(c -> "c" + c).toList(), 0, 10);
    site.awaitAccepted("wide", 10);

    try (Client.Listener events = api.listen(route("wide", "events"))) {
      assertThat(events.next("status").path("channels").asInt()).isEqualTo(20_000);
      assertThat(events.next("forecast").path("values").properties()).hasSize(6);
    }
    assertThat(api.get(route("wide", "channels?search=c1999")).path("total").asInt()).isEqualTo(11);
    Site.until(() -> api.status(route("wide", "modes")) == 200);
    assertThat(api.get(route("wide", "modes")).path("right")).hasSize(10);
    assertThat(api.get(route("wide", "model")).at("/K/0")).hasSize(20_000);
  }

  @Test
  void aBrowserThatReadsNothingHoldsUpNeitherTheLearnerNorOtherBrowsers() throws IOException {
    site.feed("far", 0, 20);
    site.awaitAccepted("far", 20);

    try (Socket stalled = api.raw(route("far", "events"), "localhost");
        Client.Listener events = api.listen(route("far", "events"))) {
      stalled.setReceiveBufferSize(1024);
      for (int step = 20, whileStalled = 0; whileStalled < 3; step++) {
        int sent = step;
        site.feed("far", sent, sent + 1);
        JsonNode forecast = events.next("forecast", next -> next.path("sequence").asInt() == sent);
        assertThat(forecast.at("/values/a")).hasSize(3000);
        whileStalled = aWriteIsBlocked() ? whileStalled + 1 : 0;
      }
    }
  }

  private static boolean aWriteIsBlocked() {
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(thread -> thread.getKey().getState() == Thread.State.WAITING)
        .flatMap(thread -> Arrays.stream(thread.getValue()))
        .anyMatch(frame -> frame.getClassName().endsWith(".HttpOutput"));
  }

  @Test
  void connectionsAreLimitedAndThoseOfBrowsersThatLeftAreFreed() {
    try (Client client = Site.instance(site.cluster("unused."), Site.options(null))) {
      List<Client.Listener> all =
          IntStream.range(0, Events.MAX_CONNECTIONS)
              .mapToObj(i -> client.listen("api/events"))
              .toList();

      assertThat(client.get("api/events").path("cause").asText()).contains("live connections");
      assertThat(client.status("api/streams")).isEqualTo(200);

      all.forEach(Client.Listener::close);
      Site.until(() -> admitsAListener(client));
    }
  }

  private static boolean admitsAListener(Client client) throws IOException {
    try (Socket socket = client.raw("api/events", "localhost")) {
      return socket.getInputStream().readNBytes("HTTP/1.1 2".length())[9] == '2';
    }
  }

  @Test
  void aPreviewHasAForecastBeforeItsPastIsRead() {
    site.feed("glanced", 0, 200);
    site.awaitAccepted("glanced", 200);

    List<String> kinds = new ArrayList<>();
    try (Client.Listener events = api.listen("api/events?search=glanced&previews=1")) {
      JsonNode preview;
      do {
        preview = events.next("preview");
        kinds.add(preview.path("event").asText());
      } while (!preview.path("data").isArray() || preview.path("data").size() < 2);
      assertThat(preview.path("data"))
          .map(point -> point.at("/observed/a").asDouble())
          .isEqualTo(IntStream.range(104, 200).mapToObj(Site::wave).toList());
    }
    assertThat(kinds).containsExactly("start", "status", "history", "forecast", "history");
  }
}
