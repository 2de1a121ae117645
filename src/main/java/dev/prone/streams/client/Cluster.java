package dev.prone.streams.client;

import dev.prone.streams.Topic;
import dev.prone.support.BadInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** How to reach one Kafka cluster, and what PRONE's topics are called there. */
public final class Cluster {
  public static final String DEFAULT_PREFIX = "prone.";

  /** The learners' consumer group, after the prefix. */
  public static final String LEARNER_GROUP = "learner";

  /** The same of the bridge that copies the user's topics to the input. */
  public static final String RELAY_GROUP = "input-topic";

  public static final int BATCH_BYTES = 256 << 10;

  private static final Pattern PREFIX = Pattern.compile("[a-zA-Z0-9._-]{0,200}");
  private static final Pattern SECRET = Pattern.compile("password|secret|jaas|\\.key$");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s\"';=]+");
  private static final int PATIENCE_MILLIS = 15_000;

  private final String address;
  private final String prefix;

  // They may hold secrets, which is why this class is no record and prints only its address.
  private final Map<String, String> properties;

  private final TopicSettings topicSettings;
  private final @Nullable Supplier<Optional<NoRoom>> embedded;

  public Cluster(String address, String prefix, Map<String, String> properties) {
    this(address, prefix, properties, null);
  }

  private Cluster(
      String address,
      String prefix,
      Map<String, String> properties,
      @Nullable Supplier<Optional<NoRoom>> embedded) {
    if (!PREFIX.matcher(prefix).matches()) {
      throw new BadInputException(
          "The topic prefix '"
              + prefix
              + "' cannot begin a topic's name. Use up to 200 letters, digits, dots, dashes and underscores.");
    }
    this.address = address;
    this.prefix = prefix;
    this.properties = Map.copyOf(properties);
    this.topicSettings = new TopicSettings(properties);
    this.embedded = embedded;
  }

  public static Cluster at(String address) {
    return new Cluster(address, DEFAULT_PREFIX, Map.of());
  }

  /** The same cluster, known to be the one broker that this process runs. */
  public Cluster embedded(Supplier<Optional<NoRoom>> noRoom) {
    return new Cluster(address, prefix, properties, noRoom);
  }

  public boolean isEmbedded() {
    return embedded != null;
  }

  /** Present while the broker of this process refuses input. */
  public Optional<NoRoom> noRoom() {
    return embedded == null ? Optional.empty() : embedded.get();
  }

  /** The same cluster, for a producer that the embedded broker must not refuse. */
  public Cluster evenWithNoRoom(String client) {
    Map<String, String> all = new HashMap<>(properties);
    all.put(
        CommonClientConfigs.CLIENT_ID_CONFIG,
        all.getOrDefault(CommonClientConfigs.CLIENT_ID_CONFIG, client) + NoRoom.EXEMPT_CLIENT);
    return new Cluster(address, prefix, all, embedded);
  }

  TopicSettings topicSettings() {
    return topicSettings;
  }

  public String address() {
    return address;
  }

  public String prefix() {
    return prefix;
  }

  public String name(Topic topic) {
    return topic.named(prefix);
  }

  /** The learners' consumer group and application id. The changelog's name follows from it. */
  public String group() {
    return prefix + LEARNER_GROUP;
  }

  /** The user's client properties over the given defaults. */
  public Map<String, Object> over(Map<String, ?> defaults) {
    Map<String, Object> all = new HashMap<>(defaults);
    all.putAll(properties);
    all.keySet().removeIf(TopicSettings::isOne);
    all.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address);
    return all;
  }

  /** The same cluster, with these client properties wherever the user has given none. */
  public Cluster withDefaults(Map<String, ?> defaults) {
    Map<String, String> all = new HashMap<>(properties);
    over(defaults).forEach((name, value) -> all.put(name, value.toString()));
    return new Cluster(address, prefix, all, embedded);
  }

  public Admin admin() {
    return Admin.create(
        over(
            Map.of(
                CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS,
                CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS)));
  }

  /** The same cluster, for readers that a person waits for: they answer soon, or fail soon. */
  public Cluster impatient() {
    return withDefaults(
        Map.of(
            ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 5000,
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5,
            ConsumerConfig.METADATA_MAX_AGE_CONFIG, 5000));
  }

  /** A reader of committed records that belongs to no group. */
  public KafkaConsumer<String, byte[]> consumer() {
    return consumer(new StringDeserializer());
  }

  <K> KafkaConsumer<K, byte[]> consumer(Deserializer<K> keys) {
    Map<String, Object> config =
        over(Map.of(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS));
    config.remove(ConsumerConfig.GROUP_ID_CONFIG);
    config.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    config.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    // Closing waits for the fetch under way.
    config.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    return new KafkaConsumer<>(config, keys, new ByteArrayDeserializer());
  }

  public KafkaProducer<String, byte[]> producer() {
    Map<String, Object> config = over(Map.of(ProducerConfig.BATCH_SIZE_CONFIG, BATCH_BYTES));
    config.remove(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG);
    // A partition that has just been made can refuse the first batch and take the second. The first
    // is then out of sequence for good, unless only one is under way.
    config.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    return new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
  }

  /** Waits for an answer, and throws what Kafka threw. */
  public static <T> T await(KafkaFuture<T> answer) {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    }
  }

  /** Kafka quotes a malformed secret in its complaint; this blanks every word of one. */
  public String withoutSecrets(String message) {
    String cleaned = message;
    for (Map.Entry<String, String> property : properties.entrySet()) {
      if (SECRET.matcher(property.getKey()).find()) {
        for (String word : BETWEEN_WORDS.split(property.getValue(), -1)) {
          cleaned =
              word.isEmpty()
                  ? cleaned
                  : cleaned.replaceAll("(?<!\\w)" + Pattern.quote(word) + "(?!\\w)", "***");
        }
      }
    }
    return cleaned;
  }

  @Override
  public String toString() {
    return address;
  }
}
