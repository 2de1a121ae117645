package dev.prone.cli;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.support.BadInputException;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A recording to read more than once: a file, or a temporary copy of standard input or a pipe. */
final class RereadableFile implements Closeable {
  private final FileOptions options;
  private final String name;
  private final @Nullable Path copy;

  RereadableFile(String file, FileOptions options) throws IOException {
    this.options = options;
    this.name = file.equals("-") ? "standard input" : file;
    File source = new File(file);
    if (file.equals("-")) {
      copy = copy(System.in, "stdin");
    } else if (source.isFile() || source.isDirectory() || !source.canRead()) {
      copy = null;
    } else {
      try (InputStream pipe = Files.newInputStream(source.toPath())) {
        copy = copy(pipe, source.getName());
      }
    }
  }

  /** In a folder of its own, since the file's name becomes the stream's id. */
  private static Path copy(InputStream in, String fileName) throws IOException {
    Path folder = Files.createTempDirectory("prone-");
    Path copy = folder.resolve(fileName);
    folder.toFile().deleteOnExit();
    copy.toFile().deleteOnExit();
    Files.copy(in, copy);
    return copy;
  }

  /** What the user knows it as. */
  String name() {
    return name;
  }

  /** As {@link FileOptions#read}, but only the progress bar goes to {@code err}. */
  void read(
      PrintWriter err,
      Consumer<String> remarks,
      Consumer<Reason> rejected,
      BiConsumer<String, Snapshot> sink) {
    String path = copy == null ? name : copy.toString();
    PrintWriter diverted =
        new PrintWriter(err) {
          @Override
          public void println(@Nullable String remark) {
            remarks.accept(String.valueOf(remark).replace(path, name));
          }
        };
    try {
      options.read(path, diverted, rejected, sink);
    } catch (BadInputException e) {
      throw new BadInputException(String.valueOf(e.getMessage()).replace(path, name), e);
    }
  }

  @Override
  public void close() throws IOException {
    if (copy != null) {
      Files.delete(copy);
    }
  }
}
