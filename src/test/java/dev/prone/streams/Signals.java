package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.Learner;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Settings;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.format.output.RecordFormat;
import dev.prone.streams.client.Cluster;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;

/** Input records for tests, and what a learner with no Kafka around it makes of them. */
public final class Signals {
  private Signals() {}

  /** Two noisy waves, a minute apart. */
  public static List<String> waves(long seed, int count) {
    Random random = new Random(seed);
    double speed = 0.1 + 0.4 * random.nextDouble();
    List<String> records = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double a = 5 + Math.sin(speed * i) + 0.05 * random.nextGaussian();
      double b = Math.cos(speed * i / 3) + 0.05 * random.nextGaussian();
      records.add("{\"time\":" + (1_772_366_400 + 60 * i) + ",\"a\":" + a + ",\"b\":" + b + "}");
    }
    return records;
  }

  /** Where Java's producer puts a key. */
  static int partitionOf(String key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % partitions;
  }

  /** Writes records to the input topic. With no partition, the key chooses it. */
  static void send(Cluster cluster, Integer partition, String key, List<String> values) {
    try (var producer = cluster.producer()) {
      for (String value : values) {
        byte[] bytes = value == null ? null : value.getBytes(UTF_8);
        var unused =
            producer.send(
                new ProducerRecord<>(cluster.name(Topic.SNAPSHOTS), partition, key, bytes));
      }
    }
  }

  /** Names the first difference, where comparing the lists whole would print them whole. */
  public static void assertSame(List<String> actual, List<String> expected) {
    for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
      assertThat(actual.get(i)).as("record " + i).isEqualTo(expected.get(i));
    }
    assertThat(actual.size()).as("records").isEqualTo(expected.size());
  }

  /** The forecast records of an undisturbed learner. */
  public static List<String> forecasts(String stream, Settings settings, List<String> records) {
    return forecasts(stream, new Learner(settings), records);
  }

  public static List<String> forecasts(String stream, Learner learner, List<String> records) {
    SnapshotFormat format = new SnapshotFormat();
    List<String> forecasts = new ArrayList<>();
    for (String record : records) {
      try {
        var forecast =
            learner.accept(format.read(record.getBytes(UTF_8)).get(0).snapshot()).forecast();
        if (forecast != null) {
          forecasts.add(new String(RecordFormat.forecast(stream, forecast), UTF_8));
        }
      } catch (RejectedException noForecast) {
        // As in the service, it gets none.
      }
    }
    return forecasts;
  }
}
