package dev.prone.benchmark;

import dev.prone.Launched;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.TopicPartition;

/** From when a reading is due to be sent until a read_committed consumer has its forecast. */
final class Latency {
  private static final int STREAMS = 100;
  private static final long NANOS_APART = 1_000_000;
  private static final int MEASURED = 20_000;

  /** The readings before each measured stretch: while the JIT compiler is at work, and after. */
  private static final int[] BEFORE = {30_000, 90_000};

  private static final int RECORDS = BEFORE[1] + MEASURED;

  private Latency() {}

  static void measure(Path scratch) throws Exception {
    try (Bench bench = new Bench(scratch)) {
      Cluster plain = bench.topics();
      double[] reference = p99(bench, plain, bench.passThrough(plain, List.of()));
      Cluster served = bench.topics();
      double[] ours = p99(bench, served, bench.serve(served, "", 0));
      for (int i = 0; i < BEFORE.length; i++) {
        Benchmarks.compare(
            "p99 at 1,000 records/s, automatic, 100 streams, after " + BEFORE[i] / 1000 + " s",
            ours[i],
            "pass-through",
            reference[i],
            "ms");
      }
    }
  }

  private static double[] p99(Bench bench, Cluster cluster, Launched process)
      throws InterruptedException {
    Load load = new Load(cluster, STREAMS);
    try (process;
        var producer = cluster.producer();
        var consumer = cluster.consumer()) {
      load.send(producer, STREAMS);
      bench.awaitCommitted(cluster, STREAMS);
      consumer.assign(
          consumer.partitionsFor(cluster.name(Topic.FORECASTS)).stream()
              .map(each -> new TopicPartition(each.topic(), each.partition()))
              .toList());
      long start = System.nanoTime();
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(
              () -> {
                for (int i = STREAMS; i < RECORDS; i++) {
                  LockSupport.parkNanos(start + i * NANOS_APART - System.nanoTime());
                  load.send(producer, 1);
                }
              });
      double[] millis = new double[RECORDS];
      int[] seen = new int[STREAMS];
      for (int received = 0; received < RECORDS && !sending.isCompletedExceptionally(); ) {
        var records = consumer.poll(Duration.ofSeconds(1));
        long now = System.nanoTime();
        for (var record : records) {
          int stream = Integer.parseInt(record.key().substring(1));
          int index = seen[stream]++ * STREAMS + stream;
          millis[index] = (now - start - index * NANOS_APART) / 1e6;
          received++;
        }
      }
      sending.join();
      return Arrays.stream(BEFORE)
          .mapToDouble(
              from ->
                  Arrays.stream(millis, from, from + MEASURED)
                      .sorted()
                      .toArray()[MEASURED * 99 / 100])
          .toArray();
    }
  }
}
