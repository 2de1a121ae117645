package dev.prone.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestReportIT {
  private static final String PICTURE =
      "return document.querySelector('#charts canvas').toDataURL()";

  @Test
  void theReportDrawsItselfAndKeepsANameAsText(@TempDir Path folder) throws IOException {
    StringBuilder csv = new StringBuilder("time,<b>level</b>\n");
    for (int t = 0; t < 3000; t++) {
      csv.append(t).append(',').append(Math.sin(0.3 * t)).append('\n');
    }
    Path report = folder.resolve("report.html");
    Run.prone("backtest", Files.writeString(folder.resolve("tank.csv"), csv), "--report", report);

    try (Browser browser = new Browser()) {
      browser.open(report.toUri().toString());
      browser.awaitText("#verdict", "better than repeating the last value");
      browser.awaitText("#errors", "<b>level</b>");
      Object end = browser.script(PICTURE);
      browser.script("document.getElementById('all').click()");
      assertThat(browser.script(PICTURE)).isNotEqualTo(end);
      assertThat(browser.errors()).isEmpty();
    }
  }
}
