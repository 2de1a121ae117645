package dev.prone.recording;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Converted;
import dev.prone.forecast.Reading;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManySeriesTest {
  private static final String DEVICES = "time,device,a\n0,p,1\n0,q,2\n1,p,3\n1,q,4\n";

  @TempDir Path folder;

  @Test
  void aColumnOfDevicesMakesStreams() {
    Converted result = Converted.of(folder, DEVICES);

    assertThat(result.brief())
        .containsExactly("p 0.0 a=1.0", "q 0.0 a=2.0", "p 1.0 a=3.0", "q 1.0 a=4.0");
    assertThat(result.remarks()).contains("'device'", "--stream-column none");
    assertThat(Converted.of(folder, result.run().out()).brief()).isEqualTo(result.brief());
  }

  @Test
  void flagsOverruleWhatIsFound() {
    assertThat(Converted.of(folder, DEVICES, "--stream-column", "none").brief())
        .startsWith("0.0 a=1.0", "0.0 a=2.0");
    assertThat(Converted.of(folder, DEVICES, "--channel-column", "device").brief())
        .startsWith("0.0 p=1.0 q=2.0");
    assertThat(
            Converted.of(folder, "time,sensor,value\n0,7,1\n0,8,2\n", "--stream-column", "sensor")
                .brief())
        .containsExactly("7 0.0 value=1.0", "8 0.0 value=2.0");
    assertThat(Converted.of(folder, DEVICES, "--stream", "one").refusal())
        .contains("several streams");
  }

  @Test
  void aColumnOfAnyNameMakesStreamsIfTimeMakesSenseOnlyWithinIt() {
    String text =
        "time,state,which,a\n0,ok,p,1\n1,bad,p,2\n2,ok,p,3\n0,ok,q,4\n1,ok,q,5\n2,bad,q,6\n";

    assertThat(Converted.of(folder, text).brief()).hasSize(6).endsWith("q 2.0 a=6.0");
  }

  @Test
  void aStatusOrOneMistypedNameMakesNoStream() {
    String text = "time,status,site,a\n0,ok,Rome,1\n1,bad,Rom,2\n2,ok,Rome,3\n3,bad,Rome,4\n";

    assertThat(Converted.of(folder, text).inputs())
        .hasSize(4)
        .allMatch(input -> input.stream() == null);
  }

  @Test
  void longFormMayHoldManyStreamsNewestFirst() {
    String text =
        "time,station,sensor,value\n1,p,a,1\n0,p,a,2\n1,p,b,3\n0,p,b,4\n1,q,a,5\n0,q,a,6\n";

    assertThat(Converted.of(folder, text).brief())
        .containsExactly(
            "p 0.0 a=2.0 b=4.0", "q 0.0 a=6.0 b=NaN", "p 1.0 a=1.0 b=3.0", "q 1.0 a=5.0 b=NaN");
  }

  @Test
  void inLongFormTheFlagsNameSensors() {
    String text = "time,sensor,value\n0,a,1\n0,b,0\n0,c,5\n1,a,0\n1,b,2\n1,c,6\n";
    Converted result = Converted.of(folder, text, "--ignore", "c", "--missing", "b=0");

    assertThat(result.brief()).containsExactly("0.0 a=1.0 b=NaN", "1.0 a=0.0 b=2.0");
    assertThat(result.remarks()).doesNotContain("no column");
  }

  @Test
  void aTrajectoryColumnIsTheTrajectory() {
    assertThat(Converted.of(folder, "t,x,trajectory\n0,1,0\n1,2,0\n0,3,1\n1,4,1\n").readings())
        .allMatch(reading -> reading.channels().equals(List.of("x")))
        .extracting(Reading::trajectory)
        .containsExactly("0", "0", "1", "1");
  }

  @Test
  void aFileTooLargeToTurnRoundInMemoryComesOutInOrder() {
    int rows = 120_000;
    StringBuilder text = new StringBuilder("time,a\n");
    for (int i = rows - 1; i >= 0; i--) {
      text.append(i).append(',').append(i).append('\n');
    }

    assertThat(
            Converted.of(folder, text.toString()).readings().stream()
                .mapToInt(r -> (int) r.values()[0])
                .toArray())
        .isEqualTo(IntStream.range(0, rows).toArray());
  }
}
