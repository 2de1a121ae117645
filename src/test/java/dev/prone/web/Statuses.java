package dev.prone.web;

import dev.prone.forecast.Alert;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.format.output.StatusFormat;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Status records of streams that nobody learns. */
final class Statuses {
  private Statuses() {}

  static byte[] of(String stream, String status, Double errorRatio, Alert.Kind... open) {
    return of(stream, status, errorRatio, List.of(), open);
  }

  static byte[] of(
      String stream,
      String status,
      Double errorRatio,
      List<LimitStatus> limits,
      Alert.Kind... open) {
    String forecast =
        """
        {"sequence":9,"time":null,"step":1.0,"model":3,"status":"%s",\
        "observed":{"rank":1.5,"status":null},"values":{"rank":[1.6],"status":[2]}}"""
            .formatted(status);
    String diagnostics =
        "{\"summary\":\"a drift\",\"order\":"
            + stream.length()
            + ",\"cycles\":[{\"channels\":{\"order\":0.5}}],\"rank\":4,\"residual\":{\"rank\":0.1},\"errorRatio\":"
            + errorRatio
            + "}";
    long now = System.currentTimeMillis();
    return StatusFormat.write(
        new StatusFormat.Status(
            stream,
            0,
            now,
            now,
            0,
            0,
            new StatusFormat.Readings(10, 0, 0, 0, 0),
            List.of(),
            Arrays.stream(open).map(kind -> new Alert(9, null, kind, null, "Look.", null)).toList(),
            limits,
            forecast.getBytes(StandardCharsets.UTF_8),
            diagnostics.getBytes(StandardCharsets.UTF_8)));
  }
}
