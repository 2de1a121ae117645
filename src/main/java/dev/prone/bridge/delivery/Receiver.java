package dev.prone.bridge.delivery;

import dev.prone.bridge.Endpoint;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.function.Function;

/**
 * Where alerts are sent. Any part of the address may be a secret, so nothing here shows it, nor the
 * answers and failures that may quote it.
 */
public final class Receiver {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final long LONGEST_RETRY_SECONDS = 600;
  private static final String ALERTS_ROUTE = "/api/v2/alerts";

  /**
   * How a request fared.
   *
   * @param status 0 if there was no answer
   * @param account in words that are safe to log
   */
  record Answer(int status, String account, Duration retryAfter) {
    boolean accepted() {
      return status / 100 == 2;
    }

    /** Whether the fault lies with this request, so that the next one may fare better. */
    boolean blamesRequest() {
      return status == 400 || status == 413 || status == 422;
    }
  }

  private final String name;
  private final Endpoint server;
  private final String target;
  private final Function<String, Outbox> outboxes;

  private Receiver(
      String kind, int number, URI given, String path, Function<String, Outbox> outboxes) {
    this.name = number == 1 ? kind : kind + "-" + number;
    this.server = new Endpoint(given, PATIENCE);
    this.target = path + (given.getRawQuery() == null ? "" : "?" + given.getRawQuery());
    this.outboxes = outboxes;
  }

  /**
   * The {@code number} counts those of its kind from 1, and keeps its progress apart from theirs.
   */
  public static Receiver webhook(String address, int number) {
    URI given = parse("--webhook", address);
    return new Receiver("webhook", number, given, given.getRawPath(), WebhookOutbox::new);
  }

  /** As {@link #webhook}. The address is that of its page, with or without the route of alerts. */
  public static Receiver alertmanager(String address, int number) {
    return alertmanager(address, number, AlertmanagerOutbox.LEAST_OPEN);
  }

  static Receiver alertmanager(String address, int number, Duration leastOpen) {
    URI given = parse("--alertmanager", address);
    String path = given.getRawPath().replaceFirst("(/api/v[12](/alerts)?)?/*$", "") + ALERTS_ROUTE;
    return new Receiver(
        "alertmanager",
        number,
        given,
        path,
        dashboard -> new AlertmanagerOutbox(dashboard, leastOpen));
  }

  /** An address on the web. A refusal names the option, and does not quote the address. */
  public static URI parse(String option, String address) {
    return Endpoint.parse(option, address, "https://host:port/path");
  }

  Outbox outbox(String dashboard) {
    return outboxes.apply(dashboard);
  }

  Answer post(byte[] body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder()
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(body));
    try {
      HttpResponse<Void> response =
          server.send(target, request, HttpResponse.BodyHandlers.discarding());
      String asked = response.headers().firstValue("Retry-After").orElse("");
      long seconds =
          asked.matches("\\d{1,9}") ? Math.min(Long.parseLong(asked), LONGEST_RETRY_SECONDS) : 0;
      return new Answer(
          response.statusCode(),
          "HTTP status " + response.statusCode(),
          Duration.ofSeconds(seconds));
    } catch (IOException unanswered) {
      return new Answer(0, String.valueOf(unanswered.getMessage()), Duration.ZERO);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
