package dev.prone.cli;

import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.format.ModelFormat;
import dev.prone.format.StateFormat;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that runs a model record or a state file on a recording. */
abstract class SavedModelCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "From 'fit --json', 'inspect --json' or 'fit --state', or -.")
  private String saved;

  @Parameters(index = "1", paramLabel = "FILE", description = FileOptions.RECORDING)
  String recording;

  @Mixin private RulesOption rules;
  @Mixin SingleStream input;

  abstract void run(Model model) throws IOException;

  abstract void run(Learner learner) throws IOException;

  @Override
  void run() throws IOException {
    if (saved.equals("-") && recording.equals("-")) {
      throw new BadInputException("Standard input can hold the model or the recording, not both.");
    }
    rules.applyTo(input.files);
    byte[] bytes = saved.equals("-") ? System.in.readAllBytes() : read(Path.of(saved));
    if (StateFormat.recognises(bytes)) {
      run(StateFormat.read(bytes));
    } else {
      run(ModelFormat.read(bytes));
    }
  }
}
