package dev.prone.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.Reading;
import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class InputRecordTest {
  private static List<String> sent(String lines) {
    List<Input> inputs = new SnapshotFormat().read(lines.replace(';', '\n').getBytes(UTF_8));
    return InputRecord.of(inputs).stream()
        .map(record -> (Reading) new SnapshotFormat().read(record.value()).get(0).snapshot())
        .map(reading -> (long) reading.time().value() % 100 + String.join("", reading.channels()))
        .toList();
  }

  private static String lines(String field, int... seconds) {
    return Arrays.stream(seconds)
        .mapToObj(s -> "m " + field + "=1 " + (1_772_366_400 + s) + ";")
        .collect(Collectors.joining());
  }

  @Test
  void sendersAreMergedByTimeAndOneThatRunsBackwardsIsTurnedRound() {
    assertThat(sent(lines("a", 1, 2, 4) + lines("b", 4, 3, 1)))
        .containsExactly("1ab", "2a", "3b", "4ab");
  }

  @Test
  void aClockThatWasSetBackStillShows() {
    assertThat(sent(lines("a", 1, 2, 3, 1, 2, 3, 4)))
        .containsExactly("1a", "2a", "3a", "1a", "2a", "3a", "4a");
  }
}
