package dev.prone.bridge.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.bridge.Arrivals;
import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.Forwarder;
import dev.prone.bridge.InputRecord;
import dev.prone.bridge.RefusedException;
import dev.prone.bridge.RefusedException.Kind;
import dev.prone.bridge.prometheus.PrometheusBridge;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.input.Input;
import dev.prone.format.input.ShapeAdvisor;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import java.io.InputStream;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** Takes the bodies of requests to the input topic. Each method returns once Kafka has them. */
public final class HttpBridge {
  private static final int MAX_REQUESTS = 4;

  /** Of the bodies that are read or written at once. Parsed, each takes up to 20 times its size. */
  private static final int MAX_BYTES_AT_ONCE =
      (int) Math.min((long) MAX_REQUESTS * Limits.HELD_BYTES, Limits.HEAP / 64);

  /** A file takes long, so files have places of their own. A small heap has room for one. */
  static final int MAX_FILES = Limits.HEAP < 1000L << 20 ? 1 : 2;

  /** With those that have been sent, and only wait to be learned. */
  private static final int MAX_FOLLOWED_FILES = 8 * MAX_FILES;

  /** A larger body of records is read as a file, which is never held whole. */
  private static final int MAX_HELD_BYTES = 1 << 20;

  private static final int PATIENCE_SECONDS = 5;
  private static final Pattern RECORDS = Pattern.compile("\uFEFF?\\s*([{\\[]|[^\\s]+ [^\\s,;]+=)");
  private static final Pattern BARE_VALUE = Pattern.compile("[\\s\\w.+\"-]+");
  private static final int HEAD_BYTES = 4096;

  private final BridgeContext context;
  private final long maxFileBytes;
  private final PrometheusBridge prometheus;
  private final Forwarder forwarder;
  private final ShapeAdvisor advisor = new ShapeAdvisor();
  private final Semaphore requests = new Semaphore(MAX_BYTES_AT_ONCE, true);
  private final Semaphore files = new Semaphore(MAX_FILES, true);
  private final Semaphore followed = new Semaphore(MAX_FOLLOWED_FILES, true);

  public HttpBridge(BridgeContext context, long maxFileBytes, PrometheusBridge prometheus) {
    this.prometheus = prometheus;
    this.context = context;
    this.maxFileBytes = maxFileBytes;
    this.forwarder = new Forwarder("http", context);
  }

  /**
   * Takes input records, a bare value or a file.
   *
   * @param parameters {@code stream}, {@code file}, and how a file is to be read
   */
  public Receipt readings(
      InputStream body, Map<String, List<String>> parameters, FileProgress progress) {
    String stream = parameters.getOrDefault("stream", List.of()).stream().findFirst().orElse(null);
    return refusing(
        body,
        maxFileBytes,
        stream,
        upload -> readings(upload, FileParameters.of(parameters), progress));
  }

  private Receipt readings(Upload upload, FileParameters given, FileProgress progress) {
    if (!given.describeAFile() && upload.isBinaryRecord()) {
      context.writer().requireFit(upload.size());
    }
    Optional<Receipt> receipt = Optional.empty();
    if (!given.describeAFile()
        && upload.size() <= (upload.isBinaryRecord() ? Limits.HELD_BYTES : MAX_HELD_BYTES)) {
      receipt =
          inTurn(requests, share(upload.size()), () -> records(upload.bytes(), given.stream()));
    }
    return receipt.orElseGet(() -> inTurn(followed, 1, () -> replay(upload, given, progress)));
  }

  /** Empty if the body is not meant as records, and so may be a file. */
  private Optional<Receipt> records(byte[] body, @Nullable String stream) {
    SnapshotFormat format = context.format();
    String head = new String(body, 0, Math.min(body.length, HEAD_BYTES), UTF_8);
    List<Input> inputs;
    try {
      inputs = format.read(body, Arrivals.now());
    } catch (RejectedException why) {
      if (why.reason() != Reason.NOT_JSON || head.isBlank() || RECORDS.matcher(head).lookingAt()) {
        throw advisor.advised(format, why, advice -> {});
      }
      return Optional.empty();
    }
    if (BARE_VALUE.matcher(head).matches()) {
      inputs = List.of(Arrivals.dated(inputs.get(0), Arrivals.now()));
    }
    if (stream != null
        && inputs.stream().map(Input::stream).filter(Objects::nonNull).distinct().count() > 1) {
      throw RefusedException.badInput(
          "The records name several streams, so one id cannot do.", "Leave out ?stream=.");
    }
    if (stream != null) {
      inputs = inputs.stream().map(input -> new Input(stream, input.snapshot())).toList();
    }
    Function<Input, String> streamOf = input -> InputRecord.named(input.stream());
    Map<String, String> advice = new LinkedHashMap<>();
    inputs = advisor.check(format, inputs, streamOf, Instant.now(), advice::put).inputs();
    List<InputRecord> records = InputRecord.of(inputs);
    write(records);
    advice.forEach(
        (name, text) ->
            forwarder.write(context.writer().momentary(name, ShapeAdvisor.alert(text))));
    return Optional.of(Receipt.of(records, advice.values().stream().limit(1).toList()));
  }

  private Receipt replay(Upload upload, FileParameters given, FileProgress progress) {
    try (FileReplay replay = new FileReplay(context, forwarder, given, progress)) {
      return replay.awaitLearned(inTurn(files, 1, () -> replay.send(upload.file(), maxFileBytes)));
    }
  }

  /**
   * Takes the body of one of InfluxDB's write routes. Good lines are written even if others are
   * bad, as InfluxDB does.
   *
   * @param precision the unit of the times; null to tell it by their size
   */
  public void lineProtocol(InputStream body, @Nullable String precision) {
    batch(
        body,
        Upload::size,
        bytes -> new InfluxBatch(context, precision).write(new String(bytes, UTF_8), this::write));
  }

  /** Takes the body of a request of Prometheus's remote write. */
  public void remoteWrite(InputStream body) {
    batch(
        body,
        upload -> PrometheusBridge.unpackedBytes(upload.head()),
        bytes -> prometheus.write(bytes, this::write));
  }

  public PrometheusBridge prometheus() {
    return prometheus;
  }

  private void batch(InputStream body, ToLongFunction<Upload> unpacked, Consumer<byte[]> take) {
    Function<Upload, Upload> taken =
        upload -> {
          take.accept(upload.bytes());
          return upload;
        };
    refusing(
        body,
        Math.min(maxFileBytes, Limits.HELD_BYTES),
        null,
        upload -> inTurn(requests, share(unpacked.applyAsLong(upload)), () -> taken.apply(upload)));
  }

  /** If one of the records can never be taken, none is written. */
  private void write(List<InputRecord> records) {
    forwarder.write(records.stream().map(context.writer()::addressed).toList());
    forwarder.charge(records.size());
  }

  private <T> T refusing(
      InputStream body, long maxBytes, @Nullable String stream, Function<Upload, T> request) {
    byte[] head = {};
    try {
      forwarder.admit();
      try (Upload upload = Upload.of(body, maxBytes)) {
        head = upload.head();
        return request.apply(upload);
      }
    } catch (BadInputException | RefusedException problem) {
      RefusedException refusal =
          problem instanceof BadInputException bad
              ? RefusedException.of(bad)
              : (RefusedException) problem;
      forwarder.countRefused(1);
      if (refusal.kind() == Kind.BAD_INPUT || refusal.kind() == Kind.TOO_LARGE) {
        reject(
            stream,
            head,
            Forwarder.cause(problem instanceof RejectedException ? problem : refusal));
      }
      throw refusal;
    }
  }

  /**
   * A device seldom shows its answers to anyone, so what it will not send again is also rejected.
   */
  private void reject(@Nullable String stream, byte[] head, RejectedException why) {
    forwarder.charge(1);
    try {
      context.writer().deliver(Stream.of(forwarder.rejection("HTTP", stream, head, why)));
    } catch (RefusedException unwritten) {
      // The sender is told the cause all the same.
    }
  }

  private static int share(long bytes) {
    return (int) Math.min(MAX_BYTES_AT_ONCE, Math.max(bytes, MAX_BYTES_AT_ONCE / MAX_REQUESTS));
  }

  private static <T> T inTurn(Semaphore places, int share, Supplier<T> work) {
    try {
      if (!places.tryAcquire(share, PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        throw RefusedException.unavailable(
            "Too many requests are being written at once.", "Try again in a moment.");
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    try {
      return work.get();
    } finally {
      places.release(share);
    }
  }
}
