package dev.prone.recording;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Converted;
import dev.prone.forecast.Reading;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(strings = {"CAFÉ", "café.", "ｃａｆé", "cafe\u0301"})
  void aStraySpellingMakesNoStreamOrSensorOfItsOwn(String stray) {
    for (String column : List.of("site", "sensor")) {
      String text = "time," + column + ",value\n0,%s,1\n0,b,2\n1,café,3\n1,b,4\n2,café,5\n2,b,6\n";
      assertThat(Converted.of(folder, text.formatted(stray)).brief())
          .isEqualTo(Converted.of(folder, text.formatted("café")).brief());
    }
  }

  @Test
  void namesThatBothRecurStayApartWhateverTheirCase() {
    assertThat(Converted.of(folder, "time,sensor,value\n0,t,1\n0,T,2\n1,t,3\n1,T,4\n").brief())
        .containsExactly("0.0 t=1.0 T=2.0", "1.0 t=3.0 T=4.0");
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

  @ParameterizedTest
  @CsvSource({"sensor, false", "sensor, true", "what, false"})
  void staggeredSensorsMakeOneReadingForEachStep(String column, boolean bySensor) {
    StringBuilder text = new StringBuilder("time," + column + ",value\n");
    for (int i = 0; i < 12; i++) {
      int step = bySensor ? i % 4 : i / 3;
      int sensor = bySensor ? i / 4 : i % 3;
      if (step != 2 || sensor != 0) {
        text.append(
            "2024-03-14 12:00:%d0.0%d0,%s,%d\n"
                .formatted(step, sensor + 1, "abc".charAt(sensor), step));
      }
    }
    Converted result = Converted.of(folder, text.toString());

    assertThat(result.brief())
        .containsExactly(
            "2024-03-14T12:00:00.010Z a=0.0 b=0.0 c=0.0",
            "2024-03-14T12:00:10.010Z a=1.0 b=1.0 c=1.0",
            "2024-03-14T12:00:20.020Z a=NaN b=2.0 c=2.0",
            "2024-03-14T12:00:30.010Z a=3.0 b=3.0 c=3.0");
    assertThat(result.remarks()).contains("staggered by up to 0.02 s");
  }

  @Test
  void sensorsWithStepsOfTheirOwnKeepTheirTimes() {
    String text = "time,sensor,value\n0,a,1\n0,b,2\n10,a,3\n15,b,4\n20,a,5\n30,a,6\n30,b,7\n";
    Converted result = Converted.of(folder, text);

    assertThat(result.brief()).hasSize(5).contains("15.0 a=NaN b=4.0");
    assertThat(result.remarks()).doesNotContain("staggered");
  }

  @ParameterizedTest
  @CsvSource({"unit, 4, false", "unit, 4, true", "q, 4, false", "q, 11000, true"})
  void numbersMakeStreamsIfEachComesOnceAtEachTime(String name, int times, boolean inBlocks) {
    StringBuilder text = new StringBuilder("time," + name + ",value\n");
    for (int i = 0; i < 3 * times; i++) {
      text.append(inBlocks ? i % times + "," + (i / times + 1) : i / 3 + "," + (i % 3 + 1));
      text.append(",0.5\n");
    }
    Converted result = Converted.of(folder, text.toString());

    assertThat(result.brief()).hasSize(3 * times).contains("1 0.0 value=0.5", "3 2.0 value=0.5");
    assertThat(result.remarks()).contains("'" + name + "'", "--stream-column none");
  }

  @Test
  void aSensorThatOutrunsItsClockMakesNoStreamsButDrawsAPointer() {
    Random random = new Random(5);
    StringBuilder text = new StringBuilder("time,raw,a\n");
    for (int i = 0; i < 600; i++) {
      text.append(i / 3).append(',').append(random.nextInt(200)).append(",0.5\n");
    }
    Converted result = Converted.of(folder, text.toString());

    assertThat(result.inputs()).allMatch(input -> input.stream() == null);
    assertThat(result.remarks()).contains("more than once", "--stream-column");
  }

  @Test
  void aFlagThatChangesAsTheClockIsSetBackMakesNoStreams() {
    StringBuilder text = new StringBuilder("time,summer,a\n");
    for (int i = 0; i < 100; i++) {
      text.append(i < 50 ? i + ",1" : (i - 6) + ",0").append(",0.5\n");
    }

    assertThat(Converted.of(folder, text.toString()).remarks()).isEmpty();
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
