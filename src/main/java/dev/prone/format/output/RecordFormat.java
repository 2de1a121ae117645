package dev.prone.format.output;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Accuracy;
import dev.prone.forecast.Alert;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Diagnostics;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Model;
import dev.prone.regression.Solution;
import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The forecast, diagnostics and alert records, as the topics carry them. */
@Internal
public final class RecordFormat {
  /** What fits a broker with default limits, with room for the key and for a status around it. */
  public static final int MAX_BYTES = 800_000;

  /** The most that a number takes, with its comma. */
  public static final int NUMBER_BYTES = 25;

  /** Diagnostics stay small: they list no more channels or singular values than this. */
  private static final int MAX_LISTED = 256;

  private static final int MAX_LISTED_BYTES = 12_000;

  private record DiagnosticsRecord(
      String stream,
      long model,
      long pairs,
      @Nullable String member,
      @JsonUnwrapped @Nullable PatternFields patterns,
      int rank,
      int suggestedRank,
      double[] singularValues,
      double conditionNumber,
      Map<String, Double> residual,
      Map<String, Double> error,
      Map<String, Double> lastValueError,
      double errorRatio,
      double worstErrorRatio,
      double[] errorRatioByStep,
      Map<String, Double> coverage,
      Map<String, Double> weights,
      List<Double> periods,
      Map<String, ChannelKind> kinds) {}

  private RecordFormat() {}

  public static byte[] forecast(String stream, Forecast forecast) {
    return ForecastRecord.write(stream, forecast);
  }

  public static byte[] diagnostics(String stream, Diagnostics diagnostics) {
    Model model = diagnostics.model();
    Solution solution = model.solution();
    Accuracy accuracy = diagnostics.accuracy();
    List<String> withKinds = diagnostics.kinds().keySet().stream().limit(MAX_LISTED).toList();
    return Json.write(
        new DiagnosticsRecord(
            stream,
            model.number(),
            model.pairs(),
            model.member(),
            PatternFields.of(model),
            solution.rank(),
            solution.suggestedRank(),
            first(MAX_LISTED, solution.modes().values()),
            solution.conditionNumber(),
            listed(model.testNames(), c -> solution.residuals()[c]),
            listed(accuracy.channels(), c -> accuracy.error()[c]),
            listed(accuracy.channels(), c -> accuracy.lastValueError()[c]),
            accuracy.ratio(),
            accuracy.worstRatio(),
            first(MAX_LISTED, accuracy.ratioByStep()),
            listed(accuracy.channels(), c -> accuracy.coverage()[c]),
            diagnostics.weights(),
            diagnostics.periods(),
            listed(withKinds, c -> diagnostics.kinds().get(withKinds.get(c)))));
  }

  /** By name, the values of as many channels as diagnostics have room for. */
  private static <T> Map<String, T> listed(List<String> channels, IntFunction<T> value) {
    Map<String, T> listed = new LinkedHashMap<>();
    long bytes = 0;
    for (int c = 0; c < Math.min(channels.size(), MAX_LISTED) && bytes < MAX_LISTED_BYTES; c++) {
      listed.put(channels.get(c), value.apply(c));
      bytes += nameBytes(channels.get(c));
    }
    return listed;
  }

  static double[] first(int most, double[] values) {
    return Arrays.copyOf(values, Math.min(values.length, most));
  }

  /** An upper bound, with the quotes and brackets that go with a key. */
  public static long nameBytes(String name) {
    long bytes = 6;
    for (int i = 0; i < name.length(); i++) {
      bytes += JsonBytes.isPlain(name.charAt(i)) ? 1 : 6;
    }
    return bytes;
  }

  public static byte[] alert(String stream, Alert alert) {
    return Json.write(alertFields(stream, alert));
  }

  /** An episode's id is made from these, so their order and spelling must never change. */
  static ObjectNode alertFields(String stream, Alert alert) {
    ObjectNode json =
        Json.object()
            .put("stream", stream)
            .put("sequence", alert.sequence())
            .putPOJO("time", alert.time())
            .put("kind", alert.kind().label())
            .put("channel", alert.channel())
            .put("message", alert.message());
    return alert.kind() == Alert.Kind.LIMIT ? json.putPOJO("expected", alert.expected()) : json;
  }
}
