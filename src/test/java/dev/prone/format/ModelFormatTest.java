package dev.prone.format;

import static dev.prone.forecast.Explicit.*;
import static java.nio.charset.StandardCharsets.*;
import static org.assertj.core.api.Assertions.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Explicit;
import dev.prone.forecast.Model;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.format.output.Json;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelFormatTest {
  private static byte[] versionOne() throws IOException {
    try (InputStream file = ModelFormatTest.class.getResourceAsStream("model-version-1.json")) {
      return file.readAllBytes();
    }
  }

  private static byte[] edited(Consumer<ObjectNode> edit) throws IOException {
    ObjectNode record = (ObjectNode) Json.tree(versionOne());
    edit.accept(record);
    return record.toString().getBytes(UTF_8);
  }

  @ParameterizedTest
  @MethodSource("dev.prone.format.StateFormatTest#explicitSettings")
  void aSavedModelReloadsExactly(Settings settings) {
    List<Snapshot> stream = StateFormatTest.roughStream(false);
    Model model = fit(settings, stream);
    byte[] record = ModelFormat.write("température", model);
    Model reloaded = ModelFormat.read(record);
    assertThat(ModelFormat.write("température", reloaded)).isEqualTo(record);
    assertThat(reloaded.forecast(stream, 9).values())
        .isDeepEqualTo(model.forecast(stream, 9).values());
    assertThat(new String(record, UTF_8)).matches("[ -~]*").doesNotContain("NaN", "Infinity");
    assertThat(ModelFormat.mostBytes("température", model))
        .isBetween((long) record.length, 4L * record.length);
  }

  @Test
  void aModelOfRankZeroReloads() {
    byte[] record = ModelFormat.write("zeros", fit(LINEAR, series(20, k -> 0)));
    assertThat(Json.tree(record).get("conditionNumber").isNull()).isTrue();
    assertThat(ModelFormat.read(record).next(3)).containsExactly(0);
  }

  @Test
  void theRecordHasItsFixedFields() {
    JsonNode record =
        Json.tree(ModelFormat.write("s", fit(polynomial(2), orbit(51, 0.3, Explicit::logistic))));
    assertThat(record.get("pairs").asInt()).isEqualTo(50);
    assertThat(record.get("trial").toString()).isEqualTo("[\"1\",\"x\",\"x^2\"]");
    assertThat(record.at("/K/2/0").asDouble()).isCloseTo(-3.9, within(1e-12));
    assertThat(record.at("/equations/0").asText()).isEqualTo("x[+1] = 3.9*x - 3.9*x^2");
    assertThat(record.fieldNames())
        .toIterable()
        .contains("stream", "model", "test", "rank", "singularValues", "leftModes", "rightModes");
  }

  @Test
  void aFileOfVersionOneOpens() throws IOException {
    Model model = ModelFormat.read(versionOne());
    double[] turned = {0.98 * Math.cos(0.3), 0.98 * Math.sin(0.3)};
    assertThat(model.next(1, 0)).containsExactly(turned, within(1e-9));
    assertThat(model.step()).isEqualTo(0.5);
    assertThat(model.whitened()).isPresent();
    assertThat(model.eigenmodes()).isNotEmpty();
  }

  @Test
  void theChecksumSurvivesOtherWritersAndEncodings() throws IOException {
    ObjectMapper other = new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);
    String text =
        other
            .writerWithDefaultPrettyPrinter()
            .writeValueAsString(other.readValue(versionOne(), Map.class))
            .replaceAll("-?\\b0\\.0\\b", "0")
            .replace("E-", "e-0")
            .replace("\n", "\r\n");
    double[][] k = ModelFormat.read(versionOne()).k();
    for (byte[] bytes :
        List.of(
            text.getBytes(UTF_8),
            ("\uFEFF" + text).getBytes(UTF_8),
            ("\uFEFF" + text).getBytes(UTF_16LE),
            text.getBytes(UTF_16))) {
      assertThat(ModelFormat.read(bytes).k()).isDeepEqualTo(k);
    }
  }

  @Test
  void whatCannotBeReadIsExplained() throws IOException {
    assertRefused(edited(r -> r.put("version", 4)), "format version 4");
    assertRefused(edited(r -> r.withArray("/K/0").set(0, r.numberNode(5))), "checksum");
    assertRefused(edited(r -> r.remove("checksum")), "checksum");
    assertRefused(edited(r -> r.put("parts", 3).remove("K")), "prone inspect spiral --json");
    for (String other : List.of("", "[1]", "{\"version\": 7}", "time,x\n1,2", "{\"K\": [")) {
      assertRefused(other.getBytes(UTF_8), "not a model record");
    }
  }

  private static void assertRefused(byte[] bytes, String words) {
    assertThatThrownBy(() -> ModelFormat.read(bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aWideModelHasASmallHeadAndFewEquations() {
    Random random = new Random(1);
    List<Pair> pairs =
        Stream.generate(() -> random.doubles(5000).toArray())
            .limit(12)
            .map(field -> new Pair(field, field, 1))
            .toList();
    Model model = fit(LINEAR.withTrial(List.of(new Part.SampledRbf(6, 6, 0))), pairs);
    byte[] record = ModelFormat.write("s", model);
    assertThat(Json.tree(record).get("equations")).hasSize(100);
    assertThat(ModelFormat.mostBytes("s", model))
        .isBetween((long) record.length, 2L * record.length);
    assertThat(Snapshot.isNumbered(ModelFormat.read(record).layout().channels())).isTrue();
    byte[] head = ModelFormat.head("s", model, 3);
    assertThat(head).hasSizeLessThan(30_000);
    assertRefused(head, "head of a large model");
  }

  @Test
  void damagedBytesAreRefusedOrMeanTheSame() throws IOException {
    Random random = new Random(7);
    byte[] good = versionOne();
    double[][] k = ModelFormat.read(good).k();
    for (int trial = 0; trial < 600; trial++) {
      byte[] bytes = good.clone();
      bytes[random.nextInt(trial % 10 == 0 ? 4 : bytes.length)] = (byte) random.nextInt(256);
      try {
        assertThat(ModelFormat.read(bytes).k()).isDeepEqualTo(k);
      } catch (BadInputException refused) {
        assertThat(refused).hasMessageContaining("model");
      }
    }
  }

  @Test
  void aMalformedRecordWithAGoodChecksumIsRefusedOrUsable() throws IOException {
    Random random = new Random(8);
    JsonNode oddities =
        Json.tree("[null,-1,0,2,1e300,0.5,\"\",\"x\",[],[[]],[1],{},true]".getBytes(UTF_8));
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      ObjectNode record = (ObjectNode) Json.tree(versionOne());
      replaceSomething(record, oddities.get(random.nextInt(oddities.size())), random);
      record.put("checksum", ModelFormat.checksum(record.toString().getBytes(UTF_8)));
      try {
        Model model = ModelFormat.read(record.toString().getBytes(UTF_8));
        ModelFormat.write("s", model);
        model.forecast(spiral(5, 1, 0.3, 1), 3);
      } catch (BadInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(200, 560);
  }

  private static void replaceSomething(JsonNode parent, JsonNode oddity, Random random) {
    List<String> keys = new ArrayList<>();
    parent.fieldNames().forEachRemaining(keys::add);
    int at = random.nextInt(parent.size());
    JsonNode child = parent.isArray() ? parent.get(at) : parent.get(keys.get(at));
    if (!child.isEmpty() && random.nextInt(3) > 0) {
      replaceSomething(child, oddity, random);
    } else if (parent instanceof ArrayNode array) {
      array.set(at, oddity);
    } else {
      ((ObjectNode) parent).set(keys.get(at), oddity);
    }
  }
}
