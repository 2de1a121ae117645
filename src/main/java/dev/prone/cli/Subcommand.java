package dev.prone.cli;

import dev.prone.support.BadInputException;
import dev.prone.support.TextTable;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command, which prints its results on standard output and its remarks on standard error. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  abstract void run() throws IOException;

  @Override
  public Integer call() throws IOException {
    run();
    return ExitCode.OK;
  }

  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }

  void print(byte[] json) {
    out().println(new String(json, StandardCharsets.UTF_8));
  }

  void tell(String remark) {
    err().println(TextTable.printable(remark));
  }

  /** The files that the command reads, which none of its outputs may replace. */
  List<Path> inputs() {
    return spec.args().stream()
        .filter(argument -> argument.paramLabel().matches("FILE|MODEL"))
        .<Object>map(ArgSpec::getValue)
        .flatMap(value -> value instanceof List<?> all ? all.stream() : Stream.ofNullable(value))
        // Standard input may be redirected from a file.
        .map(name -> new File(name.equals("-") ? "/dev/stdin" : name.toString()))
        .filter(File::isFile)
        .map(File::toPath)
        .toList();
  }

  static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file + " (" + e + "). Check its path.", e);
    }
  }
}
