package dev.prone.cli;

import dev.prone.cli.Converters.Horizon;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Predictor;
import dev.prone.forecast.Settings;
import dev.prone.format.output.RecordFormat;
import dev.prone.support.BadInputException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "predict",
    description = {
      "Forecasts from the end of a recording with a saved model, as a forecast record.",
      "A state file goes on learning from the recording, in memory, and gives intervals too."
    },
    footer = "%nExample:%n  prone predict model.json today.csv --horizon 12")
final class PredictCommand extends SavedModelCommand {
  /** Steps that differ by more than this part are not the same step with jitter. */
  private static final double STEP_TOLERANCE = 0.1;

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description =
          "How far to forecast: steps, or a time such as 6h (default: 24, or a state's own).")
  private Horizon horizon = settings -> settings;

  @Mixin private PlanOption plan;

  @Override
  void run(Model model) {
    boolean stepped = model.step() > 0;
    Settings settings =
        horizon.apply(stepped ? Settings.DEFAULTS.withStep(model.step()) : Settings.DEFAULTS);
    if (!stepped && settings.horizonTime().isPresent()) {
      throw new BadInputException(
          "The model has no step to divide a time by. Give --horizon as a number of steps.");
    }
    Predictor predictor = new Predictor(model);
    Rejections rejections = new Rejections(recording, predictor::accept);
    List<String> controls = model.layout().controls();
    plan.read(input.files, err());
    PlannedRows rows =
        new PlannedRows(controls, plan.rowsFor(controls), predictor::step, rejections);
    input.read(recording, rows::add);
    rows.finish(settings.horizon());
    rejections.remarks().forEach(this::tell);
    Forecast forecast = predictor.forecast(settings.horizon());
    if (forecast.time() != null && stepsDiffer(predictor.step(), model.step())) {
      tell(
          "The model was learned at a step of %s, and these readings are %s apart. Resample them, or the forecast is off."
              .formatted(model.step(), predictor.step()));
    }
    Doubts.about(forecast).forEach(this::tell);
    print(RecordFormat.forecast(input.id(), forecast));
  }

  @Override
  void run(Learner learner) {
    learner.reconfigure(horizon.apply(learner.settings()));
    plan.read(input.files, err());
    LearnedStream stream =
        new LearnedStream(recording, learner, plan.rowsFor(learner.settings().controls()), false);
    input.read(recording, stream::add);
    stream.endOfFile();
    stream.remarks().forEach(this::tell);
    if (!stream.hasForecast()) {
      throw new BadInputException("No row of '" + recording + "' could be used.");
    }
    print(RecordFormat.forecast(input.id(), stream.forecast()));
  }

  static boolean stepsDiffer(double one, double other) {
    return Math.abs(one / other - 1) > STEP_TOLERANCE;
  }
}
