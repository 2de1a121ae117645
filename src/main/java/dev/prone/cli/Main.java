package dev.prone.cli;

import dev.prone.support.BadInputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code prone} command. */
@Command(
    name = "prone",
    description = "Forecasts sensor streams as they arrive, with no configuration.",
    footer = "%nStart with 'prone forecast FILE' or 'prone demo'. Each command has its own --help.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    usageHelpWidth = 100,
    abbreviateSynopsis = true,
    sortOptions = false,
    subcommands = {
      ForecastCommand.class,
      DemoCommand.class,
      ServeCommand.class,
      BrokerCommand.class,
      ReplayCommand.class,
      ConvertCommand.class,
      BacktestCommand.class,
      FitCommand.class,
      PredictCommand.class,
      SimulateCommand.class,
      ExampleCommand.class,
      InspectCommand.class,
      ResetCommand.class,
      ExportCommand.class,
      ImportCommand.class,
      TopicsCommand.class,
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Not logback.xml, which would take over the logging of programs that use the library.
    System.getProperties().putIfAbsent("logback.configurationFile", "dev/prone/cli/logging.xml");
    System.exit(run(new FileOutputStream(FileDescriptor.out), utf8(System.err), args));
  }

  /** A command whose results could not be written has failed, whatever it returns. */
  static int run(OutputStream out, PrintWriter err, String... args) {
    StandardOutput watched = new StandardOutput(out, err);
    int status = run(utf8(watched), err, args);
    return status == ExitCode.OK && watched.hasFailed() ? ExitCode.SOFTWARE : status;
  }

  /** Runs one command and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine commands =
        Converters.register(new CommandLine(new Main()))
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(Main::badUsage)
            .setExecutionExceptionHandler(Main::failed);
    try {
      return commands.execute(args);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static PrintWriter utf8(OutputStream stream) {
    return new PrintWriter(stream, true, StandardCharsets.UTF_8);
  }

  private static int badUsage(ParameterException problem, String[] args) {
    CommandLine command = problem.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
    } else {
      command.getErr().println("prone: " + problem.getMessage());
      UnmatchedArgumentException.printSuggestions(problem, command.getErr());
      command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return ExitCode.USAGE;
  }

  private static int failed(Exception problem, CommandLine command, ParseResult parsed) {
    command.getErr().println("prone: " + Objects.toString(problem.getMessage(), "" + problem));
    if (System.getenv("PRONE_LOG") != null) {
      problem.printStackTrace(command.getErr());
    }
    return problem instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"prone " + Objects.toString(version, "(not packaged)")};
    }
  }
}
