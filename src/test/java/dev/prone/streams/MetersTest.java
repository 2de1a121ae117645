package dev.prone.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MetersTest extends WithRig {
  private static final List<String> WAVES = Signals.waves(1, 60);

  private final MockClock clock = new MockClock();
  private final SimpleMeterRegistry registry = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);

  @BeforeEach
  void allowTwoLabels() {
    rig.restart(Rig.configured(LINEAR).metrics(registry).labelledStreams(2));
  }

  private List<String> labelled() {
    return registry.find("prone.model.rank").gauges().stream()
        .map(gauge -> gauge.getId().getTag("stream"))
        .toList();
  }

  private void begin(String... streams) {
    for (String stream : streams) {
      rig.send(stream, WAVES.subList(0, 4));
    }
  }

  @Test
  void theyAgreeWithTheRecords() {
    rig.send("a", WAVES);
    rig.send("a", WAVES.get(59));

    JsonNode diagnostics = rig.last(Topic.DIAGNOSTICS, "a");
    assertThat(registry.get("prone.records").counter().count()).isEqualTo(60);
    assertThat(registry.get("prone.rejections").tag("reason", "duplicate").counter().count())
        .isEqualTo(1);
    assertThat(registry.get("prone.model.rank").gauge().value())
        .isEqualTo(diagnostics.get("rank").asInt());
    assertThat(registry.get("prone.forecast.error.ratio").gauge().value())
        .isEqualTo(diagnostics.get("errorRatio").asDouble());
  }

  @Test
  void aChannelThatIsForecastExactlyDoesNotHideTheOthers() {
    rig.restart(
        Rig.configured("defaults: {horizon: 1, trial: [{type: identity}]}").metrics(registry));
    Random random = new Random(1);
    double walk = 0;
    for (int i = 0; i < 300; i++) {
      walk += random.nextGaussian();
      rig.send("s", List.of("{\"flip\":%d,\"walk\":%s}".formatted(i % 2 * 2 - 1, walk)));
    }
    rig.pass(Duration.ofMinutes(1));

    JsonNode diagnostics = rig.last(Topic.DIAGNOSTICS, "s");
    assertThat(diagnostics.at("/error/flip").asDouble()).isLessThan(1e-6);
    // Nothing beats the last value on a walk, and the other counts as a hundredth of the average.
    assertThat(diagnostics.get("errorRatio").asDouble()).isBetween(0.063, 0.085);
    assertThat(diagnostics.get("worstErrorRatio").asDouble())
        .isBetween(0.9, 1.2)
        .isEqualTo(registry.get("prone.forecast.worst.error.ratio").gauge().value());
  }

  @Test
  void theOrderAndThePeriodAreUnknownUntilTheyAreFound() {
    rig.restart(Learners.builder().metrics(registry));
    begin("a");
    assertThat(registry.get("prone.model.order").gauge().value()).isNaN();

    rig.send("a", (String) null);
    for (int t = 0; t < 300; t++) {
      rig.send("a", "{\"time\": %d, \"x\": %s}".formatted(5 * t, Math.sin(Math.PI * t / 6)));
    }

    assertThat(registry.get("prone.model.order").gauge().value()).isEqualTo(2);
    assertThat(registry.get("prone.model.predictability").gauge().value()).isGreaterThan(0.99);
    assertThat(registry.get("prone.model.period").gauge().value()).isCloseTo(60, within(0.1));
  }

  @Test
  void streamsPastTheCapAddNoSeriesButCountInTheHistogram() {
    begin("a", "b");
    int series = registry.getMeters().size();

    rig.send("c", WAVES);

    assertThat(registry.getMeters()).hasSize(series);
    assertThat(labelled()).containsExactlyInAnyOrder("a", "b");
    assertThat(registry.get("prone.labelled.streams").gauge().value()).isEqualTo(2);
    double sum =
        rig.json(Topic.DIAGNOSTICS, "c").stream()
            .mapToDouble(each -> each.get("errorRatio").asDouble())
            .sum();
    assertThat(registry.get("prone.diagnostics.error.ratio").summary().totalAmount())
        .isPositive()
        .isCloseTo(sum, within(1e-9));
  }

  @Test
  void aForgottenStreamFreesItsLabel() {
    begin("a", "b");

    rig.send("a", (String) null);
    begin("c");

    assertThat(labelled()).containsExactlyInAnyOrder("b", "c");
  }

  @Test
  void aStreamThatWasQuietForADayYieldsItsLabel() {
    begin("a", "b");
    clock.add(Duration.ofHours(25));

    rig.send("a", WAVES.get(4));
    begin("c", "d");

    assertThat(labelled()).containsExactlyInAnyOrder("a", "c");
  }

  @Test
  void aTaskThatLeavesTakesItsLabelsAlong() {
    begin("a");
    assertThat(labelled()).containsExactly("a");

    rig.restart(Learners.builder());

    assertThat(registry.getMeters()).noneMatch(meter -> meter.getId().getTag("stream") != null);
  }

  @Test
  void aStreamWithLimitsShowsItsTimeLeftAndDisplacesOneWithNoneUnderTheCap() {
    rig.restart(
        Rig.configured("streams: [{match: 'tank*', limits: {level: {above: 95}}}]")
            .metrics(registry)
            .labelledStreams(2));
    begin("a", "b");
    IntFunction<String> filling =
        t -> "{\"time\": %d, \"level\": %s}".formatted(1_772_323_200 + 60 * t, 45.2 + t / 2.0);

    rig.send("tank-near", IntStream.rangeClosed(0, 90).mapToObj(filling).toList());
    rig.send("tank-far", IntStream.rangeClosed(0, 50).mapToObj(filling).toList());
    rig.send("tank-late", IntStream.rangeClosed(0, 5).mapToObj(filling).toList());
    rig.pass(Duration.ofSeconds(2));

    assertThat(labelled()).containsExactlyInAnyOrder("tank-near", "tank-far");
    assertThat(registry.find("prone.limit.time.left.seconds").gauges())
        .extracting(Gauge::value)
        .containsExactlyInAnyOrder(600.0, Double.POSITIVE_INFINITY);
    assertThat(rig.last(Topic.STATUS, "tank-near").at("/limits/0/expected").asText())
        .isEqualTo("2026-03-01T01:40:00Z");
  }
}
