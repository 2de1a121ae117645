package dev.prone.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class EnvironmentTest {
  @Test
  void theManualListsEverySettingOfServeWithItsVariable() throws IOException {
    CommandLine serve = new CommandLine(new ServeCommand());
    List<String> rows =
        serve.getCommandSpec().options().stream()
            .map(OptionSpec::longestName)
            .map(
                option ->
                    "| `%s` | `PRONE_%s` |"
                        .formatted(
                            option, option.substring(2).replace('-', '_').toUpperCase(Locale.ROOT)))
            .toList();

    assertThat(serve.getDefaultValueProvider()).isInstanceOf(Environment.class);
    assertThat(Files.readAllLines(Path.of("docs/deployment.md")))
        .filteredOn(line -> line.startsWith("| `--"))
        .map(line -> line.substring(0, line.indexOf('|', line.indexOf("PRONE_")) + 1))
        .containsExactlyInAnyOrderElementsOf(rows);
  }
}
