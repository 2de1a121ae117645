package dev.prone.stack;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Needs;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitoringIT {
  private static final String RULE_TESTS = "monitoring/alerts-test.yml";

  @TempDir Path folder;

  private String promtool(String verb, String noun, String file) {
    return Shell.run(folder, Needs.program("promtool"), verb, noun, Path.of(file).toAbsolutePath());
  }

  @Test
  void promtoolAcceptsTheConfigurationAndTheRules() {
    assertThat(promtool("check", "config", "monitoring/prometheus.yml"))
        .contains("1 rule files found");
    assertThat(promtool("check", "rules", Shipped.RULES)).contains("SUCCESS");
  }

  @Test
  void everyRuleFiresWhenItShouldAndIsDocumented() {
    List<String> alerts = Shipped.tree(Shipped.RULES).findValuesAsText("alert");

    assertThat(promtool("test", "rules", RULE_TESTS)).contains("SUCCESS");
    assertThat(Shipped.tree(RULE_TESTS).findValuesAsText("alertname")).hasSameElementsAs(alerts);
    assertThat(Shipped.text("docs/monitoring.md")).contains(alerts);
  }

  @Test
  void everyPanelUsesTheProvisionedDataSource() {
    JsonNode source =
        Shipped.tree("monitoring/grafana/provisioning/datasources/prometheus.yml")
            .at("/datasources/0");

    assertThat(Shipped.tree(Shipped.DASHBOARD).findValues("datasource"))
        .extracting(used -> used.get("uid"))
        .containsOnly(source.get("uid"));
  }
}
