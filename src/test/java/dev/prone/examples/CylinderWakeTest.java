package dev.prone.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Needs;
import dev.prone.cli.Run;
import dev.prone.examples.Laboratory.Figure;
import dev.prone.format.Configuration;
import dev.prone.format.output.Json;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CylinderWakeTest {

  @Test
  void withNoConfigurationItsErrorIsAHundredthOfTheLastSnapshots() {
    Path wake = Needs.recording("wake/cylinder_uv.npy");
    JsonNode result =
        Json.tree(Run.prone("backtest", wake, "--horizon", 5, "--json").out().getBytes(UTF_8));
    assertThat(result.at("/streams/0/ratio").asDouble()).isBetween(Double.MIN_VALUE, 0.01);
  }

  @Test
  void theErrorFallsWithTheRank() {
    Laboratory lab = new Laboratory(Configuration.DEFAULTS);
    new CylinderWake(Needs.recording("wake").getParent()).study(lab);
    Map<String, double[]> figures =
        lab.figures.stream().collect(Collectors.toMap(Figure::key, Figure::values));
    double lastValue = figures.get("cylinderLastValueError")[0];

    assertThat(figures.get("cylinderRank1")[1]).isGreaterThan(lastValue);
    assertThat(figures.get("cylinderRank12")[1]).isLessThan(lastValue / 100);
    assertThat(figures.get("cylinderRank12")[2]).isLessThan(lastValue / 100);
  }

  @Test
  void otherDataAreRefused(@TempDir Path empty) {
    assertThat(Run.prone("example", "wake", "--data", empty).err()).contains("lacks cylinder_uv");
    assertThat(Run.prone("example", "lorenz", "--data", empty).err()).contains("Leave out --data");
  }
}
