package dev.prone.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Rectangle;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Site.Shared.class)
class LimitsOnPageIT {

  /** Draws alerts at these places, and returns the boxes of what is written on it. */
  private static final String LABELS =
      """
      const { drawMarks } = await import('./assets/marks.js');
      const ctx = new OffscreenCanvas(600, 200).getContext('2d');
      const boxes = [];
      ctx.fillText = (text, x, y) => boxes.push([x, y, ctx.measureText(text).width, 11].map(Math.round));
      const plot = { ctx, bbox: { left: 0, top: 14, width: 600, height: 180 }, valToPos: value => value };
      const marks = arguments[0].map(x => ({ x, label: 'surprise', tone: 'bad' }));
      const limits = [{ y: 30, label: 'limit: above 95', crossing: { x: 590, label: 'expected in 3 h' } }];
      drawMarks(plot, { marks, limits }, () => 'red', 1);
      return boxes;
      """;

  /** Of a chart's width, the most that one row of pixels has in the colour of limits. */
  private static final String WIDEST_AMBER_ROW =
      """
      const canvas = document.querySelector('.channel canvas');
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
      const rows = new Array(canvas.height).fill(0);
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 1] > data[i + 2] + 60) rows[Math.floor(i / 4 / canvas.width)]++;
      }
      return Math.max(...rows) / canvas.width;
      """;

  @AutoClose private static Browser browser;

  private final Site site;

  LimitsOnPageIT(Site site) {
    this.site = site;
  }

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  /** The last reading is so many hours old. */
  private void fill(String stream, int hours, int age) {
    site.feed(
        stream,
        Instant.now().minus(Duration.ofHours(hours + age)),
        3600,
        0,
        hours + 1,
        hour -> 45.2 + hour / 2.0);
  }

  @Test
  void theFleetIsSortedByTimeLeftAndAChartShowsItsLimitAndTheCrossing() {
    fill("cistern-a", 50, 0);
    fill("cistern-b", 85, 13);
    fill("cistern-c", 97, 0);
    fill("cistern-d", 101, 0);

    browser.open(site.client().server().address() + "#/?search=cistern-");
    browser.awaitText(".fleet .name", "cistern-d\ncistern-b\ncistern-c\ncistern-a"::equals);
    assertThat(browser.text(".fleet td:last-child"))
        .containsSubsequence("Passed", "level above 95", "in 2 h", "in 3 h", "No limit ahead");

    browser.click(".fleet tbody tr:nth-child(3) .name");
    browser.awaitText(".channel .chart", "limit: above 95, expected in 3 h");
    assertThat(browser.text(".alarm"))
        .contains("'level' is expected to go above 95: in 3 h.", "Open since")
        .doesNotContain("24 h");
    assertThat(browser.script(WIDEST_AMBER_ROW))
        .asInstanceOf(InstanceOfAssertFactories.DOUBLE)
        .isGreaterThan(0.5);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theLabelsOfAlertsThatLieCloseTogetherKeepApart() {
    browser.open(site.client().server().address());
    List<Rectangle> boxes = new ArrayList<>();

    for (Object box :
        (List<?>) browser.script(LABELS, List.of(10, 12, 200, 203, 206, 209, 212, 585, 590, 595))) {
      int[] sizes = ((List<?>) box).stream().mapToInt(size -> ((Number) size).intValue()).toArray();
      boxes.add(new Rectangle(sizes[0], sizes[1], sizes[2], sizes[3]));
    }

    assertThat(boxes).hasSizeGreaterThanOrEqualTo(11).allMatch(new Rectangle(600, 200)::contains);
    assertThat(boxes).allSatisfy(box -> assertThat(boxes).filteredOn(box::intersects).hasSize(1));
  }

  @Test
  void timeLeftCountsDownAndItsColumnStaysOnAPageWithNoLimits() {
    site.feed("unlimited", 0, 2);
    site.feed("cistern.quick", Instant.now().minusSeconds(5 * 85), 5, 0, 86, k -> 45.2 + k / 2.0);

    browser.open(site.client().server().address() + "#/?search=quick");
    browser.awaitText(".fleet .left", "in ");
    String first = browser.text(".fleet .left");
    browser.awaitText(".fleet .left", text -> !text.equals(first));

    browser.open(site.client().server().address() + "#/?search=unlimited");
    browser.awaitText(".fleet .name", "unlimited");
    assertThat(browser.text(".fleet th")).contains("Time left");
  }
}
