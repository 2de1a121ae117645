package dev.prone.bridge;

import dev.prone.support.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * A web server that a bridge calls. A login in its address is sent by basic authentication. Any
 * part of the address may be a secret, so no failure quotes it.
 */
public final class Endpoint {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String origin;
  private final @Nullable String login;
  private final Duration patience;

  public Endpoint(URI address, Duration patience) {
    origin =
        address.getScheme()
            + "://"
            + address.getHost()
            + (address.getPort() < 0 ? "" : ":" + address.getPort());
    login = address.getUserInfo();
    this.patience = patience;
  }

  /** A refusal names the option, and gives the example. */
  public static URI parse(String option, String address, String example) {
    try {
      URI parsed = new URI(address);
      if (String.valueOf(parsed.getScheme()).matches("(?i)https?")
          && parsed.getHost() != null
          && parsed.getPort() <= 0xFFFF) {
        return parsed;
      }
    } catch (URISyntaxException quotesIt) {
      // Refused below, with no cause attached.
    }
    throw new BadInputException(
        "%s is no web address. Give one such as %s, with no underscore in the host, and with spaces and the symbols of a password written as %%XX."
            .formatted(option, example));
  }

  /** Its scheme, host and port. */
  public String origin() {
    return origin;
  }

  /** Throws an {@code IOException}, whose message is safe to log, if there is no answer. */
  public <T> HttpResponse<T> send(String path, HttpRequest.Builder request, BodyHandler<T> body)
      throws IOException {
    if (login != null) {
      byte[] pair = (login.contains(":") ? login : login + ":").getBytes(StandardCharsets.UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    }
    CompletableFuture<HttpResponse<T>> answer =
        client.sendAsync(request.uri(URI.create(origin + path)).timeout(patience).build(), body);
    try {
      // The request's own timeout does not cover a body that never ends.
      return answer.get(patience.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException failure) {
      throw new IOException(
          Objects.requireNonNullElse(failure.getCause(), failure).getClass().getSimpleName());
    } catch (TimeoutException slow) {
      throw new IOException("no answer in " + patience.toSeconds() + " seconds");
    } finally {
      answer.cancel(true);
    }
  }
}
