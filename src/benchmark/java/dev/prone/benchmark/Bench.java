package dev.prone.benchmark;

import dev.prone.Launched;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Topics;
import dev.prone.streams.service.PassThrough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** A broker in a process of its own, and the processes that are measured on it. */
final class Bench implements AutoCloseable {
  static final int PARTITIONS = Topics.DEFAULT_PARTITIONS;

  static final Path LAUNCHER = Path.of("prone").toAbsolutePath();
  private static final long POLL_MILLIS = 100;

  private final Path scratch;
  private final String address;
  private final @Nullable Launched broker;
  private final Admin admin;
  private int runs;

  Bench(Path parent) throws IOException {
    scratch = Files.createTempDirectory(parent, "bench");
    int port = Launched.freePort();
    address = "127.0.0.1:" + port;
    broker = Launched.command(scratch, LAUNCHER, "broker", "--kafka-port", port);
    broker.awaitOutput(address);
    admin = Cluster.at(address).admin();
  }

  /** On a broker that the caller runs. */
  Bench(Path parent, String address) throws IOException {
    this.scratch = Files.createTempDirectory(parent, "bench");
    this.address = address;
    this.broker = null;
    this.admin = Cluster.at(address).admin();
  }

  /** New topics, for one run. */
  Cluster topics() {
    Cluster cluster = new Cluster(address, "run" + ++runs + ".", Map.of());
    try (Topics topics = new Topics(cluster)) {
      topics.ensure(PARTITIONS);
    }
    return cluster;
  }

  Cluster filled(int streams, long records) {
    Cluster cluster = topics();
    try (var producer = cluster.producer()) {
      new Load(cluster, streams).send(producer, records);
    }
    return cluster;
  }

  /** The product as a user starts it, on an empty data folder. */
  Launched serve(Cluster cluster, String yaml, int threads) throws IOException {
    return serve(LAUNCHER, cluster, yaml, threads);
  }

  /** With 0 threads, it takes its default. */
  Launched serve(Path launcher, Cluster cluster, String yaml, int threads) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "service");
    return Launched.command(
        folder,
        launcher,
        "serve",
        "--bootstrap-server",
        address,
        "--topic-prefix",
        cluster.prefix(),
        "--http-port",
        0,
        "--config",
        Files.writeString(folder.resolve("streams.yaml"), yaml),
        "--kafka-config",
        Files.writeString(
            folder.resolve("kafka.properties"),
            threads == 0 ? "" : "num.stream.threads=" + threads));
  }

  /** Writes these records in turn, one for each input; with none, the inputs themselves. */
  Launched passThrough(Cluster cluster, List<String> outputs) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "reference");
    String classPath =
        System.getProperty("java.class.path")
            .replaceAll("(^|:)target", "$1" + Path.of("target").toAbsolutePath());
    return Launched.command(
        folder,
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "-Dlogback.configurationFile=dev/prone/cli/logging.xml",
        "-cp",
        classPath,
        PassThrough.class.getName(),
        address,
        cluster.prefix(),
        Files.write(folder.resolve("outputs.jsonl"), outputs));
  }

  /**
   * @param rate in records a second
   * @param micros of the process's processor time, for each record
   */
  record Pace(double rate, double micros) {}

  double rate(Cluster cluster, long records, Launched process) throws InterruptedException {
    return pace(cluster, records, process).rate();
  }

  /** Over the second half of the input, by when the JIT compiler has settled. */
  Pace pace(Cluster cluster, long records, Launched process) throws InterruptedException {
    try (process) {
      long from = awaitCommitted(cluster, records / 2);
      long start = System.nanoTime();
      long used = processorNanos(process);
      long count = awaitCommitted(cluster, records) - from;
      return new Pace(
          count * 1e9 / (System.nanoTime() - start),
          (processorNanos(process) - used) / 1e3 / count);
    }
  }

  static long processorNanos(Launched process) {
    return ProcessHandle.of(process.pid())
        .flatMap(handle -> handle.info().totalCpuDuration())
        .orElseThrow()
        .toNanos();
  }

  long awaitCommitted(Cluster cluster, long records) throws InterruptedException {
    long movedAt = System.nanoTime();
    for (long seen = 0; ; Thread.sleep(POLL_MILLIS)) {
      long committed = committed(cluster);
      if (committed >= records) {
        return committed;
      }
      movedAt = committed > seen ? System.nanoTime() : movedAt;
      seen = committed;
      if (System.nanoTime() - movedAt > Launched.PATIENCE.toNanos()) {
        throw new IllegalStateException("The run stands still at " + committed + " records");
      }
    }
  }

  private long committed(Cluster cluster) throws InterruptedException {
    try {
      return admin
          .listConsumerGroupOffsets(cluster.prefix() + "learner")
          .partitionsToOffsetAndMetadata()
          .get()
          .entrySet()
          .stream()
          .filter(
              entry ->
                  entry.getKey().topic().equals(cluster.name(Topic.SNAPSHOTS))
                      && entry.getValue() != null)
          .mapToLong(entry -> entry.getValue().offset())
          .sum();
    } catch (ExecutionException noGroupYet) {
      return 0;
    }
  }

  /** Holds off compaction, so that a topic's size tells what was written to it. */
  void keepWhole(Cluster cluster, Topic topic) throws InterruptedException, ExecutionException {
    ConfigEntry lag = new ConfigEntry(TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, "3600000");
    admin
        .incrementalAlterConfigs(
            Map.of(
                new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic)),
                List.of(new AlterConfigOp(lag, AlterConfigOp.OpType.SET))))
        .all()
        .get();
  }

  /** What a topic takes on the broker's disk. */
  long bytes(Cluster cluster, Topic topic) throws InterruptedException, ExecutionException {
    return admin.describeLogDirs(List.of(1)).allDescriptions().get().get(1).values().stream()
        .flatMap(folder -> folder.replicaInfos().entrySet().stream())
        .filter(replica -> replica.getKey().topic().equals(cluster.name(topic)))
        .mapToLong(replica -> replica.getValue().size())
        .sum();
  }

  /** Deletes the topics too: a run leaves gigabytes. */
  @Override
  public void close() throws IOException {
    admin.close();
    if (broker != null) {
      broker.close();
    }
    Utils.delete(scratch.toFile());
  }
}
