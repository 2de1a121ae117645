package dev.prone.benchmark;

import dev.prone.streams.client.Cluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Records a second from topic to topic, on a backlog, with exactly-once. */
final class Throughput {
  private static final long RECORDS = 4_000_000;
  private static final int TURNS = 2;

  /** So many differ that a compressor never meets the same one twice. */
  private static final int FORECASTS = 50_000;

  /** Often enough that 10,000 streams are all past their youth when the measured half begins. */
  private static final String FIXED_REFRESHES =
      Load.MONOMIALS.replace("horizon", "refresh-every: 50, horizon");

  private Throughput() {}

  static void againstPassThrough(Path scratch) throws Exception {
    double plain = passedThrough(scratch, RECORDS, List.of());
    List<String> forecasts = Load.forecasts(Load.MONOMIALS, FORECASTS);
    double one = 0;
    for (int turn = 1; turn <= TURNS; turn++) {
      double alike = passedThrough(scratch, RECORDS, forecasts);
      one = served(scratch, Load.MONOMIALS, 10, RECORDS, 1);
      Benchmarks.compare(
          "Topic to topic, 64 monomials, turn " + turn,
          one,
          "a pass-through that writes forecasts",
          alike,
          "records/s");
    }
    Benchmarks.compare("  the same", one, "one that writes its input", plain, "records/s");
    Benchmarks.compare(
        "  with two stream threads",
        served(scratch, Load.MONOMIALS, 10, RECORDS, 2),
        "one",
        one,
        "records/s");
  }

  static void manyStreams(Path scratch) throws Exception {
    double few = served(scratch, FIXED_REFRESHES, 10, RECORDS / 2, 1);
    double many = served(scratch, FIXED_REFRESHES, 10_000, 4_000_000, 1);
    Benchmarks.compare("10,000 streams", many, "10 streams", few, "records/s");
  }

  private static double served(Path scratch, String yaml, int streams, long records, int threads)
      throws IOException, InterruptedException {
    try (Bench bench = new Bench(scratch)) {
      Cluster cluster = bench.filled(streams, records);
      return bench.rate(cluster, records, bench.serve(cluster, yaml, threads));
    }
  }

  private static double passedThrough(Path scratch, long records, List<String> outputs)
      throws IOException, InterruptedException {
    try (Bench bench = new Bench(scratch)) {
      Cluster cluster = bench.filled(10, records);
      return bench.rate(cluster, records, bench.passThrough(cluster, outputs));
    }
  }
}
