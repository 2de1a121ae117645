package dev.prone.format.version1;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each paragraph of the fixture is a record's bytes with Java's escapes, and then the snapshots
 * that the build of release 0.1.0 read from it. Never write the fixture again.
 */
public class Version1RecordsTest {
  public static Stream<Arguments> corpus() throws IOException {
    try (InputStream in = Version1RecordsTest.class.getResourceAsStream("records-version-1.txt")) {
      return Arrays.stream(new String(in.readAllBytes(), UTF_8).split("\\R\\R"))
          .map(paragraph -> paragraph.lines().toList())
          .map(
              lines ->
                  Arguments.of(
                      lines.get(0).translateEscapes().getBytes(ISO_8859_1),
                      lines.subList(1, lines.size())));
    }
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("corpus")
  void readsWhatTheReleaseRead(byte[] record, List<String> expected) {
    assertThat(Version1Records.snapshots(record))
        .map(Version1RecordsTest::describe)
        .isEqualTo(expected);
  }

  @Test
  void aReadingOfAThousandChannelsTakesNoMoreParts() {
    String lines =
        IntStream.range(0, 1002).mapToObj(i -> "m c" + i + "=1 5").collect(joining("\n"));
    assertThat(Version1Records.snapshots(lines.getBytes(UTF_8)))
        .map(snapshot -> snapshot.channels().size())
        .containsExactly(1000, 2);
  }

  @Test
  void itSharesNoCodeWithTheLiveParser() {
    String frozen = Version1Records.class.getPackageName();
    classes()
        .should()
        .onlyDependOnClassesThat()
        .haveNameMatching(
            "(?!.*dev\\.prone\\.).*|.*\\.version1\\..*"
                + "|.*\\.(Snapshot|Reading|Pair|Time|Time\\$\\w+|Internal)")
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(frozen));
  }

  /** All that a snapshot says, as the fixture writes it. */
  public static String describe(Snapshot snapshot) {
    StringBuilder text =
        new StringBuilder(Snapshot.isNumbered(snapshot.channels()) ? "numbered " : "named ");
    text.append(snapshot.channels()).append(' ');
    if (snapshot instanceof Pair pair) {
      return "%s%s to %s weight %s"
          .formatted(text, Arrays.toString(pair.x()), Arrays.toString(pair.y()), pair.weight());
    }
    Reading reading = (Reading) snapshot;
    text.append(Arrays.toString(reading.values()));
    text.append(reading.time() == null ? "" : " at " + reading.time());
    text.append(reading.trajectory() == null ? "" : " in '" + reading.trajectory() + "'");
    reading.plan().forEach((name, plan) -> text.append(" plan " + name + Arrays.toString(plan)));
    return text.toString();
  }
}
