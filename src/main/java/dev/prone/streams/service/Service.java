package dev.prone.streams.service;

import dev.prone.format.Configuration;
import dev.prone.streams.InputProgress;
import dev.prone.streams.InputProgress.Heard;
import dev.prone.streams.Learners;
import dev.prone.streams.Pace;
import dev.prone.streams.ServiceTopology;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.ReadProgress;
import dev.prone.streams.client.SettingsTopic;
import dev.prone.streams.client.Topics;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the learners running on a cluster: waits for the broker, makes the topics, and starts Kafka
 * Streams again whenever it stops or has new partitions to take on.
 */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final Duration PROBE_EVERY = Duration.ofMillis(500);
  private static final int PROBES_PER_DESCRIPTION = 10;
  private static final int PROBE_PATIENCE_MILLIS = 2500;
  private static final Duration RESTART_AFTER = Duration.ofSeconds(2);
  private static final Duration REMIND_EVERY = Duration.ofMinutes(10);
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(20);

  /** Kafka's metrics are bound once it has fetched: the binder looks again only every minute. */
  private static final int PROBES_BEFORE_BINDING = 4;

  private final Cluster cluster;
  private final Learners learners;
  private final Path stateDir;
  private final int partitions;
  private final MeterRegistry registry;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();
  private final Topics topics;
  private final SettingsTopic settingsTopic;

  private final Thread supervisor = new Thread(this::supervise, "prone-service");
  private volatile @Nullable KafkaStreams streams;
  private volatile boolean reachable = true;
  private volatile int unreadPartitions;
  private volatile Heard heard = new Heard(0, 0);
  private long remindedAt;
  private boolean everStarted;

  private Service(
      Cluster cluster, Learners learners, Path stateDir, int partitions, MeterRegistry registry) {
    this.cluster = cluster;
    this.learners = learners;
    this.stateDir = stateDir;
    this.partitions = partitions;
    this.registry = registry;
    this.topics = new Topics(cluster);
    this.settingsTopic = new SettingsTopic(cluster, learners::override);
  }

  /**
   * Returns at once; the broker need not be up yet.
   *
   * @param partitions of the input topic, if it has to be made
   * @param registry gets the metrics of Kafka Streams
   */
  public static Service start(
      Cluster cluster, Learners learners, Path stateDir, int partitions, MeterRegistry registry) {
    Service service = new Service(cluster, learners, stateDir, partitions, registry);
    Gauge.builder("prone.ready", () -> service.ready() ? 1 : 0)
        .description("1 while records are being processed")
        .register(registry);
    Gauge.builder("prone.unread.partitions", () -> service.unreadPartitions)
        .description("Partitions of the input that wait for the internal topics to be grown")
        .register(registry);
    service.supervisor.start();
    return service;
  }

  /** Whether records are being processed: state is restored, and the broker answers. */
  public boolean ready() {
    KafkaStreams running = streams;
    return reachable
        && running != null
        && running.state() == KafkaStreams.State.RUNNING
        && allTasksWork(running);
  }

  /** For how long the oldest input that is not yet read has waited, or a little longer. */
  public Duration behind() {
    Heard latest = heard;
    return Duration.ofMillis(
        latest.since() == 0
            ? 0
            : System.currentTimeMillis() - Math.max(latest.since(), latest.until()));
  }

  /** Whoever has written to it can have this instance's learners take the change at once. */
  public SettingsTopic settings() {
    return settingsTopic;
  }

  public Configuration configuration() {
    return learners.configuration();
  }

  /** Kafka Streams counts as running even while it restores a task after a failed commit. */
  private boolean allTasksWork(KafkaStreams running) {
    int assigned =
        running.metadataForLocalThreads().stream()
            .mapToInt(thread -> thread.activeTasks().size())
            .sum();
    return learners.runningTasks() >= assigned;
  }

  /**
   * Tells of an {@code Error}, or of a failure that trying again would not mend, such as a wrong
   * password.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows the listener.
  public void onFailure(Consumer<Throwable> listener) {
    failure.thenAccept(listener);
  }

  private void supervise() {
    try {
      do {
        attempt();
      } while (!failure.isDone() && pause(RESTART_AFTER));
    } catch (RuntimeException | Error fatal) {
      failure.complete(fatal);
    }
  }

  private void attempt() {
    try {
      run(topics.ensure(partitions));
    } catch (RetriableException e) {
      unreachable();
    } catch (KafkaException e) {
      if (!everStarted && closing.getCount() > 0) {
        throw e;
      }
      LOG.warn("The learner could not start, and will try again: {}", e.toString());
    }
  }

  private void run(Map<Topic, TopicDescription> found) {
    reachable = true;
    int input = Topics.count(found, Topic.SNAPSHOTS, 0);
    int room = Topics.room(found);
    unreadPartitions = Math.max(0, input - room);
    if (room < Topics.count(found, Topic.CHANGELOG, 0)) {
      // An earlier release grew only the changelog, and has streams that nothing could reach.
      throw new PolicyViolationException(topics.check(found).unread());
    }
    if (!everStarted) {
      topics.check(found).problems().forEach(LOG::warn);
      remindedAt = System.nanoTime();
      if (!cluster.isEmbedded()) {
        topics.check(found).warnings().forEach(LOG::warn);
      }
    }
    settingsTopic.catchUp();
    // Local state belongs to one changelog: against another cluster or topic it would be wrong.
    Path local =
        stateDir.resolve(Objects.requireNonNull(found.get(Topic.CHANGELOG)).topicId().toString());
    Map<String, Object> settings = StreamsSettings.of(cluster, local);
    Pace pace = Pace.within(StreamsSettings.transactionTimeout(settings));
    InputProgress progress = new InputProgress(ids(found), () -> heard);
    KafkaStreams started =
        new KafkaStreams(
            ServiceTopology.of(learners, cluster.prefix(), pace, progress),
            new StreamsConfig(settings),
            PartitionCap.clients(room, progress));
    try (KafkaStreamsMetrics metrics = new KafkaStreamsMetrics(started);
        ReadProgress read = new ReadProgress(cluster, topics.admin())) {
      started.setUncaughtExceptionHandler(this::stopped);
      streams = started;
      heard = new Heard(System.currentTimeMillis(), 0);
      started.start();
      everStarted = true;
      watch(started, room, metrics, read);
    } finally {
      streams = null;
      started.close(
          CloseOptions.groupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP)
              .withTimeout(reachable ? CLOSE_PATIENCE : RESTART_AFTER));
    }
  }

  private static Map<String, String> ids(Map<Topic, TopicDescription> found) {
    return found.values().stream()
        .collect(Collectors.toMap(TopicDescription::name, topic -> topic.topicId().toString()));
  }

  /** After an {@code Error} nothing in this process can be trusted, so it does not start again. */
  private StreamThreadExceptionResponse stopped(Throwable logged) {
    for (Throwable cause = logged; cause != null; cause = cause.getCause()) {
      if (cause instanceof Error) {
        failure.complete(cause);
      }
    }
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /** Returns when Kafka Streams has to be stopped. */
  private void watch(
      KafkaStreams started, int taken, KafkaStreamsMetrics metrics, ReadProgress read) {
    int readyProbes = 0;
    for (long probe = 0;
        pause(PROBE_EVERY) && !started.state().hasStartedOrFinishedShuttingDown();
        probe++) {
      if (readyProbes < PROBES_BEFORE_BINDING
          && ready()
          && ++readyProbes == PROBES_BEFORE_BINDING) {
        metrics.bindTo(registry);
      }
      if ((!listen(read) || probe % PROBES_PER_DESCRIPTION == 0) && canTakeMore(taken)) {
        LOG.warn(
            "{} has gained partitions; the learner starts again to take them on.",
            cluster.name(Topic.SNAPSHOTS));
        return;
      }
    }
  }

  /** Follows the input and the settings. Returns whether inputs can be sent. */
  private boolean listen(ReadProgress read) {
    try {
      if (reachable) {
        long readUpTo = read.readUpTo();
        settingsTopic.catchUp();
        if (cluster.noRoom().isEmpty()) {
          heard = new Heard(heard.since(), readUpTo);
          return true;
        }
      }
    } catch (KafkaException unanswered) {
      LOG.debug("Could not see how far the input has been read: {}", unanswered.toString());
    }
    // Perhaps nobody could send, which is not the streams' silence.
    heard = new Heard(System.currentTimeMillis(), heard.until());
    return false;
  }

  /** Whether the input and the internal topics have grown. Asking shows if the broker is there. */
  private boolean canTakeMore(int taken) {
    try {
      Map<Topic, TopicDescription> found =
          topics.existing(new DescribeTopicsOptions().timeoutMs(PROBE_PATIENCE_MILLIS));
      if (!reachable) {
        LOG.info("Kafka at {} answers again.", cluster);
      }
      reachable = true;
      int wanted = Topics.count(found, Topic.SNAPSHOTS, 0);
      return wanted > taken && (Topics.room(found) > taken || makeRoom(found, wanted));
    } catch (KafkaException e) {
      unreachable();
      return false;
    }
  }

  /** Grows the topics, or says who must. Each refusal is logged by the broker, so it is rare. */
  private boolean makeRoom(Map<Topic, TopicDescription> found, int input) {
    int room = Topics.room(found);
    if (input - room == unreadPartitions
        && System.nanoTime() - remindedAt < REMIND_EVERY.toNanos()) {
      return false;
    }
    if (topics.grow(found, input)) {
      return true;
    }
    LOG.warn("{} The first {} partitions go on.", topics.check(found).unread(), room);
    unreadPartitions = input - room;
    remindedAt = System.nanoTime();
    return false;
  }

  private void unreachable() {
    if (reachable && closing.getCount() > 0) {
      LOG.warn("Kafka at {} does not answer. Waiting for it.", cluster);
      reachable = false;
    }
  }

  /** Returns false once it is closing. */
  private boolean pause(Duration time) {
    try {
      return !closing.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Override
  public void close() {
    closing.countDown();
    topics.close();
    try {
      supervisor.join();
      settingsTopic.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
