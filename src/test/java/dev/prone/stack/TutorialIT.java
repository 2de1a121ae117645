package dev.prone.stack;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThatCode;
import static org.awaitility.Awaitility.await;

import dev.prone.Launched;
import dev.prone.Needs;
import dev.prone.examples.ForecastPlot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types the tutorial's commands into the unpacked archive, with only the ports changed. */
class TutorialIT {
  private static final String SERVE = "prone serve";

  /** A block of commands, and the block of text that follows it before the next, if any. */
  private static final Pattern STEP =
      Pattern.compile("(?s)```sh\n(.*?)```(?:[^`]*+(?:`[^`]++`[^`]*+)*+```text\n(.*?)```)?");

  private record Step(String commands, String shown) {
    /** The service answers a moment after a replay, so a reader too may have to look again. */
    boolean onlyLooks() {
      return commands.lines().allMatch(line -> line.matches("(curl|prone inspect)\\b.*"));
    }
  }

  private final int kafkaPort = Launched.freePort();
  private final int httpPort = Launched.freePort();

  @TempDir private Path home;
  @AutoClose private Launched service;
  private Path installation;
  private String setUp;

  @Test
  void theTutorialsCommandsPrintWhatItShows() {
    follow("docs/tutorial.md");
    assertThat(home.resolve("prone-tutorial/next.png")).isNotEmptyFile();
    assertThat(home.resolve("prone-tutorial/tank.html")).isNotEmptyFile();
    assertThat(Launched.get(httpPort, "/api/alerts").body()).contains("\"kind\":\"surprise\"");
  }

  @Test
  void soDoThoseThatLeadToTomorrowsTotal() {
    follow("docs/tomorrow.md");
    assertThat(home.resolve("prone-tomorrow/tomorrow.png")).isNotEmptyFile();
  }

  @Test
  void theArchiveHoldsTheUpgradeStepsThatItsManualLinksTo() {
    assertThat(Installation.unpack(home).resolve("CHANGELOG.md")).isNotEmptyFile();
  }

  private void follow(String page) {
    List.of("bash", "awk", "curl").forEach(Needs::program);
    assumeThatCode(() -> ForecastPlot.check(Path.of("next.png")))
        .as("Java finds fonts")
        .doesNotThrowAnyException();
    installation = Installation.unpack(home);
    List<Step> steps = steps(page);
    setUp = steps.get(0).commands();

    for (Step step : steps.subList(1, steps.size())) {
      if (step.commands().startsWith(SERVE)) {
        service = terminal("PRONE_BOOTSTRAP_SERVER= exec " + step.commands());
        service.awaitOutput("Ready.");
        await().untilAsserted(() -> assertShows(step, service.output()));
      } else if (step.onlyLooks()) {
        await()
            .atMost(Duration.ofMinutes(1))
            .pollInSameThread()
            .untilAsserted(() -> runAndCompare(step));
      } else {
        runAndCompare(step);
      }
    }
  }

  private List<Step> steps(String file) {
    String page =
        Shipped.text(file)
            .replace("127.0.0.1:8080", "127.0.0.1:" + httpPort)
            .replace("127.0.0.1:9092", "127.0.0.1:" + kafkaPort);
    assertThat(Shipped.find("(?m)^curl .*?http://([^/]+)", page))
        .containsOnly("127.0.0.1:" + httpPort);
    List<Step> steps =
        STEP.matcher(page)
            .results()
            .map(match -> new Step(match.group(1), match.group(2) == null ? "" : match.group(2)))
            .toList();
    assertThat(steps)
        .filteredOn(step -> !step.shown().isEmpty())
        .as("every output on the page belongs to a command")
        .hasSameSizeAs(Shipped.blocks("text", file));
    return steps;
  }

  private void runAndCompare(Step step) {
    try (Launched shell = terminal(step.commands())) {
      assertThat(shell.awaitExit()).as(() -> step.commands() + shell.output()).isZero();
      assertShows(step, shell.output());
    }
  }

  /** The page's lines must be printed in that order. An ellipsis stands for any text. */
  private static void assertShows(Step step, String printed) {
    String expected =
        Arrays.stream(step.shown().strip().split("\\s*[…\n]\\s*", -1))
            .map(Pattern::quote)
            .collect(joining(".*?", "(?s)", ""));
    assertThat(printed)
        .withFailMessage(
            "The page is out of date. For%n%s%nit shows%n%s%nbut the output is%n%s",
            step.commands(), step.shown(), printed)
        .containsPattern(expected);
  }

  private Launched terminal(String commands) {
    return Launched.command(
        installation,
        "env",
        "HOME=" + home,
        "JAVA_HOME=" + System.getProperty("java.home"),
        Launched.quickJavaOpts(),
        "PRONE_KAFKA_PORT=" + kafkaPort,
        "PRONE_HTTP_PORT=" + httpPort,
        "PRONE_BOOTSTRAP_SERVER=127.0.0.1:" + kafkaPort,
        "bash",
        "-ec",
        setUp + commands);
  }
}
