package dev.prone.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Snapshot;
import dev.prone.support.Limits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class FileOptionsTest {
  @TempDir Path folder;

  private static void read(Object file, BiConsumer<String, Snapshot> sink, String... flags) {
    CommandLine.populateCommand(new FileOptions(), flags)
        .read(file.toString(), new PrintWriter(Writer.nullWriter()), sink);
  }

  private static List<String> streams(Object file, String... flags) {
    List<String> streams = new ArrayList<>();
    read(file, (stream, snapshot) -> streams.add(stream), flags);
    return streams;
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @CsvSource({
    "pump.csv, pump",
    "pump.CSV.gz, pump",
    "pump.v2.csv, pump.v2",
    "2024.03.14, 2024.03.14",
    "pump, pump"
  })
  void theFileNamesTheStream(String name, String id) throws IOException {
    Path file = Files.write(folder.resolve(name), gzip("a\n1\n"));

    assertThat(streams(file)).containsExactly(id);
    assertThat(streams(file, "--stream", "mine")).containsExactly("mine");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\n1\n2\n", "{\"a\":1}\n{\"a\":2}\n", "[\n{\"a\":1},\n{\n\"a\":2}]"})
  void standardInputIsToldByItsContent(String text) throws IOException {
    InputStream original = System.in;
    try {
      for (byte[] bytes : List.of(text.getBytes(UTF_8), gzip(text))) {
        System.setIn(new ByteArrayInputStream(bytes));
        assertThat(streams("-")).containsExactly("stdin", "stdin");
      }
    } finally {
      System.setIn(original);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b\n1,2\n3,\n", "{\"a\":1,\"b\":2}\n{\"a\":3,\"b\":null}\n"})
  void readingsShareTheirChannelsAndASinksFailurePassesThrough(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("data"), text);
    List<List<String>> channels = new ArrayList<>();
    read(file, (stream, snapshot) -> channels.add(snapshot.channels()));
    assertThat(channels.get(1)).isSameAs(channels.get(0));

    for (RuntimeException failure :
        List.of(
            new RejectedException(RejectedException.Reason.LATE, "late"),
            new UncheckedIOException(new IOException()))) {
      assertThatThrownBy(
              () ->
                  read(
                      file,
                      (stream, snapshot) -> {
                        throw failure;
                      }))
          .isSameAs(failure);
    }
  }

  @Test
  void recordsTakeTheSameFlagsAndSurviveABadLine() {
    String text =
        """
        {"at": 1, "id": 7, "a": 1, "b": -200, "c": 3}
        {"at": 2, "id
        {"at": 3, "id": 8, "a": 4, "b": 5, "c": 6}
        """;
    Converted result =
        Converted.of(
            folder,
            text,
            "--time-column",
            "at",
            "--stream-column",
            "id",
            "--ignore",
            "c",
            "--missing",
            "-200");

    assertThat(result.brief()).containsExactly("7 1.0 a=1.0 b=NaN", "8 3.0 a=4.0 b=5.0");
    assertThat(result.remarks()).contains("1 record as not-json, at line 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ts", "date"})
  void aRecordsTimeIsFoundUnderAnotherNameAndItsLabelsAreNamed(String key) {
    Converted result =
        Converted.of(folder, "{\"" + key + "\":\"2024-03-14\",\"site\":\"north\",\"a\":1}\n");

    assertThat(result.brief()).containsExactly("2024-03-14T00:00:00Z a=1.0");
    assertThat(result.remarks()).contains("text: 'site'.");
  }

  @Test
  void convertPassesPairsAndLineProtocolOn() {
    String pair = "{\"x\":[1.0],\"y\":[2.0],\"weight\":0.5}\n";

    assertThat(Converted.of(folder, pair).run().out()).isEqualTo(pair);
    assertThat(Converted.of(folder, "cpu,host=a idle=1i 1710441000000000000\n").brief())
        .containsExactly("cpu,host=a 2024-03-14T18:30:00Z idle=1.0");
  }

  @Test
  void aGzipFileThatIsCutShortGivesItsWholeRows() throws IOException {
    byte[] whole =
        gzip(IntStream.range(0, 5000).mapToObj(i -> i + ".25\n").collect(Collectors.joining()));
    Converted result = Converted.of(folder, Arrays.copyOf(whole, whole.length / 2));

    assertThat(result.brief()).hasSizeBetween(1000, 4000).allMatch(row -> row.endsWith(".25"));
    assertThat(result.remarks()).contains("cut short");
  }

  @Test
  void saysWhatToDoWithOtherKindsOfFile() {
    assertThat(Converted.file(folder).refusal()).contains("is a folder");
    assertThat(Converted.file(folder.resolve("gone.csv")).refusal()).contains("no such file");
    assertThat(Converted.of(folder, "{\"a\":{\"0\":1,\"1\":2}}").remarks()).contains("orient=");
    assertThat(Converted.of(folder, "").refusal()).contains("is empty");
    assertThat(Converted.of(folder, "a,b\n").refusal()).contains("no rows of numbers");
    assertThat(Converted.of(folder, "\u00D0\u00CF\u0011\u00E0".getBytes(ISO_8859_1)).refusal())
        .contains("sheet as CSV");
    assertThat(Converted.of(folder, "PK\3\4data.csv").refusal()).contains("zip archive");
    assertThat(Converted.of(folder, "PAR1\25\4".getBytes(ISO_8859_1)).refusal())
        .contains("Parquet");
    assertThat(Converted.of(folder, "<!DOCTYPE html>").refusal()).contains("web page");
    assertThat(Converted.of(folder, "1".repeat(Limits.ROW_LENGTH + 1)).refusal())
        .contains("Line 1 is longer");
  }

  @Test
  void convertStopsAtOnceWhenItsOutputIsClosed() throws IOException {
    Path file = Files.writeString(folder.resolve("data"), "a\n" + "1\n".repeat(10_000) + "oops\n");
    PrintWriter closed = new PrintWriter(new StringWriter());
    closed.close();
    StringWriter err = new StringWriter();

    Main.run(closed, new PrintWriter(err), "convert", file.toString());

    assertThat(err.toString()).doesNotContain("oops", "Exception");
  }

  @Test
  void theProgressBarShowsOnlyOnATerminalAndOnlyForLongWork() {
    assertThat(progress(true, Duration.ZERO)).contains("Reading", "50%").endsWith(" \r");
    assertThat(progress(true, Duration.ofHours(1))).isEmpty();
    assertThat(progress(false, Duration.ZERO)).isEmpty();
  }

  private static String progress(boolean terminal, Duration patience) {
    StringWriter err = new StringWriter();
    try (Progress progress = new Progress(new PrintWriter(err), terminal, patience)) {
      progress.progress("Reading", 5, 10);
    }
    return err.toString();
  }
}
