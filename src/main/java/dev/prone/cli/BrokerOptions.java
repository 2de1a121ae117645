package dev.prone.cli;

import dev.prone.cli.Converters.Size;
import dev.prone.streams.service.EmbeddedBroker;
import dev.prone.support.BadInputException;
import dev.prone.support.Ports;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that keep data, and can start Kafka in this process. */
final class BrokerOptions {
  private static final long MIN_DISK_BYTES = 16 << 20;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The port of the embedded Kafka, on loopback (default: 9092).")
  private int port = 9092;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Where topics and local state are kept (default: ./prone-data, or ./prone-demo for the demo's own signals).")
  private @Nullable Path given;

  @Option(
      names = "--max-disk",
      paramLabel = "SIZE",
      description = "The embedded Kafka's room on disk; old outputs go first (default: 10g).")
  private Size maxDisk = new Size(EmbeddedBroker.DEFAULT_MAX_BYTES);

  private Path usual = Path.of("prone-data");

  /** So that generated signals neither feed a user's streams nor fall silent among them. */
  void keepApart() {
    usual = Path.of("prone-demo");
  }

  EmbeddedBroker startBroker(Lifetime lifetime) {
    if (maxDisk.bytes() < MIN_DISK_BYTES) {
      throw new BadInputException("--max-disk is too small. Give at least 16m.");
    }
    int free = Ports.claimable(Ports.LOOPBACK, port, "--kafka-port");
    EmbeddedBroker broker =
        lifetime.keep(
            EmbeddedBroker.start(claim("kafka", lifetime), free, maxDisk.bytes(), Map.of()));
    broker.onFailure(lifetime::fail);
    return broker;
  }

  /** A part of the data folder, locked against other processes for as long as this one lives. */
  Path claim(String part, Lifetime lifetime) {
    Path folder = Objects.requireNonNullElse(given, usual);
    try {
      Path lockFile = Files.createDirectories(folder).resolve(part + ".lock");
      FileChannel channel =
          lifetime.keep(
              FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
      if (channel.tryLock() == null) {
        throw new OverlappingFileLockException();
      }
      return Files.createDirectories(folder.resolve(part));
    } catch (OverlappingFileLockException e) {
      throw new IllegalStateException(
          "Another PRONE is using " + folder + ". Stop it, or choose another --data-dir.", e);
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot keep data in " + folder + " (" + e + "). Choose another --data-dir.", e);
    }
  }
}
