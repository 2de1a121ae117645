package dev.prone.streams.store;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Local copies of learners that were pushed out of memory. They only save a replay, so losing one
 * loses nothing; and they last only as long as their task, so none outlives an aborted transaction.
 */
final class Spills implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Spills.class);

  private final Path folder;

  /** In every file's name, so that a file left by an earlier task can never be taken for ours. */
  private final String owner = UUID.randomUUID().toString();

  Spills(Path folder) {
    this.folder = folder;
    close();
  }

  /** A copy that is cut short fails its checksum. */
  void put(String stream, byte[] copy) {
    try {
      Files.createDirectories(folder);
      Files.write(file(stream), copy);
    } catch (IOException e) {
      LOG.warn("Could not spill a learner to {}, so it will be replayed: {}", folder, e.toString());
    }
  }

  /** Removes and returns a stream's copy. */
  Optional<byte[]> take(String stream) {
    Path file = file(stream);
    if (!file.toFile().exists()) {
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

  private Path file(String stream) {
    return folder.resolve(
        UUID.nameUUIDFromBytes((owner + stream).getBytes(StandardCharsets.UTF_8)).toString());
  }

  @Override
  public void close() {
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      LOG.warn("Could not clear {}: {}", folder, e.toString());
    }
  }
}
