package dev.prone.recording.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.Reading;
import dev.prone.format.input.Input;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpoolTest {
  @Test
  void emptyRowsComeBackFromDiskInTheirPlaces() throws IOException {
    List<Double> sent =
        IntStream.range(0, 30_000).mapToObj(i -> i % 7 == 0 ? Double.NaN : i).toList();
    List<Double> back = new ArrayList<>();
    try (Spool spool = new Spool()) {
      for (double value : sent) {
        spool.add(new Entry(new Input("s", new Reading(null, List.of("a"), value)), 1));
      }
      spool.drain(entry -> back.add(((Reading) entry.input().snapshot()).values()[0]));
    }
    assertThat(back).isEqualTo(sent);
  }
}
