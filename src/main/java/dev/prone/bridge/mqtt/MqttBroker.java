package dev.prone.bridge.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import dev.prone.bridge.RefusedException;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Where an MQTT broker is, and how to sign in. It prints only its address. */
public final class MqttBroker {
  private static final Pattern URL =
      Pattern.compile(
          "(?i)(?:(?<scheme>mqtts?|tcp|ssl|tls)://)?(?:(?<user>[^:/]*)(?::(?!//)(?<password>.*))?@)?"
              + "(?<host>[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?/?");
  private static final int PATIENCE_SECONDS = 10;

  /** The versions of the protocol. */
  public enum Version {
    V5,
    V3_1_1,
    /** 5, or 3.1.1 if the broker does not speak it. */
    ANY
  }

  private final String host;
  private final int port;
  private final boolean tls;
  private final @Nullable String user;
  private final @Nullable String password;
  private final @Nullable TrustManagerFactory trusted;
  private final Version version;

  /**
   * Checks all that can be checked without the broker.
   *
   * @param password in place of one in the URL
   * @param authorities certificates in PEM, which are trusted in place of the system's
   */
  public MqttBroker(
      String url, @Nullable String password, @Nullable Path authorities, Version version) {
    Matcher parts = URL.matcher(url);
    // The URL is not quoted, since it may hold a password.
    if (!parts.matches()
        || (parts.group("port") != null && Integer.parseInt(parts.group("port")) > 65_535)) {
      throw new BadInputException(
          "--mqtt is no broker's address. Give one like mqtt://host:1883, or mqtts://user@host for TLS.");
    }
    this.tls = String.valueOf(parts.group("scheme")).matches("(?i)mqtts|ssl|tls");
    this.host = parts.group("host").replaceAll("[\\[\\]]", "");
    this.port =
        parts.group("port") != null ? Integer.parseInt(parts.group("port")) : tls ? 8883 : 1883;
    this.user = decoded(parts.group("user"));
    this.password = password != null ? password : decoded(parts.group("password"));
    this.version = version;
    if (this.password != null && user == null) {
      throw new BadInputException(
          "--mqtt-password needs a user. Name it in --mqtt, as in mqtts://user@host.");
    }
    if (authorities != null && !tls) {
      throw new BadInputException("--mqtt-ca is for TLS. Begin --mqtt with mqtts://.");
    }
    this.trusted = authorities == null ? null : trusting(authorities);
  }

  private static @Nullable String decoded(@Nullable String part) {
    try {
      return part == null ? null : URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException quotesTheSecret) {
      throw new BadInputException("--mqtt has a stray percent sign. Write it as %25.");
    }
  }

  private static TrustManagerFactory trusting(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("authority-" + store.size(), each);
      }
      if (store.size() == 0) {
        throw new IOException("it is empty");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      return trust;
    } catch (IOException | GeneralSecurityException e) {
      throw new BadInputException(
          "Cannot read certificates from " + file + " (" + e + "). Give --mqtt-ca a PEM file.", e);
    }
  }

  /**
   * Makes a new client each time, so that nothing of an earlier connection is ever acknowledged.
   *
   * @param inbox gets the messages of a session that the broker keeps; null for one that only
   *     publishes
   */
  MqttLink connect(String clientId, @Nullable Consumer<MqttMessage> inbox) {
    return connect(version, clientId, inbox);
  }

  MqttLink connect(Version wanted, String clientId, @Nullable Consumer<MqttMessage> inbox) {
    try {
      return open(wanted != Version.V3_1_1, clientId, inbox);
    } catch (RuntimeException failure) {
      if (wanted == Version.ANY && Mqtt5Link.mayBeUnknownTo(failure)) {
        return connect(Version.V3_1_1, clientId, inbox);
      }
      throw explained(failure);
    }
  }

  private MqttLink open(boolean version5, String clientId, @Nullable Consumer<MqttMessage> inbox) {
    MqttClientBuilder client =
        MqttClient.builder()
            .identifier(clientId)
            .transportConfig()
            .serverHost(host)
            .serverPort(port)
            .sslConfig(
                tls ? MqttClientSslConfig.builder().trustManagerFactory(trusted).build() : null)
            .socketConnectTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
            .mqttConnectTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
            .applyTransportConfig();
    byte[] secret = password == null ? null : password.getBytes(UTF_8);
    MqttLink link =
        version5 ? new Mqtt5Link(client, user, secret) : new Mqtt3Link(client, user, secret);
    try {
      link.connect(inbox);
      return link;
    } catch (RuntimeException failure) {
      link.close();
      throw failure;
    }
  }

  private RefusedException explained(Throwable failure) {
    Enum<?> refusal = null;
    Throwable cause = failure;
    for (Throwable each = failure; each != null; each = each.getCause()) {
      if (each instanceof SSLException) {
        return RefusedException.unavailable(
            "TLS with " + this + " failed: " + each.getMessage() + ".",
            "Give --mqtt-ca the certificate of its authority, and name the host as its own certificate does.");
      } else if (each instanceof Mqtt5ConnAckException answer) {
        refusal = answer.getMqttMessage().getReasonCode();
      } else if (each instanceof Mqtt3ConnAckException answer) {
        refusal = answer.getMqttMessage().getReturnCode();
      }
      cause = each;
    }
    return refusal != null
        ? RefusedException.unavailable(
            this + " refused the connection: " + words(refusal) + ".",
            "Check the user in --mqtt, and --mqtt-password.")
        : RefusedException.unavailable(
            this + " does not answer (" + cause.getMessage() + ").",
            "Check the broker, and whether its port is for mqtt:// or mqtts://.");
  }

  static String words(Enum<?> reasonCode) {
    return reasonCode.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  RefusedException lost() {
    return RefusedException.unavailable(
        "The connection to " + this + " was lost.",
        "If that goes on, check that no other program has the same --mqtt-client-id.");
  }

  @Override
  public String toString() {
    return "%s://%s:%s"
        .formatted(tls ? "mqtts" : "mqtt", host.contains(":") ? "[" + host + "]" : host, port);
  }
}
