package dev.prone.benchmark;

import dev.prone.Launched;
import dev.prone.Needs;
import dev.prone.release.Release;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** This build beside release 0.2.0, which is built from the repository's history. */
final class LastRelease {
  private static final String NAME = "release 0.2.0";
  private static final int STREAMS = 500;
  private static final int RECORDS = 400_000;
  private static final int TURNS = 3;
  private static final int IDLE_RECORDS = 100_000;
  private static final Duration IDLE = Duration.ofMinutes(1);

  private LastRelease() {}

  private record Served(Bench.Pace pace, double bytes) {}

  static void topicToTopic(Path scratch) throws Exception {
    for (int turn = 1; turn <= TURNS; turn++) {
      Served theirs = served(scratch, release());
      Served ours = served(scratch, Bench.LAUNCHER);
      Benchmarks.compare(
          "Topic to topic, automatic, turn " + turn,
          ours.pace.rate(),
          NAME,
          theirs.pace.rate(),
          "records/s");
      Benchmarks.compare(
          "  the service's processor time",
          ours.pace.micros(),
          NAME,
          theirs.pace.micros(),
          "µs a reading");
      Benchmarks.compare("  a stored forecast", ours.bytes(), NAME, theirs.bytes(), "bytes");
    }
  }

  private static Path release() throws IOException {
    return Release.V0_2_0.built().home().resolve("prone");
  }

  private static Served served(Path scratch, Path launcher) throws Exception {
    try (Bench bench = new Bench(scratch)) {
      Cluster cluster = bench.filled(STREAMS, RECORDS);
      Bench.Pace pace = bench.pace(cluster, RECORDS, bench.serve(launcher, cluster, "", 0));
      return new Served(pace, bench.bytes(cluster, Topic.FORECASTS) / (double) RECORDS);
    }
  }

  /** Both wait side by side, and are measured over the same minute. */
  static void idle(Path scratch) throws Exception {
    try (Bench bench = new Bench(scratch)) {
      Cluster theirTopics = bench.filled(STREAMS, IDLE_RECORDS);
      Cluster ourTopics = bench.filled(STREAMS, IDLE_RECORDS);
      try (Launched theirs = bench.serve(release(), theirTopics, "", 0);
          Launched ours = bench.serve(ourTopics, "", 0)) {
        bench.awaitCommitted(theirTopics, IDLE_RECORDS);
        bench.awaitCommitted(ourTopics, IDLE_RECORDS);
        // Every stream falls silent, and raises its alert.
        Thread.sleep(2 * IDLE.toMillis());
        long theirsBefore = Bench.processorNanos(theirs);
        long oursBefore = Bench.processorNanos(ours);
        Thread.sleep(IDLE.toMillis());
        Benchmarks.compare(
            "Idle with " + STREAMS + " streams",
            100.0 * (Bench.processorNanos(ours) - oursBefore) / IDLE.toNanos(),
            NAME,
            100.0 * (Bench.processorNanos(theirs) - theirsBefore) / IDLE.toNanos(),
            "% of a core");
      }
    }
  }

  /** They take turns, and each keeps its best. */
  static void learner(Path scratch) throws IOException {
    Path release = Release.V0_2_0.built().home();
    double ours = 0;
    double theirs = 0;
    for (int turn = 0; turn < TURNS; turn++) {
      ours = Math.max(ours, learnerRate(scratch, Bench.LAUNCHER.getParent()));
      theirs = Math.max(theirs, learnerRate(scratch, release));
    }
    Benchmarks.compare("Automatic forecaster on ETTh2, H = 24", ours, NAME, theirs, "readings/s");
  }

  private static double learnerRate(Path scratch, Path home) {
    String printed =
        Programs.output(
            scratch,
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
            "-cp",
            home + "/target/prone.jar:" + home + "/target/lib/*",
            Path.of("src/benchmark/java/dev/prone/benchmark/LearnerRate.java").toAbsolutePath(),
            Needs.recording("ett/ETTh2.csv").toAbsolutePath());
    return Double.parseDouble(printed.strip());
  }
}
