package dev.prone.cli;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Configuration;
import dev.prone.format.ModelFormat;
import dev.prone.format.StateFormat;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = {
      "Learns one model from recordings, and prints its cycles, equations and rank.",
      "Each file is a new trajectory of one system, under the settings of the first file's stream."
    },
    footer = "%nExample:%n  prone fit run1.csv run2.csv --config lorenz.yaml")
final class FitCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = FileOptions.RECORDINGS)
  private List<String> recordings;

  @Option(names = "--json", description = "Print the model record, which 'predict' reads.")
  private boolean json;

  @Option(
      names = "--state",
      paramLabel = "OUT",
      description = "Also write all that the learner knows, for 'predict' or 'import'.")
  private @Nullable Path state;

  @Mixin private LearningOptions learning;
  @Mixin private SingleStream input;

  private @Nullable Learner learner;
  private String stream = "";
  private double step = Double.NaN;

  @Override
  void run() throws IOException {
    Configuration configuration = learning.configure(input.files);
    if (state != null) {
      OutputFiles.checkState(state, inputs());
    }
    recordings.forEach(file -> read(file, configuration));
    Learner done = Objects.requireNonNull(learner);
    Model model = done.model().orElseThrow(() -> nothingLearned(done));
    if (state != null) {
      Files.write(state, StateFormat.write(done));
      tell("Wrote the state " + state);
    }
    if (!model.isDetermined()) {
      tell(
          "There are too few pairs to trust this model: %s, for a rank of %s. Give more rows, or a smaller dictionary."
              .formatted(model.pairs(), model.rank()));
    }
    if (json) {
      print(ModelFormat.write(stream, model));
    } else {
      ModelText.print(stream, model, out());
    }
  }

  private void read(String file, Configuration configuration) {
    double before = step;
    Rejections rows = new Rejections(file, snapshot -> learn(snapshot, configuration));
    input.read(file, rows);
    rows.remarks().forEach(remark -> tell(file + ": " + remark));
    if (PredictCommand.stepsDiffer(step, before)) {
      tell(
          "The readings of '%s' are %s apart, and those before it %s. One model cannot fit both: resample them to one step."
              .formatted(file, step, before));
    }
  }

  private void learn(Snapshot snapshot, Configuration configuration) {
    if (learner == null) {
      stream = input.id();
      Settings settings = configuration.settingsFor(stream);
      // A model is the same at any horizon.
      learner = new Learner(state != null ? settings : settings.withHorizon(1));
      if (settings.automatic() && learning.isConfigured()) {
        tell("No 'trial' is configured for '" + stream + "': the automatic forecaster runs.");
      }
    }
    for (Alert alert : state != null ? learner.accept(snapshot).alerts() : learner.fit(snapshot)) {
      if (alert.kind() == Alert.Kind.IGNORED_CHANNEL || alert.kind() == Alert.Kind.UNSUPPORTED) {
        tell(alert.message());
      }
    }
    if (snapshot.time() != null) {
      step = learner.step();
    }
  }

  private static BadInputException nothingLearned(Learner learner) {
    return new BadInputException(
        "Nothing was learned (usable rows: %s). It takes at least %s readings in a row, with no gap and a value for every channel. Give more rows, or --ignore the columns that are mostly empty."
            .formatted(learner.accepted(), learner.settings().delays().orElse(0) + 2));
  }
}
