package dev.prone.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prone.Launched;
import dev.prone.bridge.delivery.Delivery;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.streams.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.openqa.selenium.Keys;

/** Running a fleet from the page, and what the page must not leave in doubt. */
@ExtendWith(Site.Shared.class)
class OperatorPagesIT {
  private static final Instant START = Instant.parse("2021-06-07T00:00:00Z");

  @AutoClose private static Browser browser;

  private final Site site;
  private final String home;

  OperatorPagesIT(Site site) {
    this.site = site;
    this.home = site.client().server().address();
  }

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @Test
  void aLimitIsSetAndAStreamIsForgottenFromItsPageWithTheAdminToken() {
    site.feed("silo", START, 3600, 0, 40, Site::wave);
    try (Client guarded = site.managing(Site.options(null), "key")) {
      browser.open(guarded.server().address() + "#/stream?id=silo");
      browser.awaitText(".settings input", "Limit above of level");
      browser.type("[name=above]", "9", Keys.ENTER);
      browser.awaitText(".outcome", "needs the admin token");
      browser.type("[name=admin-token]", "key");
      browser.type("[name=horizon]", "soon", Keys.ENTER);
      browser.awaitText(".outcome", "'soon' will not do");
      browser.type("[name=horizon]", Keys.BACK_SPACE.toString().repeat(4), "6h", Keys.ENTER);
      browser.awaitText(".outcome", "Saved");
      site.feed("silo", START, 3600, 40, 41, Site::wave);

      browser.awaitText(".alarm", "'level' is past the limit, above 9.");
      assertThat(browser.text(".tiles")).contains("in 6 steps");

      browser.script("window.confirm = () => true");
      browser.click(".settings .apart > button");
      browser.awaitText("h1", "stream");
      assertThat(guarded.status(Client.route("silo", "status"))).isEqualTo(404);
    }
  }

  @Test
  void maintenanceIsDeclaredAndDeleted() {
    browser.open(home + "#/maintenance?match=%3Cb%3Eoven*");
    browser.awaitText("#pulse", "Live");
    browser.type("[name=reason]", "new seals", Keys.ENTER);

    browser.awaitText(
        ".entry",
        text ->
            text.contains("under way") && text.contains("<b>oven*") && text.contains("new seals"));
    browser.click(".entry button");
    browser.awaitText(".entries", text -> !text.contains("new seals"));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aChartZoomsFromAnHourToAllThatIsRememberedAndReadsOutEveryDigit() {
    site.feed("gas", START, 60, 0, 900, k -> 1_234_600.79 + k % 50 - 1);
    browser.open(home + "#/stream?id=gas");
    browser.awaitText(".channel .row", "latest 1,234,648.79");
    browser.type(
        ".channel .chart",
        Keys.ARROW_LEFT,
        Keys.chord(Keys.SHIFT, Keys.ARROW_LEFT, Keys.ARROW_LEFT),
        Keys.ARROW_LEFT,
        Keys.ARROW_LEFT,
        Keys.ARROW_LEFT,
        Keys.ARROW_LEFT);
    browser.awaitText(".readout", "Reading: 1,234,648.79");

    browser.click(".history .chip:last-child");
    browser.awaitText(".history .chart", "900 values of level");
    browser.click(".history .chip:first-child");
    browser.awaitText(".history .chart", "61 values of level");

    browser.script(
        "URL.createObjectURL = blob => { blob.text().then(text => document.title = text.split('\\n').length + text); return '#/stream?id=gas'; }; HTMLAnchorElement.prototype.click = () => {}");
    browser.click(".history label + button");
    Site.until(
        () ->
            browser
                .script("return document.title")
                .toString()
                .startsWith("63time,level 2021-06-07T13:59:00Z,1234638.79"));
  }

  @Test
  void controlsAreDrawnWithTheirPlanBesideTheTotals() {
    for (int hour = 0; hour < 100; hour++) {
      Time time = new Time.Dated(START.plus(Duration.ofHours(hour)));
      site.sender()
          .send(
              "house",
              new Reading(time, List.of("heat", "outside"), 30 - Site.wave(hour), Site.wave(hour)));
    }
    site.sender()
        .send(
            "house",
            new Reading(
                new Time.Dated(START.plus(Duration.ofHours(100))), List.of("outside"), 9.5));
    site.sender()
        .send(
            "house",
            new Reading(
                new Time.Dated(START.plus(Duration.ofHours(101))), List.of("outside"), 9.5));

    browser.open(home + "#/stream?id=house");

    browser.awaitText(
        ".chart", text -> text.matches("(?s).*The control outside: [\\d.]+, next planned \\d.*"));
    assertThat(browser.text(".totals")).contains("heat");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void alertsThatBeginTogetherAreOneIncidentDatedByTheirReadingsAndSeenToEnd() {
    List<String> tanks = List.of("cistern:1", "cistern:2", "cistern:3", "cistern:4");
    tanks.forEach(
        tank -> site.sender().send(tank, new Reading(new Time.Dated(START), List.of("level"), 99)));
    browser.open(home + "#/alerts?search=cistern:");
    browser.awaitText(".incident.open > .row", "4 alerts began together");
    assertThat(browser.text(".incident > .row time")).contains("2021");
    browser.click(".incident > button");
    browser.script("document.querySelector('.entry a[href$=\"%3A1\"]').focus()");

    site.feed("cistern:1", START, 3600, 1, 40, k -> 50);

    browser.awaitText(".entry .entry.ended", "cistern:1");
    assertThat(browser.text(".incident > .row")).contains("3 open");
    assertThat(browser.script("return document.activeElement.textContent")).isEqualTo("cistern:1");
  }

  @Test
  void theListOfAlertsSaysWhenTheLearnerIsDownOrBehindOrAReceiverRefuses() {
    WebServer idle = Site.server(Site.options(null), site.cluster(), () -> false);
    try (idle) {
      browser.open(idle.address() + "#/alerts");
      browser.awaitText("#pulse", "Not learning");
    }
    site.troubles.set(List.of(new Delivery.Trouble("webhook", "HTTP status 400", 3)));
    try {
      browser.open(home + "#/alerts");
      browser.awaitText(
          "#notice", "The webhook does not take alerts (HTTP status 400). PRONE keeps 3 notices");
    } finally {
      site.troubles.set(List.of());
    }
    browser.script(
        "const real = fetch; window.fetch = (route, options) => route === 'api/health' ? Promise.resolve(Response.json({now: new Date(), ready: true, behind: 120, undelivered: []})) : real(route, options)");
    browser.awaitText("#notice", "The learner is 2 min behind its input.");
  }

  @Test
  void whatHttpRefusedIsFoundAmongTheRejectedBehindAThousandOthers() throws Exception {
    assertThat(site.client().post("api/readings?stream=garbled", "{\"level\": ").statusCode())
        .isEqualTo(400);
    try (KafkaProducer<String, byte[]> producer = site.cluster().producer()) {
      IntStream.range(0, 2200)
          .forEach(
              k ->
                  producer
                      .send(
                          new ProducerRecord<>(
                              site.cluster().name(Topic.SNAPSHOTS),
                              "noise" + k % 20,
                              new byte[] {'?'}))
                      .isDone());
    }
    Site.until(() -> !site.get("api/rejected?limit=1000").toString().contains("garbled"));

    browser.open(home + "#/rejected?search=garbled");

    browser.awaitText(".entry", text -> text.contains("by HTTP") && text.contains("{\"level\":"));
  }

  @Test
  void twoQuickClicksChooseTwoChannelsEvenWhilePaused() {
    site.feed("wide-choice", IntStream.range(0, 30).mapToObj(c -> "c" + c).toList(), 0, 10);
    browser.open(home + "#/stream?id=wide-choice");
    browser.awaitText(".chip", "c8");
    browser.press("p");

    browser.script(
        "['c7', 'c8'].forEach(name => document.querySelector(`.chip[title=${name}]`).click())");

    browser.awaitText(".channel h3", text -> text.endsWith("c5\nc7\nc8"));
  }

  @Test
  void signingOutReachesTheOtherTabs() {
    try (Client guarded = Site.instance(site.cluster(), Site.options("tabs"))) {
      browser.open(guarded.server().address());
      browser.awaitText("h1", "Sign in");
      browser.press("tabs", Keys.ENTER);
      browser.awaitText("#sign-out", "Sign out");
      // A tab that is in a window of its own is never hidden, and so never connects again.
      browser.script(
          "addEventListener('visibilitychange', event => event.stopImmediatePropagation(), true)");

      browser.inAnotherTab(
          guarded.server().address(),
          () -> {
            browser.awaitText("#sign-out", "Sign out");
            browser.click("#sign-out");
            browser.awaitText("h1", "Sign in");
          });

      browser.awaitText("h1", "Sign in");
    }
  }

  @Test
  void aBadAddressIsNoOutage() {
    browser.open(home + "#/?sort=colour");

    browser.awaitText("#notice", "This address is not valid. The parameter sort is 'colour'.");
  }

  @Test
  void aLongListIsReadableAtAnyWidthAndKeepsItsPlaceForTheKeyboard() {
    IntStream.rangeClosed(1, 60)
        .forEach(k -> site.sender().send("bin-" + k, new Reading(null, List.of("level"), 1234.5)));
    browser.open(home + "#/?sort=stream");
    browser.awaitText(".fleet .name", "bin-");
    browser.press("/", "bin-");
    // While they come in, the whole list passes through 60 too.
    await()
        .atMost(Launched.PATIENCE)
        .until(() -> browser.text(".fleet .name").startsWith("bin-1\nbin-2\nbin-3\n"));
    browser.awaitText("main", "1–50 of 60");

    for (int width : List.of(901, 1050, 1120, 1280)) {
      browser.setWidth(width);
      assertThat(
              browser.script(
                  "const cell = document.querySelector('.fleet .latest'); return cell.scrollWidth <= cell.clientWidth && cell.clientWidth > 150"))
          .as("at %s pixels", width)
          .isEqualTo(true);
    }
    browser.press(Keys.ESCAPE);
    browser.click(".live > .row button:last-child");
    browser.awaitText("main", "51–60 of 60");
    assertThat(browser.script("return scrollY")).isEqualTo(0L);

    browser.press("j", Keys.ENTER);
    browser.awaitText("h1", "bin-51");
    browser.press(Keys.ESCAPE);
    browser.awaitText("main", "51–60 of 60");
    assertThat(browser.address()).contains("search=bin-");
  }
}
