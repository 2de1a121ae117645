package dev.prone.web;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Pattern;

/** The dashboard's files, from the class path. */
final class Assets {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Pattern FILE = Pattern.compile("/assets/[a-zA-Z.-]+\\.(js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml",
          "json", "application/json");

  private Assets() {}

  static boolean serves(String path) {
    return path.equals("/") || path.equals("/api/openapi.json") || FILE.matcher(path).matches();
  }

  static void addTo(RoutesConfig routes) {
    routes.get("/", request -> send(request, "page/index.html"));
    routes.get("/api/openapi.json", request -> send(request, "openapi.json"));
    routes.get(
        "/assets/{file}",
        request -> {
          if (!serves(request.path())) {
            throw missing(request);
          }
          String file = request.pathParam("file");
          send(request, (file.startsWith("uPlot.") ? UPLOT : "page/") + file);
        });
  }

  private static void send(Context request, String resource) {
    InputStream content = Assets.class.getResourceAsStream(resource);
    if (content == null) {
      throw missing(request);
    }
    String extension = resource.substring(resource.lastIndexOf('.') + 1);
    request.contentType(TYPES.getOrDefault(extension, "text/plain")).result(content);
  }

  private static Problem missing(Context request) {
    return new Problem(
        404, "There is no file " + Problem.quoted(request.path()) + ".", "Reload the page.");
  }
}
