package dev.prone.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prone.cli.Converted;
import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Payloads that come by another way than Kafka, with a name and a time of arrival. */
class ArrivalsTest {
  private static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");

  private static List<String> read(String payload, String stream) {
    SnapshotFormat format = new SnapshotFormat();
    List<Input> inputs = format.read(payload.replace('\'', '"').getBytes(UTF_8), NOON);
    return InputRecord.of(Arrivals.completed(inputs, stream, NOON)).stream()
        .map(
            record ->
                Converted.brief(
                    new Input(record.stream(), format.read(record.value()).get(0).snapshot())))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          21.5                                  | hall 2026-03-01T12:00:00Z value=21.5
          '-3e2'                                | hall 2026-03-01T12:00:00Z value=-300.0
          ON                                    | hall 2026-03-01T12:00:00Z value=1.0
          {'a':1,'time':1772366460}             | hall 2026-03-01T12:01:00Z a=1.0
          {'a':1,'stream':'own'}                | own 2026-03-01T12:00:00Z a=1.0
          {'a':1}{'b':2}                        | hall 2026-03-01T12:00:00Z a=1.0 b=2.0
          [{'n':'a','t':-90.5,'v':1}]           | hall 2026-03-01T11:58:29.500Z a=1.0
          """)
  void whatAMessageLeavesOutComesFromItsArrival(String payload, String reading) {
    assertThat(read(payload, "hall")).containsExactly(reading);
  }

  @Test
  void aRunOfReadingsWithNoTimeStaysConsecutive() {
    assertThat(read("[{'a':1},{'a':2}]", "hall")).containsExactly("hall a=1.0", "hall a=2.0");
  }

  @Test
  void onlyPartsOfOneStreamAreJoined() {
    assertThat(read("p a=1\np b=2\nq c=3", "hall"))
        .containsExactly("p 2026-03-01T12:00:00Z a=1.0 b=2.0", "q 2026-03-01T12:00:00Z c=3.0");
  }

  @Test
  void aMessageNeedsAValueAndAKnownVersion() {
    assertThatThrownBy(() -> read("[{'bver':11,'n':'a','v':1}]", "hall"))
        .hasMessageContaining("version 11");
    assertThatThrownBy(() -> read("unavailable", "hall")).hasMessageContaining("holds no number");
  }
}
