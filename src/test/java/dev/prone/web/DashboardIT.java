package dev.prone.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.examples.DemoSignals;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import java.net.URI;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.openqa.selenium.Keys;

@ExtendWith(Site.Shared.class)
class DashboardIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)>&amp;</script>#?/..%";

  private static Browser browser;

  private final Site site;
  private final String home;

  DashboardIT(Site site) {
    this.site = site;
    this.home = site.client().server().address();
  }

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  private void openStream(String stream) {
    browser.open(home + "#/stream?id=" + Client.encoded(stream));
  }

  private static Object picture() {
    return browser.script("return document.querySelector('.channel canvas').toDataURL()");
  }

  @Test
  void aStreamAppearsAndIsReachedByKeyboardAndItsChartAdvances() {
    browser.open(home);
    browser.awaitText("#pulse", text -> !text.equals("Connecting"));

    site.feed("turbine", 0, 120);
    browser.awaitText(".fleet tbody", "turbine");
    browser.press("/", "TURB");
    browser.awaitText(".fleet .name", text -> text.equals("turbine"));
    browser.awaitText(".chart", "a at reading 119");
    browser.press(Keys.ARROW_DOWN, Keys.ENTER);

    browser.awaitText(".channel .chart", "a at reading 119");
    Object before = picture();
    site.feed("turbine", 120, 130);
    browser.awaitText(".channel .chart", "a at reading 129");
    assertThat(picture()).isNotEqualTo(before);
    assertThat(browser.address()).endsWith("#/stream?id=turbine");

    browser.press("j", Keys.ARROW_LEFT);
    browser.awaitText(".readout", "Forecast: ");
    browser.awaitText(".equations", "a[+1] =");
    assertThat(browser.text(".bars")).contains("last value");
    browser.awaitText(".headline", "One cycle, of 25 steps. Order 2");
    browser.awaitText(".patterns .chart", "Order over time");
    assertThat(browser.script("return document.querySelectorAll('canvas').length")).isEqualTo(9L);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theDemosPumpShowsItsAlertWhereverAlertsShowAndThenItsSecondCycle() {
    openStream("pump");
    browser.awaitText("main", "There is no stream of this name");

    List<Reading> pump =
        DemoSignals.all(Instant.now()).stream()
            .filter(signal -> signal.stream().equals("pump"))
            .flatMap(signal -> signal.readings().limit(1000))
            .toList();
    pump.subList(0, 680).forEach(reading -> site.sender().send("pump", reading));

    browser.awaitText(".alarm", "change");
    browser.awaitText(".entries", "change");
    browser.press(Keys.ESCAPE);
    browser.awaitText(".fleet .tag", "change");
    browser.click("nav a[href='#/alerts']");
    browser.awaitText(".entries", "pump");

    pump.subList(680, 1000).forEach(reading -> site.sender().send("pump", reading));
    browser.open(home + "#/?search=pump&sort=order");
    browser.awaitText(".fleet .patterns", "Two cycles, of 2 s and 550 ms");
    openStream("pump");
    browser.awaitText(".headline", "Order 4");
    assertThat(browser.text(".cycles tbody tr"))
        .containsPattern("550 ms\\s+Steady\\s+(flow|pressure) ±");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void eachKindOfChannelIsNamedAndDrawnAsWhatItIs() {
    List<String> channels = List.of("rotor", "sawtooth", "door", "turns", "load");
    for (int t = 0; t < 200; t++) {
      double angle = 5 * t % 360;
      site.sender()
          .send(
              "mill",
              new Reading(null, channels, angle, angle, t % 10 < 4 ? 1 : 0, t / 8.0, Site.wave(t)));
    }
    openStream("mill");
    browser.awaitText(".channel .chart", "rotor at reading 199: 275°");

    assertThat(browser.text(".channel .row"))
        .containsSubsequence(
            "chance of on",
            "never below 0",
            "direction in degrees",
            "plain number",
            "running total");
    assertThat(browser.text(".channel .chart"))
        .containsPattern("door at reading 199: off, next \\d+% likely on");
    assertThat(browser.steepestLine(".channel:nth-child(3)")).isBetween(0.01, 0.3);
    assertThat(browser.steepestLine(".channel:nth-child(4)")).isGreaterThan(0.4);

    browser.open(home + "#/?search=mill");
    browser.awaitText(".chart", "door at reading 199: off");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void quantilesAreDrawnAsAFanAndReadOut() {
    Random random = new Random(1);
    for (int t = 0; t < 300; t++) {
      double inflow = Site.wave(t) + random.nextDouble();
      site.sender().send("reservoir", new Reading(null, List.of("inflow"), inflow));
    }
    openStream("reservoir");
    browser.awaitText(".channel .chart", "inflow at reading 299");
    browser.press("j", Keys.ARROW_LEFT);

    browser.awaitText(".readout", "Forecast: ");
    assertThat(browser.text(".readout"))
        .containsSubsequence("Upper", "90% quantile", "10% quantile", "25% quantile")
        .containsOnlyOnce("50% quantile");
    assertThat(browser.translucentShades(".channel")).isEqualTo(3);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void monthsAreDrawnAtTheirOwnTimes() {
    OffsetDateTime first = OffsetDateTime.parse("2020-01-01T00:00Z");
    for (int month = 0; month < 40; month++) {
      Time time = new Time.Dated(first.plusMonths(month).toInstant());
      site.sender().send("sales", new Reading(time, List.of("sold"), Site.wave(month)));
    }
    openStream("sales");
    browser.awaitText(".channel .chart", "sold at reading 39");
    browser.press("j", Keys.ARROW_LEFT);

    String lastStep = "return (await import('./assets/words.js')).moment('2025-04-01T00:00Z')";
    browser.awaitText(".readout", (String) browser.script(lastStep));
    assertThat(browser.text(".tiles")).contains("731 d").containsPattern("Unusual\\s*0\\.\\d\\d");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void namesFullOfMarkupStayTextAndFitAPhone() throws Exception {
    site.feed(MARKUP, List.of("<b>x</b>" + "y".repeat(80), "__proto__"), 0, 70);
    site.sendText(MARKUP, "<b>no json</b>");
    browser.setWidth(360);
    try {
      browser.open(home + "#/?search=onerror");
      browser.awaitText(".fleet .name", MARKUP::equals);
      assertNoMarkupAndNoOverflow();

      browser.click(".fleet .name");
      browser.awaitText(".modes", "<b>x</b>");
      browser.awaitText(".channel .chart", "__proto__ at reading 69: 9.9");
      browser.awaitText(".cycles", "<b>x</b>");
      assertThat(browser.text("h1")).isEqualTo(MARKUP);
      assertNoMarkupAndNoOverflow();

      browser.click("main a[href^='#/rejected']");
      browser.awaitText(".entry pre", "<b>no json</b>");
      assertThat(browser.text(".entry .tag")).isEqualTo("not json");
      assertNoMarkupAndNoOverflow();
      assertThat(browser.errors()).isEmpty();
    } finally {
      browser.setWidth(1280);
    }
  }

  private static void assertNoMarkupAndNoOverflow() {
    assertThat(browser.script("return document.querySelector('main img, main b')")).isNull();
    assertThat((Long) browser.script("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(360);
  }

  @Test
  void theFleetShowsAllOfANameThatHoldsLabels() {
    String name = "node_network_receive_bytes_total{device=\"eth0\",instance=\"web-1:9100\"}";
    site.feed(name, List.of("a"), 0, 1);
    browser.open(home + "#/?search=node_network_receive");
    browser.awaitText(".fleet .name", name::equals);

    String shownWhole =
        """
        const link = document.querySelector('.fleet .name');
        return [link, link.parentNode].every(box => box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight);
        """;
    assertThat(browser.script(shownWhole)).isEqualTo(true);
  }

  @Test
  void aChoiceAmongManyChannelsIsKeptInTheLink() {
    site.feed("wide-array", IntStream.range(0, 300).mapToObj(c -> "c" + c).toList(), 0, 10);
    openStream("wide-array");
    browser.awaitText("main", "Showing 6 of 300 channels");

    browser.press("/", "c299");
    browser.awaitText(".chip", "c299");
    browser.click(".chip[title=c299]");
    browser.open(browser.address());

    browser.awaitText(".channel h3", text -> text.equals("c0\nc1\nc2\nc3\nc4\nc5\nc299"));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theThemeFollowsItsKeyAndIsRemembered() {
    String background = "return getComputedStyle(document.body).backgroundColor";
    browser.open(home);
    Object first = browser.script(background);

    browser.press("t");
    browser.open(home);

    assertThat(browser.script(background)).isNotEqualTo(first);
  }

  @Test
  void anEmptyServiceShowsHowToBeginAndALostOneSaysSoUntilItIsBack() {
    int port;
    try (Client empty = Site.instance(site.cluster("empty."), Site.options(null))) {
      port = URI.create(empty.server().address()).getPort();
      browser.open(empty.server().address());
      browser.awaitText(".welcome", "-b " + site.cluster().address() + " -t empty.snapshots");
      browser.awaitText("#pulse", "Live");
      assertThat(browser.text("#notice")).isEmpty();
    }
    browser.awaitText("#notice", "No connection");

    WebServer.Options same = new WebServer.Options("127.0.0.1", port, null, false);
    WebServer idle = Site.server(same, site.cluster("empty."), () -> false);
    try (idle) {
      browser.awaitText("#notice", "not learning");
    }
  }

  @Test
  void aSharedLinkLeadsThroughTheSignInAndNeverHoldsTheToken() {
    site.feed("private", 0, 5);
    try (Client guarded = Site.instance(site.cluster(), Site.options("s3cret"))) {
      String link = guarded.server().address() + "#/stream?id=private";
      browser.open(link);
      browser.awaitText("h1", "Sign in");

      browser.press("s3cret", Keys.ENTER);

      browser.awaitText(".channel .chart", "a at reading 4");
      assertThat(browser.address()).isEqualTo(link);
      assertThat(browser.errors()).isEmpty();
      browser.click("#sign-out");
      browser.awaitText("h1", "Sign in");
    }
  }
}
