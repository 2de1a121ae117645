package dev.prone.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.influxdb.client.InfluxDBClient;
import com.influxdb.client.InfluxDBClientFactory;
import com.influxdb.client.domain.WritePrecision;
import com.influxdb.client.write.Point;
import com.influxdb.exceptions.BadRequestException;
import dev.prone.Launched;
import dev.prone.Needs;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(Site.Shared.class)
class InfluxIT {
  private final Site site;
  private final Client api;

  InfluxIT(Site site) {
    this.site = site;
    this.api = site.client();
  }

  private List<String> times(String stream) {
    return site.inputs(stream).stream().map(record -> record.get("time").asText()).toList();
  }

  @Test
  void theCommandLineClientOfVersion1ImportsAFile(@TempDir Path folder) throws IOException {
    String lines =
        """
        # DDL
        CREATE DATABASE plant
        # DML
        # CONTEXT-DATABASE: plant
        sump,site=north level=1.5 1772366400
        sump,site=north level=2.5 1772366460
        """;
    Path file = Files.writeString(folder.resolve("export.txt"), lines);
    try (Client guarded = Site.instance(site.writer(), Site.options("secret"), 1000);
        Launched influx =
            Launched.command(
                folder,
                Needs.program("influx"),
                "-host=127.0.0.1",
                "-port=" + URI.create(guarded.server().address()).getPort(),
                "-username=me",
                "-password=secret",
                "-import",
                "-precision=s",
                "-path=" + file)) {
      assertThat(influx.awaitExit()).as(influx.output()).isZero();
      assertThat(influx.output()).contains("Failed 0 inserts").doesNotContain("error");
    }

    assertThat(times("sump,site=north"))
        .containsExactly("2026-03-01T12:00:00Z", "2026-03-01T12:01:00Z");
    site.awaitAccepted("sump,site=north", 2);
  }

  @Test
  void homeAssistantsTestOfItsConnectionAndItsLinesAreTaken() {
    String line =
        "°C,domain=sensor,entity_id=attic friendly_name_str=\"Attic, north\",value=-3.5 1772366400000000000\n";

    assertThat(api.post("write?db=home_assistant", "\n").statusCode()).isEqualTo(204);
    assertThat(api.post("api/v2/write?bucket=home&precision=ns", "").statusCode()).isEqualTo(204);
    assertThat(api.post("write?db=home_assistant", line).statusCode()).isEqualTo(204);
    assertThat(times("°C,domain=sensor,entity_id=attic")).containsExactly("2026-03-01T12:00:00Z");
  }

  @Test
  void theJavaClientOfVersion2WritesWithGzipAndShowsRefusals() {
    try (Client guarded = Site.instance(site.writer(), Site.options("secret"), 1000);
        InfluxDBClient influx =
            InfluxDBClientFactory.create(
                    guarded.server().address(), "secret".toCharArray(), "org", "bucket")
                .enableGzip()) {
      Instant time = Instant.parse("2026-03-01T12:00:00.250Z");
      Point point =
          Point.measurement("air duct")
              .addTag("room", "a,b")
              .addField("note", "two \"quoted\"\nlines 5")
              .addField("count", 3)
              .time(time, WritePrecision.MS);

      assertThat(influx.ping()).isTrue();
      assertThat(influx.version()).isNotBlank();
      influx.getWriteApiBlocking().writePoint(point);

      assertThat(site.inputs("air duct,room=a,b"))
          .containsExactly(Client.json("{\"time\":\"" + time + "\",\"values\":{\"count\":3.0}}"));
      assertThatThrownBy(
              () -> influx.getWriteApiBlocking().writeRecord(WritePrecision.S, "duct flow=much"))
          .isInstanceOf(BadRequestException.class)
          .hasMessageContaining("no number");
      assertThat(guarded.get("health").get("status").asText()).isEqualTo("pass");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "h, 492324, 2026-03-01T12:00:00Z",
    "m, 29539440, 2026-03-01T12:00:00Z",
    "s, -86400, 1969-12-31T00:00:00Z",
    "ms, 1772366400, 1970-01-21T12:19:26.400Z",
    "u, 1772366400000001, 2026-03-01T12:00:00.000001Z",
    "ns, 1772366400000000001, 2026-03-01T12:00:00.000000001Z",
    "'', 1772366400000000000, 2026-03-01T12:00:00Z"
  })
  void aTimeIsReadInThePrecisionThatIsGiven(String precision, String count, String time) {
    api.post("write?db=any&precision=" + precision, "unit-" + precision + " a=1 " + count);

    assertThat(times("unit-" + precision)).containsExactly(time);
  }

  @Test
  void linesAreSortedAndJoinedAndABadOneSpoilsNoOther() {
    HttpResponse<String> answer =
        api.post(
            "write?precision=s",
            """
            mixed a=3,b=4 1772366460
            mixed a=1 1772366400
            # a comment with a "quote
            mixed state="idle" 1772366430
            mixed a="unclosed 1772366440
            mixed a=9 1772366400000000000
            mixed b=2 1772366400\r
            """);

    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(Client.json(answer.body()).get("error").asText())
        .startsWith("partial write: 2 line(s)")
        .contains("unclosed");
    site.awaitAccepted("mixed", 2);
    assertThat(times("mixed")).containsExactly("2026-03-01T12:00:00Z", "2026-03-01T12:01:00Z");
    assertThat(api.get("api/rejected?search=mixed").get("records")).isEmpty();
  }

  @Test
  void theRouteOfVersion3TakesItsOwnNamesOfPrecision() {
    assertThat(
            api.post("api/v3/write_lp?db=any&precision=second", "third a=1 1772366400")
                .statusCode())
        .isEqualTo(204);
    api.post("api/v3/write_lp?db=any&precision=auto", "third a=2 1772366460000");

    assertThat(times("third")).containsExactly("2026-03-01T12:00:00Z", "2026-03-01T12:01:00Z");
  }

  @Test
  void aPackOfSenMlIsDatedFromItsArrival() {
    api.post("api/readings?stream=pack", "[{\"n\": \"a\", \"t\": -3600, \"v\": 1}]");

    assertThat(Instant.parse(times("pack").get(0)))
        .isBetween(Instant.now().minusSeconds(3700), Instant.now().minusSeconds(3600));
  }

  @Test
  void aLineWithNoTimeGetsItsTimeOfArrival() {
    Instant before = Instant.now().truncatedTo(ChronoUnit.MICROS);
    assertThat(api.post("api/v2/write?precision=s", "undated a=1").statusCode()).isEqualTo(204);

    assertThat(Instant.parse(times("undated").get(0))).isBetween(before, Instant.now());
  }

  @Test
  void aProbeWithNoLinesSucceedsAndWhatCannotBeDoneIsRefused() {
    assertThat(api.post("write", "\n").statusCode()).isEqualTo(204);
    assertThat(api.get("query?q=SHOW+DATABASES").get("error").asText()).contains("no queries");
    assertThat(api.post("write", "flood a=1\n".repeat(100_001)).statusCode()).isEqualTo(413);
    assertThat(api.post("write?precision=d", "a b=1 1").body()).contains("ns, us, ms");
  }
}
