package dev.prone.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/** Runs the rows that are named, or all of them. */
public final class Benchmarks {
  private interface Row {
    void run(Path scratch) throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Map<String, Row> rows = new LinkedHashMap<>();
    rows.put("fold", Folding::measure);
    rows.put("fit", FitSpeed::measure);
    rows.put("field", FieldSpeed::measure);
    rows.put("amrules", scratch -> AgainstAmRules.measure());
    rows.put("learner", LastRelease::learner);
    rows.put("sparse", scratch -> SparseForecasts.measure());
    rows.put("accuracy", scratch -> AccuracyTables.print());
    rows.put("ablation", scratch -> Ablations.print());
    rows.put("scaling", scratch -> Scaling.measure());
    rows.put("heap", scratch -> Scaling.heap());
    rows.put("service", LastRelease::topicToTopic);
    rows.put("idle", LastRelease::idle);
    rows.put("fleet", FleetGrowth::measure);
    rows.put("throughput", Throughput::againstPassThrough);
    rows.put("streams", Throughput::manyStreams);
    rows.put("latency", Latency::measure);
    rows.put("flush", Flushing::measure);
    rows.put("recovery", Recovery::measure);
    List<String> chosen = args.length == 0 ? List.copyOf(rows.keySet()) : List.of(args);
    if (!rows.keySet().containsAll(chosen)) {
      System.err.println("Name some of " + rows.keySet() + ", or none for all.");
      System.exit(2);
    }
    for (String name : chosen) {
      Path scratch = Files.createTempDirectory("prone-benchmark");
      try {
        rows.get(name).run(scratch);
      } finally {
        Utils.delete(scratch.toFile());
      }
    }
  }

  static void compare(String work, double ours, String reference, double theirs, String unit) {
    System.out.printf(
        Locale.ROOT,
        "%s: %s; %s: %s; ratio %.2f%n",
        work,
        figure(ours, unit),
        reference,
        figure(theirs, unit),
        ours / theirs);
  }

  static void report(String what, double value, String unit) {
    System.out.println(what + ": " + figure(value, unit));
  }

  private static String figure(double value, String unit) {
    return String.format(Locale.ROOT, value >= 100 ? "%,.0f %s" : "%.3g %s", value, unit);
  }
}
