package dev.prone.cli;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file to read more than once: itself, or a temporary copy of standard input or a pipe. */
record RereadableFile(String path, @Nullable Path folder) implements Closeable {
  static RereadableFile of(String file) throws IOException {
    Path source = Path.of(file);
    if (file.equals("-")) {
      return copy(System.in, "stdin");
    }
    if (Files.isRegularFile(source) || Files.isDirectory(source) || !Files.isReadable(source)) {
      return new RereadableFile(file, null);
    }
    try (InputStream pipe = Files.newInputStream(source)) {
      return copy(pipe, String.valueOf(source.getFileName()));
    }
  }

  /** The copy keeps the name, which names the stream. */
  private static RereadableFile copy(InputStream in, String name) throws IOException {
    Path folder = Files.createTempDirectory("prone-");
    Path copy = folder.resolve(name);
    folder.toFile().deleteOnExit();
    copy.toFile().deleteOnExit();
    Files.copy(in, copy);
    return new RereadableFile(copy.toString(), folder);
  }

  @Override
  public void close() throws IOException {
    if (folder != null) {
      Files.delete(Path.of(path));
      Files.delete(folder);
    }
  }
}
