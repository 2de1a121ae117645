package dev.prone.benchmark;

import dev.prone.Launched;
import dev.prone.streams.client.Cluster;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What ten times the streams cost one automatic service, in processor time and in heap. */
final class FleetGrowth {
  private static final int STREAMS = 500;
  private static final int READINGS = 200;
  private static final Pattern LIVE_BYTES = Pattern.compile("Total +\\d+ +(\\d+)");

  private record Cost(double seconds, double megabytes) {}

  private final Bench bench;
  private final Cluster cluster;
  private final Launched service;
  private final Path scratch;
  private long sent;

  private FleetGrowth(Bench bench, Cluster cluster, Launched service, Path scratch) {
    this.bench = bench;
    this.cluster = cluster;
    this.service = service;
    this.scratch = scratch;
  }

  static void measure(Path scratch) throws Exception {
    try (Bench bench = new Bench(scratch)) {
      Cluster cluster = bench.topics();
      try (Launched service = bench.serve(cluster, "", 0)) {
        FleetGrowth fleet = new FleetGrowth(bench, cluster, service, scratch);
        // For the JIT compiler.
        service.awaitOutput("http://");
        fleet.add(2 * STREAMS);
        Cost few = fleet.add(STREAMS);
        Cost many = fleet.add(10 * STREAMS);
        String reference = STREAMS + " streams";
        Benchmarks.compare(
            "10 times the streams", many.seconds, reference, few.seconds, "s of CPU");
        Benchmarks.compare("  their heap", many.megabytes, reference, few.megabytes, "MB");
      }
    }
  }

  private Cost add(int streams) throws InterruptedException {
    long heap = liveBytes();
    long nanos = Bench.processorNanos(service);
    try (var producer = cluster.producer()) {
      new Load(cluster, streams, sent + "-").send(producer, (long) streams * READINGS);
    }
    sent += (long) streams * READINGS;
    bench.awaitCommitted(cluster, sent);
    return new Cost((Bench.processorNanos(service) - nanos) / 1e9, (liveBytes() - heap) / 1e6);
  }

  private long liveBytes() {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Matcher total =
        LIVE_BYTES.matcher(Programs.output(scratch, jcmd, service.pid(), "GC.class_histogram"));
    return Long.parseLong(total.results().findFirst().orElseThrow().group(1));
  }
}
