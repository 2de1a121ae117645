package dev.prone.streams;

import dev.prone.forecast.Settings;
import dev.prone.format.Configuration;
import dev.prone.format.config.Overrides;
import dev.prone.format.input.ShapeAdvisor;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.MemoryBudget;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Duration;
import java.util.Set;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * One learner for each key, as a step of a Kafka Streams topology. It takes input records as the
 * topic of snapshots holds them, and puts out the records of all the other topics.
 *
 * <p>What is learned lives in a changelogged store that comes with it. With {@code
 * exactly_once_v2}, each forecast is put out once, with the values of an undisturbed run.
 */
public final class Learners implements ProcessorSupplier<String, byte[], String, Output> {
  private final Configuration configuration;
  private final MemoryBudget memory;
  private final Meters meters;
  private final StreamGauges gauges;
  private final ShapeAdvisor advisor = new ShapeAdvisor();
  private final SlowStepExecutor executor = new SlowStepExecutor();
  private final LargeWrites largeWrites = new LargeWrites();
  private final @Nullable Duration expiry;
  private volatile Overrides overrides = Overrides.NONE;
  private final StoreBuilder<KeyValueStore<Bytes, byte[]>> store =
      Stores.keyValueStoreBuilder(
              Stores.persistentKeyValueStore(ChunkedStore.STORE),
              Serdes.Bytes(),
              Serdes.ByteArray())
          .withCachingEnabled();

  private Learners(Builder builder) {
    configuration = builder.configuration;
    memory = new MemoryBudget(builder.memoryBytes);
    meters = new Meters(builder.registry, memory);
    gauges = new StreamGauges(builder.registry, builder.labelledStreams);

    expiry = builder.expiry;
  }

  /** With no configuration and no metrics. */
  public static Learners automatic() {
    return builder().build();
  }

  public static Builder builder() {
    return new Builder();
  }

  @Override
  public Processor<String, byte[], String, Output> get() {
    if (configuration.hasSuppliers()) {
      throw new BadInputException(
          "'controls-from' needs the service's own topics. In your topology, join the controls to the readings before this step.");
    }
    // Putting work off needs a clock that ticks, which a topology under test does not have.
    return new LearnerProcessor(
        this, Pace.UNHURRIED, () -> new CommitBudget(Pace.UNHURRIED.round()), null);
  }

  @Override
  public Set<StoreBuilder<?>> stores() {
    return Set.of(store);
  }

  StoreBuilder<KeyValueStore<Bytes, byte[]>> store() {
    return store;
  }

  @Internal
  public Configuration configuration() {
    return configuration;
  }

  Overrides overrides() {
    return overrides;
  }

  /** Each stream takes them before its next input, and within moments if none comes. */
  @Internal
  public void override(Overrides changed) {
    overrides = changed;
  }

  Settings settingsFor(String stream) {
    return overrides.settingsFor(stream, configuration);
  }

  /** The tasks of this process that have their state and take records. */
  @Internal
  public int runningTasks() {
    return memory.tasks();
  }

  MemoryBudget memory() {
    return memory;
  }

  SlowStepExecutor executor() {
    return executor;
  }

  LargeWrites largeWrites() {
    return largeWrites;
  }

  ShapeAdvisor advisor() {
    return advisor;
  }

  Meters meters() {
    return meters;
  }

  StreamGauges gauges() {
    return gauges;
  }

  @Nullable Duration expiry() {
    return expiry;
  }

  /** The choices, each with a default. */
  public static final class Builder {
    private Configuration configuration = Configuration.DEFAULTS;
    private MeterRegistry registry = new CompositeMeterRegistry();
    private int labelledStreams = 100;
    private long memoryBytes = Runtime.getRuntime().maxMemory() / 3;
    private @Nullable Duration expiry;

    private Builder() {}

    public Builder configuration(Configuration streams) {
      configuration = streams;
      return this;
    }

    public Builder metrics(MeterRegistry meters) {
      registry = meters;
      return this;
    }

    /** How many streams get gauges under their own name; 100 unless told. */
    public Builder labelledStreams(int most) {
      if (most < 0) {
        throw new BadInputException("The cap on labelled streams is " + most + "; give 0 or more.");
      }
      labelledStreams = most;
      return this;
    }

    /** The heap for learners; a third of it unless told. Those that do not fit wait on disk. */
    public Builder memory(long bytes) {
      if (bytes <= 0) {
        throw new BadInputException(
            "The memory for learners is " + bytes + " bytes; give a positive size.");
      }
      memoryBytes = bytes;
      return this;
    }

    /** Forgets a stream that has had no input for this long. Unless told, none is forgotten. */
    public Builder expireAfter(Duration idle) {
      if (idle.isNegative() || idle.isZero()) {
        throw new BadInputException(
            "Streams would expire after " + idle + "; give a positive time.");
      }
      expiry = idle;
      return this;
    }

    public Learners build() {
      return new Learners(this);
    }
  }
}
