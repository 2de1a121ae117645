package dev.prone.recording;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Converted;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTimeTest {
  @TempDir Path folder;

  private List<String> times(String text, String... flags) {
    return Converted.of(folder, text, flags).readings().stream().map(r -> "" + r.time()).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          when                 | 2024-03-14T19:30:00+01:00
          when                 | 2024/3/14 6:30 PM
          when                 | 14.03.2024 18:30
          when                 | 03/14/24 06:30:00 p.m.
          when                 | 14-MAR-24 06.30.00.000 PM
          when                 | March 14th, 2024 2:30 pm EDT
          when                 | 14. März 2024 19:30 MEZ
          when                 | Thu Mar 14 18:30:00 UTC 2024
          when                 | Thu Mar 14 2024 19:30:00 GMT+0100 (Central European Standard Time)
          when                 | 14/Mar/2024:18:30:00 +0000
          when                 | 2024-03-14 19:30:00 Europe/Rome
          when                 | 2024-03-14_18-30-00
          when                 | 20240314T183000Z
          when                 | 2024年3月14日 18:30
          Date Time, GMT-04:00 | 2024-03-14 14:30
          timestamp            | 1710441000
          Time (ms)            | 1710441000000
          time                 | 202403141830
          Date                 | 45365,770833
          Date;Time            | 14/03/2024;18.30.00
          Time;Date            | 18:30;2024-03-14
          Date;Time            | 2024-03-14 00:00:00;18:30
          Date;Time            | 20240314;1830
          Date;Hour            | 2024-03-14;18,5
          datetime;tz_cd       | 2024-03-14 13:30;EST
          YY;MM;DD;hh;mm       | 24;03;14;18;30
          Day;Month;Year;Time  | 14;Mar;2024;18:30
          Year;DOY;Hour        | 2024;74;1830
          """)
  void readsEachSpelling(String names, String cells) {
    assertThat(Converted.of(folder, names + ";v\n" + cells + ";1\n").brief())
        .containsExactly("2024-03-14T18:30:00Z v=1.0");
  }

  @Test
  void findsTheTimeWithNoHeader() {
    assertThat(times("1710441000,5\n1710441060,4\n")).startsWith("2024-03-14T18:30:00Z");
    assertThat(times("2024 3 14 18 5.5\n2024 3 14 19 4.5\n")).endsWith("2024-03-14T19:00:00Z");
  }

  @Test
  void humidityAndSunriseAreNotTheTimeOfADay() {
    assertThat(
            Converted.of(folder, "date,sunrise,h\n2024-03-14,06:12,20\n2024-03-15,06:10,21\n")
                .brief())
        .startsWith("2024-03-14T00:00:00Z h=20.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          hour,min,max     | 6,3,9/7,4,8/8,5,9    | 06:00:00Z min=3.0 max=9.0 | Kept 'min'
          hour,v,min       | 6,1,3/7,1,4/8,1,2    | 06:00:00Z v=1.0 min=3.0   | Kept 'min'
          hour,min (°C)    | 6,3/7,4/8,2          | 06:00:00Z min (°C)=3.0    | Kept 'min (°C)'
          hour,mm          | 6,3/7,0/8,2          | 06:00:00Z mm=3.0          | Kept 'mm'
          v,h              | 1,6/1,7/1,8          | 06:00:00Z v=1.0           | ''
          hour,min,minute  | 6,3,10/6,4,20/6,5,30 | 06:10:00Z min=3.0         | ''
          hour,min,v       | 6,10,1/6,25,1/7,5,1  | 06:10:00Z v=1.0           | ''
          hour,min,v       | 6,10,1/7,25,1/8,5,1  | 06:10:00Z v=1.0           | Took 'min'
          hour,min,max     | 6,30,1/6,45,1/7,0,1  | 06:30:00Z max=1.0         | Took 'min'
          hour,min,v,ss    | 6,1,1,9/6,2,1,4      | 06:01:00Z v=1.0 ss=9.0    | Kept 'ss'
          """)
  void aShortNameIsPartOfTheTimeOnlyIfTheFileBearsItOut(
      String names, String rows, String first, String remark) {
    String text = "year,month,day," + names + ("/" + rows).replace("/", "\n2024,3,14,");
    Converted result = Converted.of(folder, text);

    assertThat(result.brief()).startsWith("2024-03-14T" + first);
    if (remark.isEmpty()) {
      assertThat(result.remarks()).isEmpty();
    } else {
      assertThat(result.remarks()).contains(remark, "--time-column year,month,day,hour");
    }
  }

  @Test
  void theSuggestedColumnsSettleAShortName() {
    String text = "year,month,day,hour,min,max\n2024,3,14,6,3,9\n2024,3,14,7,4,8\n";

    assertThat(times(text, "--time-column", "year,month,day,hour,min"))
        .startsWith("2024-03-14T06:03:00Z");
    assertThat(times(text, "--time-column", "year,month,day,hour"))
        .startsWith("2024-03-14T06:00:00Z");
    assertThat(times("year,doy,hh,mm,v\n2024,74,6,10,1\n")).containsExactly("2024-03-14T06:10:00Z");
  }

  @Test
  void anAmbiguousDateTakesAFlag() {
    String text = "date,v\n03/04/2021 10:00,1\n03/04/2021 11:00,2\n";

    assertThat(Converted.of(folder, text).refusal())
        .contains("'03/04/2021 10:00'", "--date-order dmy");
    assertThat(times(text, "--date-order", "dmy")).startsWith("2021-04-03T10:00:00Z");
    assertThat(times(text, "--date-order", "MDY")).startsWith("2021-03-04T10:00:00Z");
    assertThat(Converted.of(folder, "date,v\n03/04/2021,1\n03/05/2021,2\n").refusal())
        .contains("--date-order");
  }

  @Test
  void theLastRowOrAMidnightMaySettleTheOrder() {
    String start = "date,v\n" + "03/04/2021 23:00,1\n".repeat(2000);

    assertThat(times(start + "13/05/2021 00:00,1\n")).startsWith("2021-04-03T23:00:00Z");
    assertThat(times(start + "03/05/2021 00:00,1\n")).startsWith("2021-03-04T23:00:00Z");
    assertThat(times("date,v\n24-03-11,1\n24-03-12,2\n")).startsWith("2024-03-11T00:00:00Z");
  }

  @Test
  void aZoneCarriesLocalTimeThroughTheHourThatComesTwice() {
    String text =
        "time,v\n2024-10-27 01:00,1\n2024-10-27 02:00,2\n2024-10-27 02:00,3\n2024-10-27 03:00,4\n";

    assertThat(times(text, "--zone", "Europe/Rome"))
        .containsExactly(
            "2024-10-26T23:00:00Z",
            "2024-10-27T00:00:00Z",
            "2024-10-27T01:00:00Z",
            "2024-10-27T02:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "10, 2", "60, 1", "120, 1"})
  void theHourThatComesTwiceIsPlacedAtAnyStepAndWithCopies(int minutes, int copies) {
    List<Instant> truth =
        IntStream.range(0, copies * 480 / minutes)
            .mapToObj(
                i ->
                    Instant.parse("2024-10-26T21:00:00Z").plusSeconds(60L * minutes * (i / copies)))
            .toList();
    String text =
        truth.stream()
            .map(time -> LocalDateTime.ofInstant(time, ZoneId.of("Europe/Rome")) + ",1.5\n")
            .collect(Collectors.joining("", "time,v\n", ""));
    assertThat(times(text, "--zone", "Europe/Rome"))
        .isEqualTo(truth.stream().map(Instant::toString).toList());
  }

  @Test
  void anAmbiguousZoneTakesAFlag() {
    String text = "time,v\n2024-03-15 00:00 IST,1\n";

    assertThat(Converted.of(folder, text).refusal()).contains("'IST'", "--zone");
    assertThat(times(text, "--zone", "Asia/Kolkata")).containsExactly("2024-03-14T18:30:00Z");
  }

  @Test
  void clocksWithNoDateRunOnPastMidnight() {
    assertThat(times("Time,v\n23:59:59,1\n00:00:01,2\n")).containsExactly("86399.0", "86401.0");
    assertThat(times(",v\n0 days 00:00:01.5,1\n1 days 00:00:00,2\n"))
        .containsExactly("1.5", "86400.0");
  }

  @Test
  void aPlainTimeStaysPlainHoweverLargeItGrows() {
    assertThat(times("micros,v\n0,1\n2000000000,2\n")).containsExactly("0.0", "2.0E9");
  }

  @Test
  void rowsKeepTheirOrderWhenAClockIsSetBack() {
    assertThat(times("t,v\n1,1\n2,1\n3,1\n2,1\n2,1\n3,1\n"))
        .containsExactly("1.0", "2.0", "3.0", "2.0", "2.0", "3.0");
  }

  @Test
  void anUnknownSpellingTakesAPattern() {
    String text = "time,v\n2024 d074 18h30,1\n";

    assertThat(Converted.of(folder, text).refusal()).contains("--time-format");
    assertThat(times(text, "--time-format", "yyyy 'd'DDD HH'h'mm"))
        .containsExactly("2024-03-14T18:30:00Z");
    assertThat(times(text, "--time-column", "none")).containsExactly("null");
  }

  @Test
  void theUserMayNameTheColumns() {
    assertThat(times("p,q,r,v\n2024,3,14,1\n", "--time-column", "p,q,r"))
        .containsExactly("2024-03-14T00:00:00Z");
    assertThat(times("v,depth\n1,0.5\n", "--time-column", "depth")).containsExactly("0.5");
    assertThat(Converted.of(folder, "a,b\n1,2\n", "--time-column", "c").refusal())
        .contains("'c'", "'a', 'b'");
  }
}
