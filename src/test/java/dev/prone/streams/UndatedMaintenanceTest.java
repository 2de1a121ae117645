package dev.prone.streams;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import org.junit.jupiter.api.Test;

class UndatedMaintenanceTest extends WithRig {
  @Test
  void aReadingWithNoDateIsInAWindowByItsArrival() {
    String limited = "defaults: {limits: {v: {above: 1}}}\n";
    rig.restart(
        Rig.configured(
            limited
                + "maintenance: [{match: muted, from: 1971-01-01T00:00Z, to: 2999-01-01T00:00Z}]"));

    rig.send("muted", Collections.nCopies(8, "{\"v\": 5}"));
    rig.send("other", Collections.nCopies(8, "{\"v\": 5}"));

    assertThat(rig.values(Topic.ALERTS, "muted")).isEmpty();
    assertThat(rig.values(Topic.ALERTS, "other")).isNotEmpty();
    assertThat(rig.values(Topic.FORECASTS, "muted")).hasSize(8);
  }
}
