package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Learner;
import dev.prone.format.Configuration;
import dev.prone.format.StateFormat;
import dev.prone.format.output.Json;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.common.utils.Bytes;

/**
 * Writes the fixtures of a new format version for {@link StoredVersionsTest}: a store, state files,
 * each stream's next inputs, and the forecasts of a learner that was never stored.
 */
final class NewFixtures {
  private static final int NEXT = 60;
  private static final int WAITING = 3;
  private static final int KEPT_CHANNELS = 5;
  private static final long START = 1_767_225_600;
  private static final String SETTINGS =
      """
      defaults: {horizon: 3}
      streams:
        - {match: devices, horizon: 12, zone: Europe/Vienna, quantiles: [0.1, 0.9]}
        - {match: averaged, step: 5m}
        - {match: tank, limits: {level: {above: 95}}}
        - {match: field, horizon: 1}
        - {match: planned, controls: [valve]}
        - {match: totals, horizon: 48, totals: 1d, holidays: AT}
        - {match: explicit-pod, trial: [{type: pod, rank: 3}]}
        - {match: explicit-debiased, preset: dmd, delays: 2, debias: true}
        - {match: explicit-rates, trial: [{type: polynomial, degree: 1}], derivative: true}
        - {match: explicit-slow, trial: [{type: class, class: dev.prone.streams.Gate}]}
      """;

  /** The streams that version 2 had no fixtures of, with the first version that had. */
  private static final Map<String, Integer> ADDED =
      Map.of("long", 3, "planned", 3, "pairs", 3, "totals", 3);

  private final Random random = new Random(2);
  private final Map<String, List<String>> streams = new LinkedHashMap<>();
  private double meter;
  private double logistic = 0.3;
  private double level;
  private long changed = START;

  private NewFixtures() {
    add("devices", 500, this::devices);
    add("on-change", 300, this::onChange);
    add("averaged", 600, i -> reading(START + 60L * i, "flow", wave(i, 200)));
    add("months", 100, i -> month(i, 100 + 20 * wave(i, 12)));
    add(
        "tank",
        200,
        i -> reading(START + 600L * i, "level", 100 - Math.abs(i - 140) / 2.0 + noise()));
    add("chaos", 500, this::chaos);
    add("field", 160, i -> field(i, 1001));
    add("explicit-pod", 160, i -> field(i, 20));
    streams.put("explicit-debiased", Signals.waves(3, 200));
    streams.put("explicit-rates", Signals.waves(4, 200));
    streams.put("automatic-backlog", Signals.waves(5, 200));
    streams.put("explicit-slow", Gate.wavesSlowAt(100 - NEXT - WAITING, 100));
    // Its history has coarser tiers, and stand-ins for the readings that it skips.
    add(
        "long",
        4500,
        i ->
            reading(
                START + 3600L * (i + i / 700),
                "load",
                wave(i + i / 700, 24) + wave(i + i / 700, 168)));
    add("planned", 300, this::planned);
    add("pairs", 200, i -> pair());
    add("totals", 400, i -> reading(START + 3600L * i, "kwh", 5 + wave(i, 24)));
  }

  static List<String> streamsOf(int version) {
    return new NewFixtures()
        .streams.keySet().stream()
            .filter(stream -> ADDED.getOrDefault(stream, 2) <= version)
            .toList();
  }

  /** Takes a folder that does not exist yet, such as {@code …/streams/version-3}. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectory(Path.of(args[0]));
    NewFixtures fixtures = new NewFixtures();
    Files.writeString(folder.resolve("settings.yaml"), SETTINGS);
    fixtures.writeContinuations(folder);
    try (Rig rig = new Rig(Files.createTempDirectory("fixtures"))) {
      write(folder.resolve("store.gz"), serialise(fixtures.fill(rig)));
    }
  }

  private void add(String stream, int count, IntFunction<String> reading) {
    streams.put(stream, IntStream.range(0, count).mapToObj(reading).toList());
  }

  private double noise() {
    return 0.05 * random.nextGaussian();
  }

  private double wave(double step, double period) {
    return Math.sin(2 * Math.PI * step / period) + noise();
  }

  private static String reading(long time, String channel, double value) {
    return String.format(Locale.ROOT, "{\"time\":%d,\"%s\":%.4f}", time, channel, value);
  }

  private static String month(int i, double value) {
    LocalDate first = LocalDate.of(2010, 1, 1).plusMonths(i);
    return String.format(Locale.ROOT, "{\"time\":\"%sT00:00:00Z\",\"kwh\":%.2f}", first, value);
  }

  private String onChange(int i) {
    changed += 60L * (1 + random.nextInt(7));
    return reading(changed, "temp", i / 40.0);
  }

  private String chaos(int i) {
    logistic = 3.9 * logistic * (1 - logistic);
    return reading(START + i, "x", logistic);
  }

  /** A level that follows a valve, with the valve's next three values as the plan. */
  private String planned(int i) {
    level += 0.2 * (valve(i) - level) + noise() / 5;
    return String.format(
        Locale.ROOT,
        "{\"time\":%d,\"values\":{\"level\":%.4f,\"valve\":%d},\"plan\":{\"valve\":[%d,%d,%d]}}",
        START + 10L * i,
        level,
        valve(i),
        valve(i + 1),
        valve(i + 2),
        valve(i + 3));
  }

  private static int valve(int i) {
    return Integer.bitCount(i / 7) % 3;
  }

  private String pair() {
    double x = random.nextDouble();
    return String.format(
        Locale.ROOT, "{\"x\":{\"p\":%.4f},\"y\":{\"p\":%.4f}}", x, 3 * x * (1 - x) + noise());
  }

  /** Hourly, with a channel of each kind. */
  private String devices(int i) {
    meter += 2 + wave(i, 24);
    return String.format(
        Locale.ROOT,
        "{\"time\":%d,\"meter\":%.3f,\"wind\":%.1f,\"pump\":%d,\"light\":%.3f,\"temp\":%.3f}",
        START + 3600L * i,
        meter,
        (360 + 30 * wave(i, 17)) % 360,
        wave(i, 24) > 0 ? 1 : 0,
        Math.max(0, wave(i, 24)),
        20 + wave(i, 168));
  }

  private String field(int i, int width) {
    return IntStream.range(0, width)
        .mapToObj(c -> String.format(Locale.ROOT, "%.1f", 5 * wave(i + 20.0 * c / width, 20)))
        .collect(Collectors.joining(",", "{\"time\":" + (START + i) + ",\"values\":[", "]}"));
  }

  private static int waiting(String stream) {
    return stream.matches(".*-(backlog|slow)") ? WAITING : 0;
  }

  /** A field's would take megabytes. */
  static boolean hasStateFile(String stream) {
    return waiting(stream) == 0 && !stream.equals("field");
  }

  private void writeContinuations(Path folder) throws IOException {
    for (String stream : streams.keySet()) {
      List<String> inputs = streams.get(stream);
      int next = inputs.size() - NEXT;
      int learned = next - waiting(stream);
      Learner learner = new Learner(Configuration.parse(SETTINGS).settingsFor(stream));
      Signals.forecasts(stream, learner, inputs.subList(0, learned));
      if (hasStateFile(stream)) {
        write(folder.resolve(stream + ".state.gz"), StateFormat.write(learner));
      }
      write(folder.resolve(stream + ".inputs.gz"), inputs.subList(next, inputs.size()));
      write(
          folder.resolve(stream + ".forecasts.gz"),
          Signals.forecasts(stream, learner, inputs.subList(learned, inputs.size())).stream()
              .map(NewFixtures::shortened)
              .toList());
    }
  }

  private static String shortened(String forecast) {
    ObjectNode record = (ObjectNode) Json.tree(forecast.getBytes(UTF_8));
    record.remove(List.of("observed", "quantiles"));
    for (JsonNode field : record) {
      if (field instanceof ObjectNode channels) {
        channels.retain(
            channels.propertyStream().limit(KEPT_CHANNELS).map(Map.Entry::getKey).toList());
      }
    }
    return record.toString();
  }

  /** The store, while inputs of a quick and of a slow stream wait in it. */
  private Map<Bytes, byte[]> fill(Rig rig) {
    rig.restart(Rig.configured(SETTINGS));
    streams.forEach(
        (stream, inputs) ->
            inputs
                .subList(0, inputs.size() - NEXT - waiting(stream))
                .forEach(input -> rig.send(stream, input)));
    rig.pass(Duration.ofSeconds(2));
    rig.pace = new Pace(Duration.ofMillis(80), Long.MAX_VALUE);
    rig.restart(Rig.configured(SETTINGS));
    Gate.shut();
    try {
      waitingOf("explicit-slow").forEach(input -> rig.send("explicit-slow", input));
      rig.pass(Duration.ofSeconds(2));
      InputQueue queue = new InputQueue(rig.store());
      RecordOrigin origin = new RecordOrigin("prone.snapshots", 0, 0, true, null);
      for (String input : waitingOf("automatic-backlog")) {
        byte[] value = input.getBytes(UTF_8);
        Arrival arrival = new Arrival("automatic-backlog", value, origin, null, false, 0);
        queue.add(arrival.stream(), arrival.write());
      }
      return rig.stored();
    } finally {
      Gate.remove();
    }
  }

  private List<String> waitingOf(String stream) {
    int next = streams.get(stream).size() - NEXT;
    return streams.get(stream).subList(next - WAITING, next);
  }

  private static byte[] serialise(Map<Bytes, byte[]> store) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(store.size());
    for (Map.Entry<Bytes, byte[]> entry : store.entrySet()) {
      for (byte[] part : List.of(entry.getKey().get(), entry.getValue())) {
        out.writeInt(part.length);
        out.write(part);
      }
    }
    return bytes.toByteArray();
  }

  private static void write(Path file, List<String> lines) throws IOException {
    write(file, (String.join("\n", lines) + "\n").getBytes(UTF_8));
  }

  private static void write(Path file, byte[] bytes) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(bytes);
    }
  }
}
