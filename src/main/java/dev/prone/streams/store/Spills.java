package dev.prone.streams.store;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Local copies of learners that were pushed out of memory. They only save a replay, so losing one
 * loses nothing; and they last only as long as their task, so none outlives an aborted transaction.
 */
public final class Spills implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Spills.class);

  private final Path folder;

  /** In every file's name, so that a file left by an earlier task can never be taken for ours. */
  private final String owner = UUID.randomUUID().toString();

  private boolean used;

  public Spills(Path folder) {
    this.folder = folder;
    close();
  }

  void put(String stream, byte[] copy) {
    try {
      if (!used) {
        Files.createDirectories(folder);
        used = true;
      }
      Files.write(file(stream), copy);
    } catch (IOException e) {
      LOG.warn("Could not spill a learner to {}, so it will be replayed: {}", folder, e.toString());
      discard(stream);
    }
  }

  /** Removes and returns a stream's copy. */
  Optional<byte[]> take(String stream) {
    Path file = used ? file(stream) : null;
    if (file == null || !file.toFile().exists()) {
      return Optional.empty();
    }
    try {
      byte[] copy = Files.readAllBytes(file);
      Files.delete(file);
      return Optional.of(copy);
    } catch (IOException e) {
      throw new ProcessorStateException("Could not take " + file, e);
    }
  }

  void discard(String stream) {
    try {
      if (used) {
        Files.deleteIfExists(file(stream));
      }
    } catch (IOException e) {
      throw new ProcessorStateException("Could not clear " + folder, e);
    }
  }

  private Path file(String stream) {
    return folder.resolve(
        UUID.nameUUIDFromBytes((owner + stream).getBytes(StandardCharsets.UTF_8)).toString());
  }

  @Override
  public void close() {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : (Iterable<Path>) files::iterator) {
        Files.delete(file);
      }
      Files.delete(folder);
    } catch (NoSuchFileException nothingSpilled) {
      // The usual case.
    } catch (IOException e) {
      LOG.warn("Could not clear {}: {}", folder, e.toString());
    }
  }
}
