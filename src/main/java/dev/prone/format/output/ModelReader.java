package dev.prone.format.output;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.explicit.Observables;
import dev.prone.forecast.shared.Reach;
import dev.prone.format.ModelFormat;
import dev.prone.format.config.SettingsFormat;
import dev.prone.regression.Eigenmode;
import dev.prone.regression.SingularModes;
import dev.prone.regression.Solution;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads a model record, and checks that its pieces fit each other. */
public final class ModelReader {
  private static final String WHERE_FROM =
      " Give what 'prone fit --json' or 'prone inspect STREAM --json' prints.";

  private final JsonNode record;
  private final int trialSize;
  private final int testSize;

  private ModelReader(JsonNode record) {
    this.record = record;
    this.trialSize = list(record, "trial").size();
    this.testSize = list(record, "test").size();
  }

  public static Model read(byte[] json) {
    JsonNode record = parse(json);
    JsonNode version = record.path("version");
    boolean ours = record.has("checksum") || record.has("model");
    if (ours && version.isNumber() && version.doubleValue() > ModelFormat.VERSION) {
      throw new BadInputException(
          "The model has format version "
              + version
              + ", and this release reads up to version "
              + ModelFormat.VERSION
              + ". Run the newer release that wrote it.");
    }
    if (ours && record.has("parts") && !record.has("K")) {
      throw new BadInputException(
          "This is only the head of a large model. Fetch it whole with 'prone inspect "
              + record.path("stream").asText("STREAM")
              + " --json'.");
    }
    if (!record.has("K")) {
      throw new BadInputException("This is not a model record: it has no 'K'." + WHERE_FROM);
    }
    if (!ModelFormat.checksum(json).equals(record.path("checksum").asText())) {
      throw damaged("its checksum does not match its values");
    }
    whole(record, "version", 1, ModelFormat.VERSION);
    return new ModelReader(record).model();
  }

  private static JsonNode parse(byte[] json) {
    try {
      return Json.tree(json);
    } catch (BadInputException e) {
      throw new BadInputException(
          "This is not a model record: it is cut short, or is not JSON." + WHERE_FROM, e);
    }
  }

  private Model model() {
    Layout layout = layout();
    int outputs = layout.channels().size() - layout.controls().size();
    Model model =
        new Model(
            whole(record, "model", 0, Long.MAX_VALUE),
            whole(record, "pairs", 0, Long.MAX_VALUE),
            number(record, "step"),
            new Observables(layout, parts("trialParts"), parts("testParts")),
            solution(),
            reach(outputs, layout.channels().size()),
            optional(record, "scales", trialSize),
            Optional.ofNullable(record.get("whitened")).map(this::modes),
            eigenmodes(),
            record.path("derivative").asBoolean(),
            record.path("member").textValue(),
            PatternsFormat.read(record));
    if (model.trialNames().size() != trialSize || model.testNames().size() != testSize) {
      throw damaged("its parts do not give the observables that 'trial' and 'test' list");
    }
    return model;
  }

  private Layout layout() {
    List<String> channels =
        record.path("channels").isNumber()
            ? Snapshot.numbered((int) whole(record, "channels", 1, Limits.CHANNELS))
            : names("channels");
    List<String> controls = names("controls");
    int delays = (int) whole(record, "delays", 0, Limits.DELAYS);
    if (controls.size() >= channels.size() || !channels.containsAll(controls)) {
      throw damaged("its 'controls' are not some of its 'channels'");
    }
    if ((delays + 1L) * channels.size() > Limits.CHANNELS) {
      throw damaged("its state has more than " + Limits.CHANNELS + " variables");
    }
    return new Layout(channels, controls, delays);
  }

  private List<String> names(String field) {
    List<String> names = new ArrayList<>();
    list(record, field).forEach(name -> names.add(name.asText()));
    if (Set.copyOf(names).size() < names.size()) {
      throw damaged("'" + field + "' has a name twice");
    }
    return names;
  }

  private List<Part> parts(String field) {
    JsonNode parts = list(record, field);
    return parts.isEmpty() ? List.of() : SettingsFormat.readParts(parts);
  }

  private Solution solution() {
    return new Solution(
        rows(record, "K", trialSize, testSize),
        (int) whole(record, "rank", 0, trialSize),
        (int) whole(record, "suggestedRank", 0, Integer.MAX_VALUE),
        number(record, "conditionNumber"),
        numbers(record.path("residuals"), "residuals", testSize),
        modes(record));
  }

  private SingularModes modes(JsonNode parent) {
    JsonNode values = list(parent, "singularValues");
    int modes = list(parent, "leftModes").size();
    return new SingularModes(
        numbers(values, "singularValues", values.size()),
        rows(parent, "leftModes", modes, trialSize),
        rows(parent, "rightModes", modes, testSize));
  }

  private List<Eigenmode> eigenmodes() {
    List<Eigenmode> modes = new ArrayList<>();
    for (JsonNode mode : list(record, "eigenvalues")) {
      modes.add(
          new Eigenmode(
              number(mode, "real"),
              number(mode, "imaginary"),
              number(mode, "residual"),
              numbers(mode.path("modeReal"), "modeReal", trialSize),
              numbers(mode.path("modeImaginary"), "modeImaginary", trialSize)));
    }
    return modes;
  }

  private Reach reach(int outputs, int channels) {
    JsonNode reach = record.path("reach");
    // Those of the controls follow, unless an earlier release wrote it.
    int known = list(reach, "low").size() == outputs ? outputs : channels;
    double[] low = optional(reach, "low", known);
    return new Reach(low, numbers(reach.path("high"), "high", low.length), number(reach, "growth"));
  }

  /** That many numbers, or none. */
  private static double[] optional(JsonNode parent, String field, int length) {
    JsonNode values = list(parent, field);
    return numbers(values, field, values.isEmpty() ? 0 : length);
  }

  private static double[][] rows(JsonNode parent, String field, int count, int length) {
    JsonNode list = list(parent, field);
    if (list.size() != count) {
      throw damaged("'" + field + "' has " + list.size() + " rows instead of " + count);
    }
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> numbers(list.get(i), field, length));
    return rows;
  }

  private static double[] numbers(JsonNode list, String field, int length) {
    if (!list.isArray() || list.size() != length) {
      throw damaged("'" + field + "' does not have " + length + " numbers where it should");
    }
    double[] numbers = new double[length];
    Arrays.setAll(numbers, i -> value(list.get(i), field));
    return numbers;
  }

  private static double number(JsonNode parent, String field) {
    return value(parent.path(field), field);
  }

  private static double value(JsonNode value, String field) {
    if (!value.isNumber() && !value.isNull()) {
      throw damaged("'" + field + "' lacks a number");
    }
    return value.isNull() ? Double.NaN : value.doubleValue();
  }

  private static long whole(JsonNode parent, String field, long least, long most) {
    JsonNode value = parent.path(field);
    if (!value.canConvertToExactIntegral() || value.asLong() < least || value.asLong() > most) {
      throw damaged("'" + field + "' is not a whole number from " + least + " to " + most);
    }
    return value.asLong();
  }

  private static JsonNode list(JsonNode parent, String field) {
    if (!parent.path(field).isArray()) {
      throw damaged("it lacks the list '" + field + "'");
    }
    return parent.path(field);
  }

  private static BadInputException damaged(String damage) {
    return new BadInputException(
        "The model is damaged or was edited: " + damage + ". Fit it or fetch it again.");
  }
}
