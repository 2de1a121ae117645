package dev.prone.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.TravellingWaves;
import dev.prone.format.config.Geometry;
import dev.prone.format.config.GeometrySource;
import dev.prone.format.output.FieldParts;
import dev.prone.format.output.FieldPictures;
import dev.prone.format.output.FieldPictures.Picture;
import dev.prone.format.output.FieldPictures.Scale;
import dev.prone.format.output.Json;
import dev.prone.format.output.RecordFormat;
import dev.prone.format.output.Rounding;
import dev.prone.recording.Geometries;
import dev.prone.support.BadInputException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldFormatsTest {

  @Test
  void partsFitARecordAndJoinToEveryNumberOfTheForecast() {
    // Names grow, so that later parts hold fewer of them.
    List<String> names =
        IntStream.range(0, 2200).mapToObj(c -> "é\"".repeat(c / 100) + (10_000 + c)).toList();
    TravellingWaves waves = new TravellingWaves(names.size(), 0.1);
    Learner learner =
        new Learner(
            Settings.DEFAULTS.withHorizon(12).withChannels(names).withQuantiles(List.of(0.25)));
    Forecast forecast = null;
    for (int t = 0; t < 12; t++) {
      forecast = learner.accept(new Reading(null, names, waves.noisy(t))).forecast();
    }

    List<byte[]> parts = FieldParts.split("a \"field\"", forecast);
    forecast = Rounding.applyTo(forecast);
    JsonNode whole = Json.tree(FieldParts.join(parts));

    assertThat(parts.stream().map(part -> part.length))
        .hasSizeGreaterThan(2)
        .allMatch(bytes -> bytes <= RecordFormat.MAX_BYTES);
    assertThat(FieldParts.areAffordable(forecast, 32 << 20)).isTrue();
    assertThat(FieldParts.areAffordable(forecast, 16 << 20)).isFalse();
    assertThat(FieldParts.place(parts.get(2))).isEqualTo(new FieldParts.Place(2, parts.size()));
    assertThat(whole.get("stream").asText()).isEqualTo("a \"field\"");
    assertThat(whole.fieldNames()).toIterable().doesNotContain("part", "parts", "thinned");
    assertThat(whole.get("values").propertyStream().map(Map.Entry::getKey).toList())
        .isEqualTo(names);
    assertThat(whole.at("/quantiles/0.25").get(names.get(2199)).get(0).asDouble())
        .isEqualTo(forecast.quantiles()[0][2199][0]);
    for (Map.Entry<String, double[][]> field :
        Map.of("values", forecast.values(), "lower", forecast.lower()).entrySet()) {
      double[][] read =
          whole
              .get(field.getKey())
              .valueStream()
              .map(path -> path.valueStream().mapToDouble(v -> v.asDouble(Double.NaN)).toArray())
              .toArray(double[][]::new);
      assertThat(Arrays.deepEquals(read, field.getValue())).as(field.getKey()).isTrue();
    }
  }

  private static JsonNode drawn(List<Integer> shape, List<String> names, double... values) {
    List<Picture> pictures = List.of(new Picture("field", Scale.READING, values));
    return Json.tree(Json.write(FieldPictures.drawn(Geometry.Raster.of(shape), names, pictures)));
  }

  private static byte[] shades(JsonNode drawn, int layer) {
    return Base64.getDecoder()
        .decode(drawn.at("/layers/" + layer + "/0/shades").asText().getBytes(UTF_8));
  }

  @Test
  void layersMayComeFirstOrLast() {
    double[] values = IntStream.range(0, 18).mapToDouble(c -> c == 9 ? 1 : 0).toArray();
    JsonNode first = drawn(List.of(2, 3, 3), Snapshot.numbered(18), values);
    JsonNode last = drawn(List.of(3, 3, 2), Snapshot.numbered(18), values);

    assertThat(shades(first, 1)).containsExactly(255, 1, 1, 1, 1, 1, 1, 1, 1);
    assertThat(shades(last, 1)).containsExactly(1, 1, 1, 1, 255, 1, 1, 1, 1);
  }

  @Test
  void sortedNamesAreDrawnInTheOrderOfTheirNumbersAndAMissingValueIsClear() {
    JsonNode drawn = drawn(List.of(2, 2), List.of("c10", "c11", "c8", "c9"), 2, Double.NaN, 0, 1);
    assertThat(shades(drawn, 0)).containsExactly(1, 128, 255, 0);
  }

  @Test
  void aFineFieldIsThinned() {
    JsonNode drawn = drawn(List.of(400, 601), Snapshot.numbered(240_400), new double[240_400]);
    assertThat(drawn.get("geometry").toString()).isEqualTo("{\"rows\":200,\"columns\":301}");
    assertThat(shades(drawn, 0)).hasSize(200 * 301);
  }

  @Test
  void aShapeThatDoesNotFitIsSaid() {
    assertThat(drawn(List.of(2, 3), Snapshot.numbered(5), new double[5]).get("problem").asText())
        .contains("it has 5 values", "holds 6");
  }

  @Test
  void aStreamsShapeDisplacesTheDefaultMesh() {
    Configuration configuration =
        Configuration.parse("{defaults: {mesh: m.npy}, streams: [{match: a, shape: [2, 3]}]}")
            .map(settings -> settings.withHorizon(3));
    assertThat(configuration.geometryFor("a")).isEqualTo(new GeometrySource(List.of(2, 3), null));
    assertThatThrownBy(() -> new Geometries(configuration)).hasMessageContaining("m.npy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "shape: [0, 3] | give rows and columns",
        "shape: [100000, 100000] | at most 4000000",
        "shape: wide | a whole number",
        "shape: [2, 2], mesh: m.npy | keep one"
      })
  void aBadGeometryIsRefusedWithItsCure(String yaml, String cure) {
    assertThatThrownBy(() -> Configuration.parse("defaults: {" + yaml + "}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cure);
  }
}
