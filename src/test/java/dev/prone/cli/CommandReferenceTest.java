package dev.prone.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class CommandReferenceTest {
  private static final Path PAGE = Path.of("docs/commands.md");

  @Test
  void thePageIsUpToDate() throws IOException {
    if (Boolean.getBoolean("prone.regenerate")) {
      Files.writeString(PAGE, CommandReference.markdown());
    }

    assertThat(PAGE)
        .as("%s is stale. Regenerate it with: %s", PAGE, CommandReference.REGENERATE)
        .usingCharset("UTF-8")
        .hasContent(CommandReference.markdown());
  }

  static Set<String> commands() {
    return new CommandLine(Main.class).getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandsSectionHasEveryOptionOfItsHelp(String command) {
    String section = section("prone " + command);
    String shared =
        Pattern.compile("\\[([^]]+)]\\(#options-for")
            .matcher(section)
            .results()
            .map(link -> section("Options for " + link.group(1)))
            .collect(Collectors.joining());
    assertThat(
            Pattern.compile("(?m)(?<=^ {6})--[a-z-]+")
                .matcher(Run.prone(command, "--help").out())
                .results()
                .map(MatchResult::group))
        .isNotEmpty()
        .allSatisfy(option -> assertThat(section + shared).containsPattern("`" + option + "[ ,`]"));
  }

  private static String section(String heading) {
    return CommandReference.markdown().split("\n## " + heading, -1)[1].split("\n## ", -1)[0];
  }
}
