package dev.prone.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prone.Launched;
import dev.prone.Needs;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first command that a user runs, through the launcher and from another folder. */
class DemoIT {
  private static final Path LAUNCHER = Path.of("prone").toAbsolutePath();

  @TempDir Path folder;

  @Test
  void theDemoShowsForecastsAndStopsCleanly() {
    int port = Launched.freePort();
    try (Launched demo =
        Launched.command(folder, LAUNCHER, "demo", "--kafka-port", 0, "--http-port", port)) {
      demo.awaitOutput("Dashboard: http://127.0.0.1:" + port);
      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(() -> assertThat(demo.output()).containsPattern("lorenz +\\d+ +ready"));
      assertThat(Launched.get(port, "/metrics").body())
          .contains(
              "prone_records_total", "prone_model_rank{stream=\"pump\"}", "jvm_memory_used_bytes");

      assertThat(folder.resolve("prone-data")).doesNotExist();
      try (Launched second = Launched.prone(folder, "demo", "--kafka-port", 0, "--http-port", 0)) {
        assertThat(second.awaitExit()).isEqualTo(1);
        assertThat(second.output())
            .hasLineCount(1)
            .contains("Another PRONE is using", "--data-dir");
      }

      // TERM takes the path of Ctrl-C, which a build run in the background would ignore.
      demo.signal("TERM");
      assertThat(demo.awaitExit()).isZero();
      assertThat(demo.output()).doesNotContain("Exception", "ERROR", "WARN");
    }
  }

  @Test
  void theDemoReplaysARecording() {
    Path recording = Needs.recording("ett/ETTh2.csv");
    try (Launched demo =
        Launched.command(
            folder,
            "env",
            Launched.quickJavaOpts(),
            LAUNCHER,
            "demo",
            recording,
            "--kafka-port",
            0,
            "--http-port",
            0)) {
      await()
          .atMost(Launched.PATIENCE)
          .untilAsserted(
              () -> assertThat(demo.output()).containsPattern("ETTh2 +\\d+ +ready +HUFL"));
    }
  }

  @ParameterizedTest
  @CsvSource({"--kafka-port, --http-port", "--http-port, --kafka-port"})
  void aPortInUseGetsOneLine(String taken, String free) throws Exception {
    try (ServerSocket holder = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Run run = Run.prone("demo", taken, holder.getLocalPort(), free, 0, "--data-dir", folder);
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.err()).hasLineCount(1).contains("" + holder.getLocalPort(), "in use", taken);
    }
  }
}
