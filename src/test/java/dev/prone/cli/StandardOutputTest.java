package dev.prone.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StandardOutputTest {
  @TempDir Path folder;
  private final StringWriter err = new StringWriter();

  private int run(String command, OutputStream out) throws IOException {
    Path file = Files.writeString(folder.resolve("data"), "a\n" + "1\n3\n2\n".repeat(30));
    return Main.run(out, new PrintWriter(err), command, file.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"convert", "backtest", "fit", "--help"})
  void aFullDiskIsOneLineAndAFailure(String command) throws IOException {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space left on device");
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            write(0);
          }
        };

    assertThat(run(command, full)).isEqualTo(1);
    assertThat(err.toString().lines())
        .containsExactly("prone: Cannot write to standard output: No space left on device.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"convert", "backtest"})
  void aClosedPipeIsNeither(String command) throws IOException {
    Pipe pipe = Pipe.open();
    pipe.source().close();
    try (OutputStream closed = Channels.newOutputStream(pipe.sink())) {
      assertThat(run(command, closed)).isZero();
    }
    assertThat(err.toString()).isEmpty();
  }
}
