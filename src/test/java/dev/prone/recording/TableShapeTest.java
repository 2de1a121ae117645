package dev.prone.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Converted;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableShapeTest {
  /** One table as various programs write it. @1 and @2 stand for its two times. */
  static final List<String> SHAPES =
      List.of(
          "time,a,b\n@1,1.5,-2\n@2,NA,1200.25\n",
          "time;a;b;;\r\n@1;1,5;-2;;\r\n;;;;\r\n@2;;1.200,25;;\r\n",
          "time\ta\tb\r@1\t1,5\t−2\r@2\t\t1\u00A0200,25",
          "sep=,\n\"time\", \"a\", \"b\"\n\"@1\", \"1.5\", \"(2)\"\n\"@2\", \"#N/A\", \"1,200.25\"\n",
          "| time | a | b |\n|---|---|---|\n| @1 | 1.5 | -2 |\n| @2 | - | 1200.25 |\n",
          "time a b\n@1 1.5 -2\n@2 nan 1.20025D+03\n",
          "                       a        b\n@1  1.5       -2\n@2       1200.25\n",
          "\"time\" \"a\" \"b\"\n\"1\" @1 1.5 -2\n\"2\" @2 NA 1200.25\n",
          "\"\";\"time\";\"a\";\"b\"\n\"1\";@1;1,5;-2\n\"2\";@2;NA;1200,25\n",
          "'time','a','b'\n'@1','1.5','-2'\n'@2','','1200.25'\n",
          ",a,b\n@1,1.5,-2\n@2,,1200.25\n",
          "a,b\n@1,1.5,-2\n@2,,1200.25\n",
          "Report,,\n@1,,\n,,\ntime,a,b\n,°C,m/s\n@1,1.5,-2\n@2,null,1200.25\nTotal,1.5,1198.25\n",
          "Serial,1234\nStarted,@1\n\n# time,a,b\n@1,1.5,-2\n# restart\n@2,?,1200.25\n",
          "TOA5,x,CR1000,1,os,prog,2,T\nTIMESTAMP,RECORD,a,b\nTS,RN,V,V\n,,Avg,Avg\n@1,7,1.5,-2\n@2,8,NAN,1200.25\n",
          "time,a,b\n@1,1.5,-2\n\uFEFFb,time,a\n1200.25,@2,\n",
          "time,a,note,b\n@1,1.5 °C,\"two\nlines, here\",-2\n@2,,5\" pipe,1200.25\n",
          "time,a,b\n@2,,1200.25\n@1,1.5,-2\n",
          "time,sensor,value,unit\n@1,a,1.5,C\n@1,b,-2,V\n@2,a,,C\n@2,b,1200.25,V\n",
          "entity_id,state,last_changed\na,1.5,@1\na,unavailable,@2\nb,-2,@1\nb,1200.25,@2\n",
          """
          #group,false,false,true,false,false,true
          ,result,table,_start,_time,_value,_field
          ,,0,@1,@1,1.5,a
          ,,0,@1,@2,,a
          ,,1,@1,@1,-2,b
          ,,1,@1,@2,1200.25,b
          """);

  @TempDir Path folder;

  private static String filled(String shape) {
    return shape.replace("@1", "2024-03-01 00:00:00").replace("@2", "2024-03-01 01:00:00");
  }

  @ParameterizedTest
  @FieldSource("SHAPES")
  void readsTheSameAsTheCleanForm(String shape) {
    assertThat(Converted.of(folder, filled(shape)).brief())
        .containsExactly(
            "2024-03-01T00:00:00Z a=1.5 b=-2.0", "2024-03-01T01:00:00Z a=NaN b=1200.25");
  }

  @Test
  void aCleanFileDrawsNoRemark() {
    assertThat(Converted.of(folder, filled(SHAPES.get(0))).remarks()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
  void findsTheEncoding(String encoding) {
    byte[] text = "Température °C,€\n1.5,2\n".getBytes(Charset.forName(encoding));

    assertThat(Converted.of(folder, text).brief()).containsExactly("Température °C=1.5 €=2.0");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, Größe",
    "windows-1252, Precipitação",
    "windows-1252, Lämpötila ääressä",
    "Shift_JIS, 気温のデータと降水量",
    "UTF-8, é"
  })
  void aNameKeepsItsLettersHoweverLateTheyCome(String encoding, String name) {
    for (int titles : new int[] {0, 2000}) {
      String text =
          "# Written by the logger\n".repeat(titles)
              + "time,site,%1$s\n".formatted(name)
              + "1,%1$s,1.5\n".formatted(name).repeat(50);
      assertThat(Converted.of(folder, text.getBytes(Charset.forName(encoding))).brief())
          .containsOnly("1.0 " + name + "=1.5");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "119,118,116,117",
        "[119, 118, 116]",
        "119;118;116;117",
        "119 118 116 117 119",
        "119|118|116",
        "a,b,c",
        "119,118,116/119,118/119,117,116,118,117"
      })
  void aListWithoutQuotesCostsOnlyItsOwnColumn(String lists) {
    String[] each = lists.split("/", -1);
    for (String row : List.of("%1$s,%2$s,%3$s\n", "%1$s,%3$s,%2$s\n")) {
      StringBuilder text = new StringBuilder(row.formatted("time", "level", "samples"));
      IntStream.range(0, 12)
          .forEach(
              i ->
                  text.append(
                      row.formatted(
                          "2024-03-14T18:" + (10 + i), i % 5 + 0.5, each[i % each.length])));
      assertThat(Converted.of(folder, text.toString()).brief())
          .isEqualTo(
              IntStream.range(0, 12)
                  .mapToObj(i -> "2024-03-14T18:" + (10 + i) + ":00Z level=" + (i % 5 + 0.5))
                  .toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"%d.", "%d)", "%d", "1.%d", "Step %d:"})
  void numberedProseIsNoTable(String number) {
    List<String> steps =
        List.of("Open the valve", "Start the pump", "Wait 10 minutes", "Close the valve");
    String text =
        IntStream.range(0, 4)
            .mapToObj(i -> number.formatted(i + 1) + " " + steps.get(i) + "\n")
            .collect(Collectors.joining());
    assertThat(Converted.of(folder, text).refusal()).contains("no table");
    assertThat(Converted.of(folder, "How to flush it\n\n" + text).refusal()).contains("no table");
  }

  @Test
  void aLoggersPaddingDoesNotHideUtf8() {
    assertThat(Converted.of(folder, "T °C\n1.5\n\0\0\0\u001A").brief()).containsExactly("T °C=1.5");
  }

  @Test
  void anotherCodePageTakesAFlag() {
    byte[] text = "Поток\n1.5\n".getBytes(Charset.forName("windows-1251"));

    assertThat(Converted.of(folder, text).remarks()).contains("--encoding");
    byte[] late =
        ("id,a\n" + "x,1\n".repeat(9000) + "ö,2\nö,3\n").getBytes(StandardCharsets.ISO_8859_1);
    assertThat(Converted.of(folder, late).brief()).endsWith("ö a=3.0");
    assertThat(Converted.of(folder, "T °C,b\n1.5,2\n".getBytes(StandardCharsets.UTF_16BE)).brief())
        .containsExactly("T °C=1.5 b=2.0");
    assertThat(Converted.of(folder, text, "--encoding", "windows-1251").brief())
        .containsExactly("Поток=1.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1,5/2,7/3,6                         | x0=1.0 x1=5.0
          100 200/101 201                     | x0=100.0 x1=200.0
          temp/1,5/2/2,25                     | temp=1.5
          `# a b/1e0 2e0/3e0 4e0`             | a=1.0 b=2.0
          ,0,1/0,1.5,2.5/1,1.6,3.5            | 0=1.5 1=2.5
          0,1/1.5,2.5/1.6,3.5                 | 0=1.5 1=2.5
          a,b/m,s/1,2/3,4                     | a=1.0 b=2.0
          Time,18:30/X_Value,a,b,Note/0,1,2   | 0.0 a=1.0 b=2.0
          a,a/1,2/3,4                         | a=1.0 a #2=2.0
          ,a,a/,min,top/0,1,2/1,3,4           | a min=1.0 a top=2.0
          t,400,410/0,1.5,2.5/1,1.6,2.6       | 0.0 400=1.5 410=2.5
          "a" "b"/"1" 1.5 NA/"2" 2.5 3        | a=1.5 b=NaN
          a,b/oops,2/3,4/5,6                  | a=NaN b=2.0
          No,a/1,5.5/2,4.5/3,6.5              | a=5.5
          T,level/20.1,1/20.2,2/20.3,3        | T=20.1 level=1.0
          count,a/1,5.5/2,4.5/3,6.5           | count=1.0 a=5.5
          energy,a/1500000000,1/1500000060,2  | energy=1.5E9 a=1.0
          Site,Rome/t;V/1;1,5/2;2,5/3;1,5     | 1.0 V=1.5
          Log,X1,v2/1.5,2,3,4,5/2.5,3,4,5,6   | x0=1.5 x1=2.0 x2=3.0 x3=4.0 x4=5.0
          t,wave/0.5,2.5,3,4/1.5,3.5,4,5      | x0=0.5 x1=2.5 x2=3.0 x3=4.0
          a  note/21.5  all is well/21.6  door left open | a=21.5
          a,on/1,TRUE/2,FALSE                 | a=1.0 on=1.0
          """)
  void tellsNamesAndCountersFromData(String lines, String first) {
    assertThat(Converted.of(folder, lines.replace('/', '\n')).brief()).startsWith(first);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t  Air Temp  Flow\n0 21.5 3\n1 21.6 4\n",
        "Site: Rome, Italy\n\n   Air Temp  Flow\n0      21.5     3\n1      21.6     4\n",
        "Logger,X1,v2\n,Air Temp,Flow\n0,21.5,3\n1,21.6,4\n",
        "t Air Temp Flow\n0     21.5    3\n1     21.6    4\n",
        "t   Air Temp Flow\n0   21.5     3\n1   21.6     4\n",
        "# t Air Temp Flow\n  0     21.5    3\n  1     21.6    4\n",
        "   Air Temp  Flow\n0      21.5     3\n1      21.6     4\n",
        "t Air Temp Flow\n0     21.5    3\nt Air Temp Flow\n1     21.6    4\n",
        "Timestamp  Air Temp  Flow\n2024-03-14 18:30  21.5  3\n2024-03-14 18:31  21.6  4\n",
        "Date Time  Air Temp  Flow\n2024-03-14 18:30 21.5 3\n2024-03-14 18:31 21.6 4\n",
        "Date       Time  Air Temp Flow\n2024-03-14 18:30     21.5    3\n2024-03-14 18:31     21.6    4\n"
      })
  void aNameAboveAlignedColumnsMayHaveSeveralWords(String text) {
    assertThat(Converted.of(folder, text).brief())
        .satisfiesExactly(
            first -> assertThat(first).endsWith("Air Temp=21.5 Flow=3.0"),
            second -> assertThat(second).endsWith("Air Temp=21.6 Flow=4.0"));
  }

  @Test
  void wordsThatNothingGroupsAreExplained() {
    assertThat(Converted.of(folder, "t Air Temp Flow\n0 21.5 3\n1 21.6 4\n").remarks())
        .contains("Line 1 has 4 words for 3 columns", "double quotes");
  }

  @Test
  void commasThatCouldBeEitherMarkTakeAFlag() {
    String text = "a\tb\n1,234\t5\n2,345\t6\n";

    assertThat(Converted.of(folder, text).refusal()).contains("'1,234'", "--decimal");
    assertThat(Converted.of(folder, text, "--decimal", "comma").brief())
        .startsWith("a=1.234 b=5.0");
    assertThat(Converted.of(folder, text, "--decimal", "point").brief())
        .startsWith("a=1234.0 b=5.0");
  }

  @Test
  void anUnusualSeparatorTakesAFlag() {
    assertThat(Converted.of(folder, "a~b\n1~2\n").refusal()).contains("--separator");
    assertThat(Converted.of(folder, "a~b\n1~2\n", "--separator", "~").brief())
        .containsExactly("a=1.0 b=2.0");
  }

  @Test
  void damageDeepInAFileIsReportedAndCostsOnlyItself() {
    String good = "1,2\n".repeat(1000);
    Converted result =
        Converted.of(folder, "a,b\n" + good + "3,oops\n\"4,5\n6,7,8\n9 kW,inf\n" + good);

    assertThat(result.run().out().lines())
        .hasSize(2003)
        .anyMatch(line -> line.contains("{\"a\":3.0,\"b\":null}"))
        .anyMatch(line -> line.contains("{\"a\":null,\"b\":5.0}"));
    assertThat(result.remarks())
        .contains("line 1002: 'oops'", "line 1003", "line 1004: '6,7,8'", "line 1005: '9 kW'");
  }

  @Test
  void aSensorThatWakesLateIsAChannel() {
    assertThat(Converted.of(folder, "a,b\n" + "1,\n".repeat(5000) + "1,2\n").brief())
        .endsWith("a=1.0 b=2.0");
  }

  @Test
  void columnsAreIgnoredByNamePatternOrPosition() {
    Converted result =
        Converted.of(folder, "a,B,qc1,qc2,e\n1,2,3,4,5\n", "--ignore", "b,qc*,5,gone");

    assertThat(result.brief()).containsExactly("a=1.0");
    assertThat(result.remarks()).contains("no column 'gone'");
  }

  @Test
  void missingValuesApplyEverywhereOrInOneColumn() {
    Converted result =
        Converted.of(
            folder, "a,b,c\n0,0,1\n-7999,ERR,2\n1,7999.0,3\n", "--missing", "±7999,err,a=0");

    assertThat(result.brief())
        .containsExactly("a=NaN b=0.0 c=1.0", "a=NaN b=NaN c=2.0", "a=1.0 b=NaN c=3.0");
  }

  @Test
  void aCodeIsPointedOutOnlyWhereItStandsApart() {
    assertThat(Converted.of(folder, "a\n21.5\n-9999\n22.5\n").remarks())
        .contains("--missing -9999");
    assertThat(Converted.of(folder, "a\n990\n999\n1013\n").remarks()).isEmpty();
  }

  @Test
  void mutatedTablesAreReadOrRefusedButNeverCrash() {
    Random random = new Random(3);
    byte[] spice = "\",;\t \n#:.-/09eT\0".getBytes(UTF_8);
    for (int trial = 0; trial < 150; trial++) {
      byte[] text = filled(SHAPES.get(random.nextInt(SHAPES.size()))).getBytes(UTF_8);
      for (int edit = random.nextInt(6); edit >= 0; edit--) {
        text[random.nextInt(text.length)] =
            random.nextInt(8) == 0 ? (byte) random.nextInt() : spice[random.nextInt(spice.length)];
      }
      Converted result = Converted.of(folder, text);
      assertThat(result.run().status())
          .as("%s\n%s", new String(text, UTF_8), result.remarks())
          .isIn(0, 2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Quarter", "Sales quarter"})
  void aLabelThatEndsInANumberDoesNotSwallowTheValueAfterIt(String name) {
    String text = name + ",Revenue\nQ1 2024,120\nQ2 2024,135\nQ3 2024,128\n";
    assertThat(Converted.of(folder, text).readings())
        .extracting(reading -> reading.channels() + " " + reading.values()[0])
        .containsExactly("[Revenue] 120.0", "[Revenue] 135.0", "[Revenue] 128.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"t Temp,°C", "Berlin, Germany\nt Temp"})
  void aCommaInTheHeadingOfAlignedColumnsIsNoSeparator(String heading) {
    assertThat(Converted.of(folder, heading + "\n1 2,5\n2 3,25\n3 1,5\n").readings())
        .extracting(reading -> reading.values()[0])
        .containsExactly(2.5, 3.25, 1.5);
  }

  @Test
  void cellsBeyondTheHeaderMayBeUnquotedDecimals() {
    String text = "time,temp\n2026-03-01 00:00,2,98\n2026-03-01 00:01,3,20\n";
    assertThat(Converted.of(folder, text).refusal()).contains("semicolons", "--decimal point");
    Converted settled = Converted.of(folder, text, "--decimal", "point");
    assertThat(settled.readings().get(0).values()).containsExactly(2, 98);
    assertThat(settled.remarks()).contains("3 cells, but the header has 2");
  }
}
