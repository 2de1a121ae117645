package dev.prone.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Learner;
import dev.prone.format.Json;
import dev.prone.format.StateFormat;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

/**
 * What version 1 stored must open in every later release. Never write these fixtures again: when
 * the format changes, add those of the new version beside them.
 *
 * <p>Each stream in them had the first 300 of {@code Signals.waves(1, 330)}. The store is a count,
 * then that many keys and values, each behind its length.
 */
class StoredVersionsTest extends WithRig {
  static final String SETTINGS =
      """
      defaults: {horizon: 3}
      streams:
        - {match: automatic}
        - {match: window, trial: [{type: polynomial, degree: 2}], delays: 2, window: 100, whiten: true}
        - {match: edmd, preset: dmd, delays: 4, half-life: 200}
        - {match: centres, trial: [{type: identity}, {type: rbf, centres: 5, warm-up: 50}], delays: 2}
      """;

  static final List<String> STREAMS = List.of("automatic", "window", "edmd", "centres");

  private final List<String> next = Signals.waves(1, 330).subList(300, 330);

  private static InputStream fixture(String name) throws IOException {
    return new GZIPInputStream(StoredVersionsTest.class.getResourceAsStream(name));
  }

  @Test
  void aStoreOfVersion1GoesOnWithAllThatItLearned() throws IOException {
    try (DataInputStream in = new DataInputStream(fixture("store-version-1.gz"))) {
      for (int left = in.readInt(); left > 0; left--) {
        rig.store().put(Bytes.wrap(in.readNBytes(in.readInt())), in.readNBytes(in.readInt()));
      }
    }
    rig.restart(Rig.configured(SETTINGS));
    STREAMS.forEach(stream -> rig.send(stream, next));
    rig.pass(Duration.ofMinutes(3));

    assertThat(rig.records(Topic.REJECTED)).isEmpty();
    for (String stream : STREAMS) {
      assertWarm(rig.values(Topic.FORECASTS, stream));
      assertThat(rig.last(Topic.MODELS, stream).get("pairs").asInt()).isGreaterThan(300);
    }
  }

  @Test
  void aStateFileOfVersion1GoesOnWithAllThatItLearned() throws IOException {
    try (InputStream in = fixture("automatic-version-1.state.gz")) {
      Learner learner = StateFormat.read(in.readAllBytes());
      assertWarm(Signals.forecasts("automatic", learner, next));
    }
  }

  /** From the first on, they are ready and within the signal's noise of what then came. */
  private void assertWarm(List<String> forecasts) {
    for (int i = 0; i + 1 < next.size(); i++) {
      JsonNode forecast = Json.tree(forecasts.get(i).getBytes(StandardCharsets.UTF_8));
      double actual =
          Json.tree(next.get(i + 1).getBytes(StandardCharsets.UTF_8)).get("a").asDouble();
      assertThat(forecast.get("sequence").asInt()).isEqualTo(300 + i);
      assertThat(forecast.get("status").asText()).isEqualTo("ready");
      assertThat(forecast.at("/values/a/0").asDouble()).isCloseTo(actual, within(0.3));
    }
  }
}
