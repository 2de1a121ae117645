package dev.prone.streams.store;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The layout of the one state store. A key is a kind, a stream, an index and a chunk; a value of
 * any size is cut into chunks that each fit a changelog record, the last of them not full.
 */
public final class ChunkedStore {
  public static final String STORE = "state";
  public static final int CHUNK_BYTES = 512 << 10;

  private static final int SUFFIX_BYTES = Long.BYTES + Short.BYTES;

  /** What a key holds. The letters are stored, so they never change. */
  public enum Kind {
    CHECKPOINT('c'),
    JOURNAL('j'),
    ACTIVITY('p'),
    IMPORT('i'),
    QUEUE('b'),
    CLAIM('o'),
    HOME('r'),
    PIECE('s'),
    POSITION('t'),
    EPISODES('e'),
    BEFORE_REPLAY('u'),
    SUPPLIED('w'),
    /** Only earlier releases wrote this and the next. */
    QUEUE_ENDS('l'),
    HELD('h');

    private final byte letter;

    Kind(char letter) {
      this.letter = (byte) letter;
    }

    public byte letter() {
      return letter;
    }

    public boolean holds(Bytes key) {
      return key.get()[0] == letter;
    }

    /** A key before every key of this kind. */
    public Bytes first() {
      return Bytes.wrap(new byte[] {letter});
    }

    /** A key after every key of this kind. */
    public Bytes last() {
      return Bytes.wrap(new byte[] {(byte) (letter + 1)});
    }
  }

  private final Function<Bytes, byte @Nullable []> reader;
  private final BiConsumer<Bytes, byte @Nullable []> writer;

  public ChunkedStore(
      Function<Bytes, byte @Nullable []> reader, BiConsumer<Bytes, byte @Nullable []> writer) {
    this.reader = reader;
    this.writer = writer;
  }

  public ChunkedStore(KeyValueStore<Bytes, byte[]> store) {
    this(store::get, store::put);
  }

  public static ChunkedStore of(ProcessingContext context) {
    return new ChunkedStore(context.<KeyValueStore<Bytes, byte[]>>getStateStore(STORE));
  }

  /** Pieces that any broker takes. The last is not full, and may be empty. */
  public static List<byte[]> chunks(byte[] value) {
    if (value.length < CHUNK_BYTES) {
      return List.of(value);
    }
    return IntStream.rangeClosed(0, value.length / CHUNK_BYTES)
        .map(chunk -> chunk * CHUNK_BYTES)
        .mapToObj(
            from ->
                Arrays.copyOfRange(value, from, from + Math.min(CHUNK_BYTES, value.length - from)))
        .toList();
  }

  public void put(Kind kind, String stream, long index, byte[] value) {
    int chunk = 0;
    for (byte[] piece : chunks(value)) {
      writer.accept(key(kind, stream, index, chunk++), piece);
    }
  }

  public byte @Nullable [] get(Kind kind, String stream, long index) {
    byte[] piece = reader.apply(key(kind, stream, index, 0));
    if (piece == null || piece.length < CHUNK_BYTES) {
      return piece;
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    for (int chunk = 1; piece != null; chunk++) {
      whole.writeBytes(piece);
      piece = piece.length < CHUNK_BYTES ? null : reader.apply(key(kind, stream, index, chunk));
    }
    return whole.toByteArray();
  }

  public boolean has(Kind kind, String stream, long index) {
    return reader.apply(key(kind, stream, index, 0)) != null;
  }

  /** Deletes a value whose length is known, which spares looking for it. */
  public void delete(Kind kind, String stream, long index, int length) {
    for (int chunk = 0; chunk <= length / CHUNK_BYTES; chunk++) {
      writer.accept(key(kind, stream, index, chunk), null);
    }
  }

  /** Returns whether there was anything to delete. */
  public boolean delete(Kind kind, String stream, long index) {
    int chunk = 0;
    while (reader.apply(key(kind, stream, index, chunk)) != null) {
      writer.accept(key(kind, stream, index, chunk++), null);
    }
    return chunk > 0;
  }

  /** Deletes the indexes 0, 1, … for as long as they are there. */
  public void deleteAll(Kind kind, String stream) {
    long index = 0;
    while (delete(kind, stream, index)) {
      index++;
    }
  }

  public static Bytes key(Kind kind, String stream, long index, int chunk) {
    byte[] name = stream.getBytes(StandardCharsets.UTF_8);
    ByteBuffer key = ByteBuffer.allocate(1 + name.length + SUFFIX_BYTES);
    return Bytes.wrap(
        key.put(kind.letter()).put(name).putLong(index).putShort((short) chunk).array());
  }

  public static long index(Bytes key) {
    return ByteBuffer.wrap(key.get()).getLong(key.get().length - SUFFIX_BYTES);
  }

  public static String stream(Bytes key) {
    return new String(key.get(), 1, key.get().length - 1 - SUFFIX_BYTES, StandardCharsets.UTF_8);
  }
}
