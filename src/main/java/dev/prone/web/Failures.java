package dev.prone.web;

import dev.prone.bridge.RefusedException;
import dev.prone.streams.client.Cluster;
import dev.prone.web.Problem.Body;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Explains whatever went wrong. Kafka's own words are left out, since they may quote a secret. */
final class Failures {
  private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

  private static final long MAX_DRAINED_BYTES = 64 << 20;

  private final Cluster cluster;

  Failures(Cluster cluster) {
    this.cluster = cluster;
  }

  void reply(Exception failure, Context request) {
    Body body = explain(failure);
    if (body.status() == 429 && !request.path().equals("/api/readings")) {
      // Telegraf and Prometheus drop a batch that gets any 4xx.
      body = new Body(503, body.cause(), body.cure());
    }
    if (body.status() == 429 || body.status() == 503) {
      long asked = failure instanceof RefusedException refused ? refused.retryAfterSeconds() : 0;
      request.header("Retry-After", Long.toString(asked > 0 ? asked : 2));
    }
    if (body.status() == 401) {
      request.header("WWW-Authenticate", "Bearer realm=\"prone\"");
    }
    if (failure instanceof RefusedException) {
      drain(request);
    }
    request.status(body.status());
    Replies.json(request, InfluxRoutes.serves(request) ? InfluxRoutes.error(request, body) : body);
  }

  /**
   * Many clients read no answer until they have sent all, and would see only a broken connection.
   */
  private static void drain(Context request) {
    try {
      request.req().getInputStream().skipNBytes(MAX_DRAINED_BYTES);
    } catch (IOException ended) {
      // As it should, or else the sender has left.
    }
  }

  /** For the requests that Jetty refuses before any route sees them. */
  static boolean replyToMalformed(Request request, Response response, Callback done) {
    Body body =
        new Body(
            response.getStatus(),
            "The request is malformed or too long: "
                + request.getAttribute(ErrorHandler.ERROR_MESSAGE)
                + ".",
            "Percent-encode a stream's id, or give it as the parameter id.");
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, "application/json");
    response.write(true, ByteBuffer.wrap(Replies.bytes(body)), done);
    return true;
  }

  Body explain(Exception failure) {
    if (failure instanceof Problem problem) {
      return problem.body();
    } else if (failure instanceof RefusedException refused) {
      return new Body(refused.kind().status(), refused.why(), refused.cure());
    } else if (failure instanceof HttpResponseException refusal) {
      String cause = "There is no such route, or not for this method.";
      return new Body(refusal.getStatus(), cause, "/api/openapi.json describes the API.");
    } else if (failure instanceof AuthorizationException
        || failure instanceof AuthenticationException) {
      return new Body(
          503,
          "Kafka does not let this service read its output topics.",
          "Let the user of --kafka-config read the topics that begin with %s."
              .formatted(Problem.quoted(cluster.prefix())));
    } else if (failure instanceof KafkaException) {
      String cure = "Check the broker. The service goes on by itself once it is back.";
      return cluster
          .noRoom()
          .map(noRoom -> new Body(503, noRoom.why(), noRoom.cure()))
          .orElse(new Body(503, "Kafka at " + cluster.address() + " does not answer.", cure));
    }
    LOG.warn("A request failed: {}", cluster.withoutSecrets(failure.toString()));
    return new Body(500, "The request failed unexpectedly.", "The service's log says why.");
  }
}
