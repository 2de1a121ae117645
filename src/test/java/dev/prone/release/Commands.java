package dev.prone.release;

import dev.prone.cli.Main;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands, with their flags and arguments. */
final class Commands {
  private Commands() {}

  static List<String> list() {
    return list("prone", new CommandLine(Main.class).getCommandSpec());
  }

  static List<String> list(String name, CommandSpec command) {
    List<String> lines = new ArrayList<>();
    // In one line, since a further required flag breaks every script.
    lines.add(name + " requires " + required(command));
    if (command.defaultValueProvider() != null) {
      lines.add(name + " reads options from the environment");
    }
    for (OptionSpec option : command.options()) {
      for (String flag : option.names()) {
        describe(name + " " + flag, option, lines);
      }
    }
    for (PositionalParamSpec argument : command.positionalParameters()) {
      describe(name + " argument " + argument.index().min(), argument, lines);
    }
    command
        .subcommands()
        .forEach((word, sub) -> lines.addAll(list(name + " " + word, sub.getCommandSpec())));
    return lines;
  }

  private static List<String> required(CommandSpec command) {
    return command.args().stream()
        .filter(ArgSpec::required)
        .map(argument -> argument instanceof OptionSpec option ? option.longestName() : "argument")
        .sorted()
        .toList();
  }

  private static void describe(String name, ArgSpec argument, List<String> lines) {
    lines.add(name + (argument.arity().max() == 0 ? " is a switch" : " takes a value"));
    if (argument.isMultiValue()) {
      lines.add(name + " may be repeated");
    }
    if (argument.type().isEnum()) {
      for (Object choice : argument.type().getEnumConstants()) {
        lines.add(name + " takes " + choice.toString().toLowerCase(Locale.ROOT));
      }
    }
  }
}
