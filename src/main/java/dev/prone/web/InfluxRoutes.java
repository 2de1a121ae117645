package dev.prone.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.bridge.http.HttpBridge;
import dev.prone.format.output.Json;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** InfluxDB's write routes, and what its clients ask before they write. */
final class InfluxRoutes {
  /** As in InfluxDB, these need no token. */
  static final Set<String> PROBES = Set.of("/ping", "/health");

  private static final Set<String> PATHS =
      Set.of("/write", "/api/v2/write", "/api/v3/write_lp", "/query");

  /** The release that had both write routes. Some clients give up if they are told none. */
  private static final String VERSION = "1.8.10";

  private static final Pattern CREATE = Pattern.compile("(?i)\\s*CREATE\\s+DATABASE\\s[^;]*;?\\s*");
  private static final Map<Integer, String> CODES =
      Map.of(
          400, "invalid",
          401, "unauthorized",
          403, "forbidden",
          405, "method not allowed",
          413, "request too large",
          415, "unsupported media type",
          503, "unavailable");

  private final HttpBridge bridge;

  InfluxRoutes(HttpBridge bridge) {
    this.bridge = bridge;
  }

  static boolean serves(Context request) {
    return PATHS.contains(request.path());
  }

  void addTo(RoutesConfig routes) {
    routes.post("/write", this::write);
    routes.post("/api/v2/write", this::write);
    routes.post("/api/v3/write_lp", this::write);
    routes.get("/ping", InfluxRoutes::succeed);
    routes.head("/ping", InfluxRoutes::succeed);
    routes.get(
        "/health",
        request ->
            Replies.json(request, Map.of("name", "prone", "status", "pass", "version", VERSION)));
    routes.get("/query", InfluxRoutes::query);
    routes.post("/query", InfluxRoutes::query);
  }

  private void write(Context request) throws IOException {
    bridge.lineProtocol(WriteRoutes.body(request), request.queryParam("precision"));
    succeed(request);
  }

  private static void succeed(Context request) {
    request.header("X-Influxdb-Version", VERSION).header("X-Influxdb-Build", "PRONE").status(204);
  }

  /** Telegraf and others begin by creating their database, which needs no doing here. */
  private static void query(Context request) {
    String query =
        request.queryParam("q") != null ? request.queryParam("q") : request.formParam("q");
    if (query == null || !CREATE.matcher(query).matches()) {
      throw new Problem(
          400,
          "PRONE takes InfluxDB's writes, but answers no queries.",
          "Read forecasts from /api/streams.");
    }
    succeed(request);
    Replies.json(request.status(200), Map.of("results", List.of(Map.of("statement_id", 0))));
  }

  /** Version 1's clients show {@code error}, and version 2's show {@code message}. */
  static ObjectNode error(Context request, Problem.Body problem) {
    String text = problem.cause() + " " + problem.cure();
    ObjectNode body = Json.mapper().valueToTree(problem);
    return request.path().startsWith("/api/v2/")
        ? body.put("code", CODES.getOrDefault(problem.status(), "internal error"))
            .put("message", text)
        : body.put("error", text);
  }
}
