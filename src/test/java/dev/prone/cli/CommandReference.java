package dev.prone.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Writes the manual's page of commands from picocli's model of them. */
final class CommandReference {
  static final String REGENERATE = "mvn test -Dtest=CommandReferenceTest -Dprone.regenerate";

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

      The commands that use Kafka also take each option from [the environment](deployment.md#settings), such as `--http-token` from
      `PRONE_HTTP_TOKEN`, which keeps a secret out of the list of processes. The others need no broker.
      """
          .formatted(REGENERATE);

  private final CommandSpec prone = new CommandLine(Main.class).getCommandSpec();

  /** The rows of the options that several commands share, by what they are for. */
  private final Map<String, List<String>> shared = new LinkedHashMap<>();

  private final List<String> blocks = new ArrayList<>();

  private CommandReference() {
    share("learning", new LearningOptions());
    share("reading files", new FileOptions());
    share("replaying", new ReplayOptions());
    share("the cluster", new ClientOptions());
    share("the embedded Kafka", new BrokerOptions());
    share("the service", new ServiceOptions());
  }

  private void share(String purpose, Object mixin) {
    List<String> rows = rows(CommandSpec.forAnnotatedObject(mixin));
    shared.values().forEach(rows::removeAll);
    shared.put(purpose, rows);
  }

  private static List<String> rows(CommandSpec command) {
    return Stream.<ArgSpec>concat(
            command.positionalParameters().stream(),
            command.options().stream()
                .filter(option -> !option.usageHelp() && !option.versionHelp()))
        .map(CommandReference::row)
        .collect(toCollection(ArrayList::new));
  }

  static String markdown() {
    return new CommandReference().page();
  }

  private String page() {
    List<CommandSpec> commands =
        prone.subcommands().values().stream().map(CommandLine::getCommandSpec).distinct().toList();
    blocks.add(INTRODUCTION.strip());
    blocks.add(table("Command", commands.stream().map(CommandReference::summary)));
    commands.forEach(this::describe);
    shared.forEach(
        (purpose, rows) ->
            blocks.add("## Options for " + purpose + "\n\n" + table("Option", rows.stream())));
    return String.join("\n\n", blocks) + "\n";
  }

  private static String summary(CommandSpec command) {
    return row(
        "[`%s`](#prone-%s)".formatted(command.name(), command.name()),
        command.usageMessage().description()[0]);
  }

  private void describe(CommandSpec command) {
    List<String> rows = rows(command);
    List<String> links = new ArrayList<>();
    shared.forEach(
        (purpose, theirs) -> {
          if (rows.containsAll(theirs)) {
            rows.removeAll(theirs);
            links.add(
                "[%s](#options-for-%s)"
                    .formatted(purpose, purpose.replace(' ', '-').toLowerCase(Locale.ROOT)));
          }
        });
    blocks.add("## " + command.qualifiedName());
    blocks.add(("```sh\n" + synopsis(command) + "\n" + examples(command)).strip() + "\n```");
    String more =
        prose(Arrays.stream(command.usageMessage().description()).skip(1).toArray(String[]::new));
    String others =
        links.isEmpty() ? "" : " It takes the options for " + String.join(", ", links) + ".";
    blocks.add((more + others).strip());
    blocks.add(rows.isEmpty() ? "" : table("Argument", rows.stream()));
    blocks.removeIf(String::isEmpty);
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
