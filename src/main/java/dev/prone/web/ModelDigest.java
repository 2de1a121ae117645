package dev.prone.web;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** What a person can take in of a model, however large: equations, and the leading modes. */
final class ModelDigest {
  private static final int MAX_MODES = 5;
  private static final int MAX_NAMES = 10;
  private static final int MAX_EQUATIONS = 24;

  private final ObjectNode digest = Replies.MAPPER.createObjectNode();
  private String[] trial = {};
  private String[] test = {};
  private double[] scales = {};
  private List<double[]> left = List.of();
  private List<double[]> right = List.of();

  private ModelDigest() {}

  static ObjectNode of(byte[] model) {
    return Replies.read(model, new ModelDigest()::read);
  }

  private ObjectNode read(JsonParser json) throws IOException {
    while (json.nextFieldName() != null) {
      String field = json.currentName();
      json.nextToken();
      switch (field) {
        case "stream", "model", "pairs", "member" -> digest.set(field, json.readValueAsTree());
        case "equations" ->
            digest
                .putArray(field)
                .addAll(
                    json.<JsonNode>readValueAsTree().valueStream().limit(MAX_EQUATIONS).toList());
        case "trial" -> trial = json.readValueAs(String[].class);
        case "test" -> test = json.readValueAs(String[].class);
        case "scales" -> scales = json.readValueAs(double[].class);
        case "leftModes" -> left = leading(json);
        case "rightModes" -> right = leading(json);
        default -> json.skipChildren();
      }
    }
    // The automatic forecaster's modes are of standardised channels already.
    if (digest.path("member").asText("").isEmpty() && scales.length == trial.length) {
      left.forEach(mode -> Arrays.setAll(mode, i -> mode[i] * scales[i]));
    }
    digest.put("trialSize", trial.length).put("testSize", test.length);
    loadings(digest.putArray("left"), trial, left);
    loadings(digest.putArray("right"), test, right);
    return digest;
  }

  private static List<double[]> leading(JsonParser json) throws IOException {
    List<double[]> modes = new ArrayList<>();
    while (json.nextToken() == JsonToken.START_ARRAY) {
      if (modes.size() < MAX_MODES) {
        modes.add(json.readValueAs(double[].class));
      } else {
        json.skipChildren();
      }
    }
    return modes;
  }

  /** The observables that weigh most in any mode, in the model's order. */
  private static void loadings(ArrayNode rows, String[] names, List<double[]> modes) {
    double[] weight = new double[names.length];
    for (double[] mode : modes) {
      double largest = Arrays.stream(mode).map(Math::abs).max().orElse(0);
      Arrays.setAll(mode, i -> largest > 0 && Double.isFinite(largest) ? mode[i] / largest : 0);
      Arrays.setAll(weight, i -> Math.max(weight[i], Math.abs(mode[i])));
    }
    IntStream.range(0, names.length)
        .filter(i -> weight[i] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -weight[i]))
        .limit(MAX_NAMES)
        .sorted()
        .forEach(
            i -> {
              ArrayNode row = rows.addObject().put("name", names[i]).putArray("loadings");
              modes.forEach(mode -> row.add(mode[i]));
            });
  }
}
