package dev.prone.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.output.Json;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class ModelDigestTest {
  private static JsonNode digest(String member) {
    String model =
        """
        {"member": %s, "trial": ["unused", "pascals", "bars"], "test": ["p", "q"],
         "K": [[0, 0], [1, 2], [3, 4]], "leftModes": [[0, 0.001, 2]], "rightModes": [[0.6, -0.8]],
         "whitened": {"leftModes": [[9, 9, 9]]}, "scales": [1, 4000, 1], "equations": []}"""
            .formatted(member);
    return Json.tree(Json.write(ModelDigest.of(model.getBytes(StandardCharsets.UTF_8))));
  }

  @Test
  void loadingsAreNamedAndScaledToTheLargest() {
    JsonNode right = digest("null").path("right");

    assertThat(right.findValuesAsText("name")).containsExactly("p", "q");
    assertThat(right.at("/0/loadings/0").asDouble()).isEqualTo(0.6 / 0.8);
    assertThat(right.at("/1/loadings/0").asDouble()).isEqualTo(-1);
  }

  @Test
  void anInputCountsByItsSizeOnTheDataUnlessItIsStandardisedAlready() {
    JsonNode explicit = digest("null").path("left");

    assertThat(explicit.findValuesAsText("name")).containsExactly("pascals", "bars");
    assertThat(explicit.at("/1/loadings/0").asDouble()).isEqualTo(0.5);
    assertThat(digest("\"joint linear\"").at("/left/1/loadings/0").asDouble()).isEqualTo(1);
  }
}
