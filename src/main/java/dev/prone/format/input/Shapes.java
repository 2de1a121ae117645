package dev.prone.format.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells which rule or format a JSON value has, and reads it by that. */
final class Shapes {
  private static final Set<String> OWN_KEYS =
      Set.of("time", "values", "trajectory", "plan", "x", "y", "weight");

  /** Keys that hold a batch, and so name no device. */
  private static final Pattern BATCH =
      Pattern.compile(
          "(?i)data|telemetry|history|batch|payload|(reading|value|measurement|record|item|sample"
              + "|result|point|event|message|row)s?");

  private Shapes() {}

  static List<Input> read(JsonNode tree, JsonContext context) {
    if (tree.isArray()) {
      boolean pack =
          SenMl.opens(tree.path(0))
              && context.keys.rules().own().stream().noneMatch(rule -> rule.fits(tree.get(0)));
      return pack
          ? SenMl.read(tree, context)
          : tree.valueStream().flatMap(item -> read(item, context).stream()).toList();
    }
    // A rule may start outside a Connect envelope, or inside.
    ConnectSchema schema =
        tree.has("payload") ? ConnectSchema.of(tree.path("schema")) : ConnectSchema.NONE;
    return readKnown(tree, schema, context)
        .or(() -> readKnown(tree.path("payload"), schema, context))
        .orElseGet(() -> JsonRecord.read(tree, "", context));
  }

  private static Optional<List<Input>> readKnown(
      JsonNode record, ConnectSchema schema, JsonContext context) {
    if (!record.isObject()) {
      return Optional.empty();
    }
    Optional<RecordRule> rule =
        rules(record, context.keys.rules()).filter(each -> each.fits(record)).findFirst();
    if (rule.isPresent()) {
      return Optional.of(new RuleReader(rule.get(), record, schema, context).read());
    } else if (record.path("resourceMetrics").isArray()) {
      return Optional.of(OpenTelemetry.read(record, context));
    }
    return isGateway(record) ? Optional.of(readGateway(record, context)) : Optional.empty();
  }

  private static Stream<RecordRule> rules(JsonNode record, RecordRules rules) {
    if (isOwnForm(record)) {
      // All that it can lack is a time, which may stand among its values.
      return rules.own().stream().filter(rule -> rule.findsTime() && !record.has("time"));
    }
    // These are words in the built-in formats, and channels elsewhere.
    boolean numbered =
        Stream.of("entity_id", "op")
            .map(record::path)
            .anyMatch(value -> value.isValueNode() && !JsonValues.isText(value.asText(), true));
    return Stream.concat(
        rules.own().stream(), numbered ? Stream.of() : RecordRules.builtIn().stream());
  }

  /** What PRONE writes must read back the same under any rules. */
  private static boolean isOwnForm(JsonNode record) {
    JsonNode values = record.has("values") ? record.get("values") : record.path("x");
    JsonNode time = record.path("time");
    return values.isContainerNode()
        && values.valueStream().allMatch(value -> value.isNumber() || value.isNull())
        && (!time.isTextual() || Times.usual(time.asText()) != null)
        && record.propertyStream().map(Map.Entry::getKey).allMatch(OWN_KEYS::contains);
  }

  /** ThingsBoard's gateways send an array of readings under the name of each device. */
  private static boolean isGateway(JsonNode record) {
    return !record.isEmpty()
        && record
            .valueStream()
            .allMatch(
                readings ->
                    readings.path(0).path("values").isObject()
                        && Times.dated(readings.at("/0/ts").asText()) != null)
        && record.propertyStream().noneMatch(device -> BATCH.matcher(device.getKey()).matches());
  }

  private static List<Input> readGateway(JsonNode record, JsonContext context) {
    List<Input> inputs = new ArrayList<>();
    record.forEachEntry(
        (device, readings) -> {
          for (Input each : JsonRecord.read(readings, "", context)) {
            inputs.add(
                new Input(Rejections.checkName(device), each.snapshot(), Input.Naming.DEVICE));
          }
        });
    return inputs;
  }
}
