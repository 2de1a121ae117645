package dev.prone.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.format.Configuration;
import dev.prone.format.output.RecordFormat;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** JSON readings of the Lorenz system, for some streams in turn, spread evenly over partitions. */
final class Load {
  static final String MONOMIALS =
      "defaults: {horizon: 1, trial: [{type: polynomial, degree: 3, tensor: true}]}";

  private static final long START = 1_772_366_400;
  private static final int SUBSTEPS = 50;

  private final String topic;
  private final String prefix;
  private final double[][] states;
  private long sent;

  Load(Cluster cluster, int streams) {
    this(cluster, streams, "s");
  }

  /** Each stream is named by this prefix and its number. */
  Load(Cluster cluster, int streams, String prefix) {
    this.prefix = prefix;
    topic = cluster.name(Topic.SNAPSHOTS);
    Random random = new Random(1);
    states = new double[streams][];
    for (int s = 0; s < streams; s++) {
      states[s] = new double[] {random.nextGaussian(), random.nextGaussian(), 20};
    }
  }

  void send(Producer<String, byte[]> producer, long records) {
    for (long i = 0; i < records; i++, sent++) {
      int stream = (int) (sent % states.length);
      double[] state = advance(states[stream]);
      String json =
          "{\"time\":"
              + (START + sent / states.length)
              + ",\"x\":"
              + NumberOutput.toString(state[0], true)
              + ",\"y\":"
              + NumberOutput.toString(state[1], true)
              + ",\"z\":"
              + NumberOutput.toString(state[2], true)
              + "}";
      var unused =
          producer.send(
              new ProducerRecord<>(
                  topic, stream % Bench.PARTITIONS, prefix + stream, json.getBytes(UTF_8)));
    }
  }

  /** The records that the service would write for one such stream, once it is no longer young. */
  static List<String> forecasts(String yaml, int count) {
    Learner learner = new Learner(Configuration.parse(yaml).settingsFor("s0"));
    double[] state = {1, 1, 20};
    List<String> records = new ArrayList<>();
    for (int i = 0; i < 2 * count; i++) {
      Time time = new Time.Dated(Instant.ofEpochSecond(START + i));
      Forecast forecast =
          learner
              .accept(new Reading(time, List.of("x", "y", "z"), advance(state).clone()))
              .forecast();
      records.add(new String(RecordFormat.forecast("s0", forecast), UTF_8));
    }
    return records.subList(count, 2 * count);
  }

  /** The automatic forecaster's squared error on one such stream, over that of the last value. */
  static double errorRatio() {
    Learner learner = new Learner(Settings.DEFAULTS);
    double[] state = {1, 1, 20};
    for (int i = 0; i < 3000; i++) {
      learner.accept(new Reading(null, List.of("x", "y", "z"), advance(state).clone()));
    }
    return learner.accuracy().ratio();
  }

  /** By 0.1 time units. Euler's steps are rough, but just as hard to learn. */
  private static double[] advance(double[] state) {
    double dt = 0.1 / SUBSTEPS;
    for (int i = 0; i < SUBSTEPS; i++) {
      double x = state[0];
      double y = state[1];
      state[0] += dt * 10 * (y - x);
      state[1] += dt * (x * (28 - state[2]) - y);
      state[2] += dt * (x * y - 8 * state[2] / 3);
    }
    return state;
  }
}
