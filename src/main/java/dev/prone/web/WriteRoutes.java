package dev.prone.web;

import dev.prone.bridge.http.FileProgress;
import dev.prone.bridge.http.HttpBridge;
import dev.prone.bridge.http.Receipt;
import dev.prone.streams.client.ReplayCounts;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** The routes that take readings, apart from InfluxDB's, and Prometheus's way back. */
final class WriteRoutes {
  private static final String LINES = "application/x-ndjson";

  private final HttpBridge bridge;
  private final Failures failures;

  WriteRoutes(HttpBridge bridge, Failures failures) {
    this.bridge = bridge;
    this.failures = failures;
  }

  void addTo(RoutesConfig routes) {
    routes.post("/api/readings", this::readings);
    routes.post("/api/v1/write", this::remoteWrite);
    routes.get("/metrics/forecasts", this::forecasts);
  }

  private void forecasts(Context request) {
    Query.of(request, "ahead");
    Replies.metrics(request, bridge.prometheus().forecasts(request.queryParams("ahead")));
  }

  private void remoteWrite(Context request) throws IOException {
    String encoding = request.header("Content-Encoding");
    if (String.valueOf(request.contentType()).contains("io.prometheus.write.v2")
        || (encoding != null && !encoding.equalsIgnoreCase("snappy"))) {
      throw new Problem(
          415,
          "This route takes remote write 1.0, compressed with Snappy.",
          "Leave protobuf_message at its default, prometheus.WriteRequest.");
    }
    bridge.remoteWrite(request.req().getInputStream());
    request.status(204);
  }

  private void readings(Context request) throws IOException {
    if (String.valueOf(request.contentType()).startsWith("multipart/")) {
      throw new Problem(
          415, "The body is a form.", "Send the file itself, as with curl --data-binary @FILE.");
    }
    if (!String.valueOf(request.header("Accept")).contains(LINES)) {
      Replies.json(
          request, bridge.readings(body(request), request.queryParamMap(), FileProgress.UNHEARD));
      return;
    }
    try {
      FileProgress progress = inLines(request);
      line(
          request,
          Map.of("done", bridge.readings(body(request), request.queryParamMap(), progress)));
    } catch (UncheckedIOException failure) {
      // Once lines are flowing, this means that the sender has left, which stops its replay.
      if (!request.res().isCommitted()) {
        throw failure;
      }
    } catch (RuntimeException failure) {
      if (!request.res().isCommitted()) {
        throw failure;
      }
      line(request, Map.of("problem", failures.explain(failure)));
    }
  }

  private static FileProgress inLines(Context request) {
    return new FileProgress() {
      @Override
      public void advanced(long sent, Receipt whole) {
        line(request, sent == 0 ? Map.of("found", whole) : Map.of("sent", sent));
      }

      @Override
      public void learned(ReplayCounts counts) {
        line(request, Map.of("learned", counts));
      }
    };
  }

  private static void line(Context request, Object event) {
    try {
      OutputStream out =
          request.contentType(LINES).header("X-Accel-Buffering", "no").res().getOutputStream();
      out.write(Replies.bytes(event));
      out.write('\n');
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Unpacked, so that the limit on its size holds for what it unpacks to. */
  static InputStream body(Context request) throws IOException {
    String encoding = Objects.requireNonNullElse(request.header("Content-Encoding"), "identity");
    InputStream body = request.req().getInputStream();
    return switch (encoding.toLowerCase(Locale.ROOT)) {
      case "identity", "" -> body;
      case "gzip", "x-gzip" -> unzipped(body);
      default ->
          throw new Problem(
              415,
              "The body is encoded as " + Problem.quoted(encoding) + ".",
              "Use gzip, or no Content-Encoding.");
    };
  }

  private static InputStream unzipped(InputStream body) {
    try {
      return new GZIPInputStream(
          new FilterInputStream(body) {
            /**
             * Or else it may stop after the first of several members, while the next is on its way.
             */
            @Override
            public int available() {
              return 1;
            }
          });
    } catch (IOException e) {
      throw new Problem(
          400,
          "The body is not gzip, as its header says.",
          "Compress it, or leave out Content-Encoding.");
    }
  }
}
