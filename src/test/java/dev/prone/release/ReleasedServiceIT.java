package dev.prone.release;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@link Promises} that only a running service shows. */
class ReleasedServiceIT {
  private static RunningService service;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    service = new RunningService(folder);
    service.learnAStream();
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void everyRouteStillAnswers() throws IOException, InterruptedException {
    Promises.assertKept("routes", service.routes());
  }

  @Test
  void everyMetricIsStillOffered() {
    // Micrometer looks for new metrics of Kafka's once a minute.
    await()
        .atMost(Duration.ofSeconds(90))
        .untilAsserted(() -> Promises.assertKept("metrics", service.metrics()));
  }
}
