package dev.prone.bridge.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import dev.prone.streams.Topic;
import dev.prone.support.BadInputException;
import java.net.URLEncoder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The topics that are read, and those that are written. The second are never among the first. */
public final class MqttTopics {
  private static final Pattern NOT_IN_A_TOPIC =
      Pattern.compile("[%+#\\p{Cc}\\p{IsNoncharacter_Code_Point}]");
  private static final Pattern OUTPUT_TOPIC = Pattern.compile("/(forecasts|alerts)/");
  private static final Pattern OUTPUT_RECORD =
      Pattern.compile("\\{\"stream\":\"(?:[^\"\\\\]++|\\\\.)*+\",\"sequence\":");

  /** Zigbee2MQTT's own affairs and commands, Tasmota's commands, and the discovery of devices. */
  private static final Pattern NO_READINGS =
      Pattern.compile(
          "zigbee2mqtt/(bridge/.*|.+/[sg]et(/.*)?)|homeassistant/.+/config|tasmota/discovery/.*|cmnd/.*");

  private static final int HEAD_BYTES = 8192;

  private final List<MqttTopicFilter> filters;
  private final @Nullable String prefix;

  /** Checks the filters, and the prefix of what is published, if anything is. */
  public MqttTopics(List<String> filters, @Nullable String prefix) {
    this.filters = filters.stream().map(MqttTopics::filter).toList();
    this.prefix = prefix == null ? null : prefix.replaceFirst("/+$", "");
    if (this.prefix != null && !this.prefix.matches("[^$+#\\p{Cc}][^+#\\p{Cc}]{0,999}")) {
      throw new BadInputException(
          "--mqtt-publish '%s' cannot begin a topic. Give one like prone, with no + or #."
              .formatted(prefix));
    }
  }

  private static MqttTopicFilter filter(String text) {
    String problem =
        "would spread a stream's messages, and lose their order. Leave out $share: the instances take turns by themselves.";
    try {
      MqttTopicFilter filter = MqttTopicFilter.of(text);
      if (!filter.isShared()) {
        return filter;
      }
    } catch (IllegalArgumentException e) {
      problem = "is no topic filter. Give one like sensors/# or plant/+/temp.";
    }
    throw new BadInputException("--mqtt-topic '" + text + "' " + problem);
  }

  List<MqttTopicFilter> filters() {
    return filters;
  }

  /** A kept session also brings what earlier settings subscribed to. */
  boolean holdsReadings(MqttMessage message) {
    // A retained message is of unknown age, and an empty one only deletes a retained one.
    if (message.retained() || message.payload().length == 0) {
      return false;
    }
    boolean onlyByName = NO_READINGS.matcher(message.topic().toString()).matches();
    return filters.stream()
            .anyMatch(
                filter ->
                    filter.matches(message.topic()) && !(onlyByName && filter.containsWildcards()))
        && !isOutput(message);
  }

  /** Under this prefix, or by its form under that of another installation. */
  private boolean isOutput(MqttMessage message) {
    String topic = message.topic().toString();
    Matcher output = OUTPUT_TOPIC.matcher(topic);
    if (prefix != null
        && topic.startsWith(prefix)
        && output.region(prefix.length(), topic.length()).lookingAt()) {
      return true;
    }
    byte[] payload = message.payload();
    return output.reset().find()
        && OUTPUT_RECORD
            .matcher(new String(payload, 0, Math.min(payload.length, HEAD_BYTES), UTF_8))
            .lookingAt();
  }

  /** Where a stream's forecasts or alerts go. What a topic cannot hold is percent-encoded. */
  String output(Topic kind, String stream) {
    String name =
        NOT_IN_A_TOPIC.matcher(stream).replaceAll(found -> URLEncoder.encode(found.group(), UTF_8));
    return prefix + "/" + kind.named("") + "/" + name;
  }

  String outputs() {
    return prefix + "/";
  }
}
