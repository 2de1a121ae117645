package dev.prone.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Writes the manual's page of commands from picocli's model of them. */
final class CommandReference {
  static final String REGENERATE = "mvn test -Dtest=CommandReferenceTest -Dprone.regenerate";

  private static final String FILE_OPTIONS = "Options for reading files";

  private static final String INTRODUCTION =
      """
      # Commands

      <!-- Generated from the commands' annotations. Change those, then run: %s -->

      ```sh
      prone backtest pump.csv --horizon 60    # a value follows a space or an equals sign
      prone backtest --help                   # every command has --help and --version
      ```

      A command exits with 0 when it succeeds, with 2 when its arguments or its input are wrong, and with 1 after any
      other failure, such as standard output that cannot be written. A closed pipe, as after `| head`, is no failure.
      """
          .formatted(REGENERATE);

  private final CommandSpec prone = new CommandLine(Main.class).getCommandSpec();
  private final List<OptionSpec> fileOptions =
      CommandSpec.forAnnotatedObject(new FileOptions()).options();
  private final List<String> blocks = new ArrayList<>();

  private CommandReference() {}

  static String markdown() {
    return new CommandReference().page();
  }

  private String page() {
    List<CommandSpec> commands =
        prone.subcommands().values().stream().map(CommandLine::getCommandSpec).distinct().toList();
    blocks.add(INTRODUCTION.strip());
    blocks.add(table("Command", commands.stream().map(CommandReference::summary)));
    commands.forEach(this::describe);
    blocks.add("## " + FILE_OPTIONS);
    blocks.add("Most files need none of these. [Files](files.md) explains when one does.");
    blocks.add(table("Option", fileOptions.stream().map(CommandReference::row)));
    return String.join("\n\n", blocks) + "\n";
  }

  private static String summary(CommandSpec command) {
    return row(
        "[`%s`](#prone-%s)".formatted(command.name(), command.name()),
        command.usageMessage().description()[0]);
  }

  private void describe(CommandSpec command) {
    List<OptionSpec> options =
        command.options().stream()
            .filter(option -> !option.usageHelp() && !option.versionHelp() && !option.hidden())
            .toList();
    boolean readsFiles = names(options).containsAll(names(fileOptions));
    Stream<OptionSpec> own =
        options.stream()
            .filter(option -> !readsFiles || !names(fileOptions).contains(option.longestName()));

    blocks.add("## " + command.qualifiedName());
    blocks.add("```\n" + synopsis(command) + "\n```");
    blocks.add(prose(command.usageMessage().description()));
    blocks.add(
        table(
            "Argument",
            Stream.<ArgSpec>concat(command.positionalParameters().stream(), own)
                .map(CommandReference::row)));
    if (readsFiles) {
      blocks.add("It also takes the [options for reading files](#options-for-reading-files).");
    }
    if (command.defaultValueProvider() instanceof Environment) {
      blocks.add("Its options can also come from [the environment](deployment.md#settings).");
    }
    String examples = examples(command);
    if (!examples.isEmpty()) {
      blocks.add("```sh\n" + examples + "\n```");
    }
  }

  private static List<String> names(List<OptionSpec> options) {
    return options.stream().map(OptionSpec::longestName).toList();
  }

  private static String synopsis(CommandSpec command) {
    return command.positionalParameters().stream()
        .map(parameter -> " " + label(parameter))
        .collect(joining("", command.qualifiedName() + " [OPTIONS]", ""));
  }

  private static String examples(CommandSpec command) {
    return Arrays.stream(command.usageMessage().footer())
        .flatMap(text -> text.formatted().lines())
        .map(String::strip)
        .filter(line -> line.startsWith("prone "))
        .collect(joining("\n"));
  }

  private static String label(ArgSpec argument) {
    if (argument instanceof OptionSpec option) {
      String value = option.arity().max() == 0 ? "" : " " + option.paramLabel();
      return String.join(", ", option.names()) + value;
    }
    PositionalParamSpec parameter = (PositionalParamSpec) argument;
    String label = parameter.paramLabel() + (parameter.isMultiValue() ? "..." : "");
    return parameter.arity().min() == 0 ? "[" + label + "]" : label;
  }

  private static String row(ArgSpec argument) {
    return row("`" + label(argument) + "`", argument.description());
  }

  private static String row(String name, String... description) {
    return "| " + name + " | " + prose(description) + " |";
  }

  private static String table(String heading, Stream<String> rows) {
    return rows.collect(joining("\n", "| " + heading + " | Meaning |\n|---|---|\n", ""));
  }

  /** Help text on one line, with what Markdown would take for its own escaped. */
  private static String prose(String... lines) {
    return String.join(" ", lines).replaceAll("%n|\\R", " ").replaceAll("[*|<]", "\\\\$0").strip();
  }
}
