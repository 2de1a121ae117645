package dev.prone.recording.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Converted;
import dev.prone.format.input.Input;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Recording;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordFileTest {
  @TempDir Path folder;

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"p0a p0b q0a p1a p1b", "p0a q0a p0b p1a p1b", "p0a q0a p1a p0b p1b"})
  void thePartsOfAReadingAreJoined(String parts) {
    String protocol = "$1 $3=5 17104410$20000000000\n";
    String json = "{\"name\":\"$1\",\"fields\":{\"$3\":5},\"timestamp\":17104410$20}\n";
    for (String form : List.of(protocol, json)) {
      Converted result = Converted.of(folder, parts.replaceAll("(\\w)(\\d)(\\w) ?", form));

      assertThat(result.brief())
          .containsExactly(
              "p 2024-03-14T18:30:00Z a=5.0 b=5.0",
              "q 2024-03-14T18:30:00Z a=5.0",
              "p 2024-03-14T18:30:10Z a=5.0 b=5.0");
      assertThat(result.remarks()).contains("Joined 2 records").doesNotContain("more than once");
    }
  }

  @Test
  void duplicatesAndRecordsWithNoTimeStayApart() {
    assertThat(Converted.of(folder, "{\"time\":1,\"a\":1}\n{\"time\":1,\"a\":2}\n").brief())
        .containsExactly("1.0 a=1.0", "1.0 a=2.0");
    assertThat(Converted.of(folder, "{\"a\":1}\n{\"b\":2}\n").brief())
        .containsExactly("a=1.0", "b=2.0");
  }

  @Test
  void manyRepeatedTimesPointToTheStreamsKey() {
    String text = lines(20, i -> "{\"time\":%d,\"unit\":%d,\"a\":1}".formatted(i / 2, i % 2));

    assertThat(Converted.of(folder, text).remarks()).contains("--stream-column");
    assertThat(Converted.of(folder, text, "--stream-column", "unit").remarks()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 80_000})
  void newestFirstReadsAsOldestFirst(int count) {
    IntFunction<String> record =
        i -> "{\"stream\":\"s%d\",\"time\":%d,\"a\":%d.1}".formatted(i % 2, 1710441000 + i / 2, i);
    List<String> clean = Converted.of(folder, lines(count, record)).brief();
    Converted result = Converted.of(folder, lines(count, i -> record.apply(count - 1 - i)));

    assertThat(result.brief()).hasSize(count).isEqualTo(clean);
    assertThat(result.remarks()).contains("read from the end");
  }

  @Test
  void wideArraysThatWaitOnDiskComeBackWhole() {
    int count = 600;
    String rest = ",0.1".repeat(999);
    String text = lines(count, i -> "{\"time\":%d,\"values\":[%d%s]}".formatted(i, i, rest));

    assertThat(Converted.of(folder, text).readings())
        .extracting(reading -> reading.values()[0] + reading.values()[999])
        .isEqualTo(IntStream.range(0, count).mapToObj(i -> i + 0.1).toList());
  }

  @Test
  void anArrayOnOneLineIsTurnedRoundButALateRecordIsNot() {
    assertThat(Converted.of(folder, "[{\"time\":2,\"a\":1},{\"time\":1,\"a\":2}]").brief())
        .containsExactly("1.0 a=2.0", "2.0 a=1.0");
    String late = lines(4, i -> "{\"time\":%d,\"a\":1}".formatted(i < 2 ? 1 - i : i));

    assertThat(Converted.of(folder, late).brief()).startsWith("1.0 a=1.0", "0.0 a=1.0");
  }

  @Test
  void aPipeThatStaysOpenGivesItsReadings() throws IOException, InterruptedException {
    ReadOptions options = ReadOptions.AUTOMATIC;
    BlockingQueue<Input> inputs = new LinkedBlockingQueue<>();
    Pipe pipe = Pipe.open();
    try (InputStream in = Channels.newInputStream(pipe.source())) {
      CompletableFuture<Void> reading =
          CompletableFuture.runAsync(
              () -> new Recording("pipe", options, remark -> {}).read(in, inputs::add));
      try (OutputStream out = Channels.newOutputStream(pipe.sink())) {
        out.write("{\"time\":1,\"a\":1}\n{\"time\":1,\"b\":2}\n".getBytes(UTF_8));

        assertThat(inputs.poll(30, TimeUnit.SECONDS))
            .extracting(input -> input.snapshot().channels())
            .isEqualTo(List.of("a", "b"));
      }
      reading.join();
    }
  }
}
