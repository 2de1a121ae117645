package dev.prone.recording.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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

  @Test
  void everyPartOfAnEntryComesBackFromDiskNewestFirst() throws IOException {
    Time time = new Time.Dated(Instant.ofEpochSecond(1_700_000_000, 123_456_789));
    Map<String, double[]> plan = Map.of("u", new double[] {1, Double.NaN});
    List<Entry> sent =
        new ArrayList<>(
            List.of(
                new Entry(
                    new Input(
                        "a b",
                        new Reading(
                            time, List.of("time", "u"), new double[] {0.1, -3}, "run", plan)),
                    1),
                new Entry(
                    new Input(null, new Pair(new double[] {1, 2}, new double[] {3, 4.1}, 0.5)),
                    2)));
    // Each of these fills a block.
    for (int line = 3; line < 6; line++) {
      Reading wide =
          new Reading(new Time.Plain(line), Snapshot.numbered(600_000), new double[600_000]);
      sent.add(new Entry(new Input("wide", wide), line));
    }
    List<Entry> back = new ArrayList<>();
    try (Spool spool = new Spool()) {
      for (Entry entry : sent) {
        spool.add(entry);
      }
      spool.drainBackwards(entry -> back.add(0, entry));
    }
    assertThat(back).extracting(Entry::line).containsExactly(1L, 2L, 3L, 4L, 5L);
    assertThat(back.get(0))
        .usingRecursiveComparison()
        .withComparatorForType(Arrays::compare, double[].class)
        .isEqualTo(sent.get(0));
    assertThat(back.get(1)).usingRecursiveComparison().isEqualTo(sent.get(1));
    assertThat(Snapshot.isNumbered(back.get(2).input().snapshot().channels())).isTrue();
  }
}
