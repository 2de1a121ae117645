package dev.prone.format;

import static dev.prone.format.output.RecordFormat.NUMBER_BYTES;
import static dev.prone.format.output.RecordFormat.nameBytes;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Model;
import dev.prone.forecast.Snapshot;
import dev.prone.format.output.Checksum;
import dev.prone.format.output.Json;
import dev.prone.format.output.ModelRecord;
import dev.prone.format.output.RecordFormat;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The model record: what {@code prone.models} carries and a model file holds. */
public final class ModelFormat {
  /** A model may be given to another stream. */
  private static final Set<String> UNCHECKED = Set.of("checksum", "stream");

  private static final int HEAD_VALUES = 256;
  private static final int HEAD_EQUATION_BYTES = 20_000;
  private static final String WHERE_FROM =
      " Give what 'prone fit --json' or 'prone inspect STREAM --json' prints.";

  private record HeadOfParts(@JsonUnwrapped ModelRecord.Head head, int parts) {}

  private ModelFormat() {}

  /** The whole record, as one line of ASCII. */
  public static byte[] write(String stream, Model model) {
    byte[] object = ascii(ModelRecord.of(stream, model));
    byte[] end = (",\"checksum\":\"" + checksum(object) + "\"}").getBytes(StandardCharsets.UTF_8);
    byte[] sealed = Arrays.copyOf(object, object.length - 1 + end.length);
    System.arraycopy(end, 0, sealed, object.length - 1, end.length);
    return sealed;
  }

  /** What stands for a record that is cut into so many parts: some tens of kilobytes at most. */
  @Internal
  public static byte[] head(String stream, Model model, int parts) {
    List<String> equations = model.equations();
    int most = Math.min(equations.size(), ModelRecord.MAX_EQUATIONS);
    int kept = 0;
    for (long bytes = 0; kept < most; kept++) {
      bytes += nameBytes(equations.get(kept));
      if (bytes > HEAD_EQUATION_BYTES) {
        break;
      }
    }
    return ascii(new HeadOfParts(ModelRecord.Head.of(stream, model, HEAD_VALUES, kept), parts));
  }

  /** ASCII survives a shell that guesses the wrong code page. */
  private static byte[] ascii(Object record) {
    try {
      return Json.mapper()
          .writer()
          .with(JsonWriteFeature.ESCAPE_NON_ASCII)
          .writeValueAsBytes(record);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The model that a record holds, exactly as it was written.
   *
   * @throws BadInputException if it is no model record, is damaged, or is from a newer release
   */
  public static Model read(byte[] json) {
    JsonNode record = whole(json);
    try {
      if (!checksum(json).equals(record.path("checksum").asText())) {
        throw new BadInputException("its checksum does not match its values");
      }
      return Json.mapper().treeToValue(record, ModelRecord.class).toModel();
    } catch (IOException | RuntimeException e) {
      String damage =
          e instanceof BadInputException
              ? e.getMessage()
              : "a field is missing, or of the wrong type";
      throw new BadInputException(
          "The model is damaged or was edited: " + damage + ". Fit it or fetch it again.", e);
    }
  }

  private static JsonNode whole(byte[] json) {
    JsonNode record;
    try {
      record = Json.tree(json);
    } catch (BadInputException e) {
      throw new BadInputException(
          "This is not a model record: it is cut short, or is not JSON." + WHERE_FROM, e);
    }
    boolean ours = record.has("checksum") || record.has("model");
    if (ours && Json.number(record.path("version")) > ModelRecord.VERSION) {
      throw new BadInputException(
          "The model has format version %s, and this release reads up to version %s. Run the newer release that wrote it."
              .formatted(record.get("version"), ModelRecord.VERSION));
    } else if (ours && record.has("parts") && !record.has("K")) {
      throw new BadInputException(
          "This is only the head of a large model. Fetch it whole with 'prone inspect %s --json'."
              .formatted(record.path("stream").asText("STREAM")));
    } else if (!record.has("K")) {
      throw new BadInputException("This is not a model record: it has no 'K'." + WHERE_FROM);
    }
    return record;
  }

  static String checksum(byte[] record) {
    return Checksum.of(record, UNCHECKED);
  }

  /** An upper bound on the length of {@link #write}'s record, far cheaper than writing it. */
  @Internal
  public static long mostBytes(String stream, Model model) {
    long trial = model.solution().k().length;
    long test = model.testNames().size();
    long modes = model.solution().modes().values().length;
    modes += model.whitened().map(whitened -> whitened.values().length).orElse(0);
    long numbers = trial * (test + 2) + 3 * test + modes * (trial + test + 2);
    numbers +=
        model.eigenmodes().size()
            * (2 * trial + 12 + (ModelRecord.hasComponents(model) ? 2 * test : 0));
    numbers += model.layout().controls().isEmpty() ? 0 : 8 * Math.min(model.layout().width(), 256);
    long longest = model.trialNames().stream().mapToLong(RecordFormat::nameBytes).max().orElse(0);
    long terms = Math.min(trial, Model.MAX_TERMS) * (longest + NUMBER_BYTES) + 2 * NUMBER_BYTES;
    return 1000
        + 2 * nameBytes(stream + model.member() + model.patterns())
        + NUMBER_BYTES * numbers
        + namesBytes(model.trialNames())
        + 2 * (namesBytes(model.testNames()) + namesBytes(model.layout().channels()))
        + Math.min(test, ModelRecord.MAX_EQUATIONS) * terms
        + Stream.concat(model.trial().stream(), model.test().stream())
            .mapToLong(ModelFormat::partBytes)
            .sum();
  }

  private static long partBytes(Part part) {
    double[][] rows =
        part instanceof Part.Components pod
            ? pod.vectors()
            : part instanceof Part.Rbf rbf ? rbf.centres() : new double[1][0];
    return 100 + nameBytes(part.toString()) + NUMBER_BYTES * (rows[0].length + 2L) * rows.length;
  }

  private static long namesBytes(List<String> names) {
    return Snapshot.isNumbered(names)
        ? 12L * names.size()
        : names.stream().mapToLong(RecordFormat::nameBytes).sum();
  }
}
