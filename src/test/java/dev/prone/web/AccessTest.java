package dev.prone.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.streams.client.Cluster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers whose broker takes connections and never answers. */
class AccessTest {
  private static final String BEARER = "Bearer s3cret";

  private static ServerSocket mute;
  private static Cluster cluster;
  private static Client local;
  private static Client guarded;

  @BeforeAll
  static void start() throws IOException {
    mute = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    Map<String, String> hasty =
        Map.of("default.api.timeout.ms", "200", "request.timeout.ms", "200");
    cluster = new Cluster("127.0.0.1:" + mute.getLocalPort(), "prone.", hasty);
    local = new Client(Site.server(Site.options(null), cluster, () -> false));
    guarded = Site.instance(cluster, Site.options("s3cret"));
  }

  @AfterAll
  static void stop() throws IOException {
    local.close();
    guarded.close();
    mute.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "metrics",
        "api/streams",
        "api/events",
        "api/rejected",
        "api/streams/a/model",
        "api/streams/a/events",
        "health/../api/streams",
        "assets/../metrics"
      })
  void withoutTheTokenNoDataIsGiven(String route) {
    int refused = route.startsWith("health") ? 404 : 401;

    assertThat(guarded.status(route)).isEqualTo(refused);
    assertThat(guarded.status(route, "Authorization", "Bearer s3cre")).isEqualTo(refused);
    assertThat(guarded.status(route + "?token=s3cret")).isEqualTo(refused);
  }

  @Test
  void healthAndThePageNeedNoTokenAndMetricsTakeOne() {
    assertThat(guarded.status("health/live")).isEqualTo(200);
    assertThat(guarded.status("health/ready")).isEqualTo(200);
    assertThat(guarded.status("")).isEqualTo(200);
    assertThat(guarded.status("assets/main.js")).isEqualTo(200);
    assertThat(guarded.status("metrics", "Authorization", BEARER)).isEqualTo(200);
  }

  @Test
  void aSignInGivesACookieThatHoldsNoTokenAndServesOnEveryInstance() {
    assertThat(guarded.send("POST", "api/session").statusCode()).isEqualTo(401);
    String set =
        guarded
            .send("POST", "api/session", "Authorization", BEARER)
            .headers()
            .firstValue("Set-Cookie")
            .orElseThrow();
    String cookie = set.substring(0, set.indexOf(';'));

    assertThat(set).contains("HttpOnly", "SameSite=Strict").doesNotContain("s3cret");
    assertThat(guarded.status("metrics", "Cookie", cookie.replace("=", "=9"))).isEqualTo(401);
    try (Client twin = Site.instance(cluster, Site.options("s3cret"));
        Client stranger = Site.instance(cluster, Site.options("other"))) {
      assertThat(twin.status("metrics", "Cookie", cookie)).isEqualTo(200);
      assertThat(stranger.status("metrics", "Cookie", cookie)).isEqualTo(401);
    }
  }

  @Test
  void withNoTokenItAnswersOnlyToLocalNamesUnlessOpen() throws IOException {
    assertThat(local.rawAnswer("metrics", "localhost:8080")).startsWith("HTTP/1.1 200");
    assertThat(local.rawAnswer("metrics", "[::1]:8080")).startsWith("HTTP/1.1 200");
    assertThat(local.rawAnswer("metrics", "localhost.example")).startsWith("HTTP/1.1 403");
    assertThat(local.rawAnswer("metrics", "127.0.0.1.example")).contains("403", "--http-open");
    assertThat(local.rawAnswer("health/live", "prone.example")).startsWith("HTTP/1.1 200");
    try (Client open = Site.instance(cluster, new WebServer.Options("127.0.0.1", 0, null, true))) {
      assertThat(open.rawAnswer("metrics", "prone.example")).startsWith("HTTP/1.1 200");
    }
  }

  @Test
  void thePageMayLoadOnlyItsOwnFiles() {
    assertThat(local.send("GET", "").headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "script-src 'self';")
        .doesNotContain("unsafe");
    assertThat(local.status("assets/..%2FAccess.class")).isEqualTo(404);
  }

  @Test
  void readinessIsRefusedToGetAndHeadAlike() {
    assertThat(local.status("health/ready")).isEqualTo(503);
    assertThat(local.send("HEAD", "health/ready").statusCode()).isEqualTo(503);
  }

  @Test
  void aBrokerThatIsDownIsNeverTakenForAMissingStream() {
    HttpResponse<String> answer = local.send("GET", "api/streams/pump/forecast");

    assertThat(answer.statusCode()).isEqualTo(503);
    assertThat(answer.headers().firstValue("Retry-After")).isPresent();
    assertThat(Client.json(answer.body()).path("cause").asText()).contains(cluster.address());
    try (Client.Listener events = local.listen("api/events")) {
      JsonNode health = events.next("health");
      assertThat(health.at("/problem/status").asInt()).isEqualTo(503);
      assertThat(health.path("ready").asBoolean()).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "api/streams?limit=0",
        "api/streams?offset=99999999999",
        "api/streams?sort=best",
        "api/events?order=up",
        "api/streams/100%/model",
        "api/streams/%zz/model"
      })
  void aBadRequestIsToldItsCauseAndCure(String route) throws IOException {
    assertThat(local.rawAnswer(route, "localhost"))
        .startsWith("HTTP/1.1 400")
        .contains("application/json", "\"cause\":", "\"cure\":");
  }
}
