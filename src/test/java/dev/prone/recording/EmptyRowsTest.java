package dev.prone.recording;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Converted;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmptyRowsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a\n1\n\n3\n4\n",
        "a\r\n1\r\n \r\n3\r\n4\r\n\r\n",
        "a\n1\n\"\"\n3\n4\n",
        "a;;\n1;;\n;;\n3;;\n4;;\n;;\n",
        "a\n1\nNA\n3\n4\nEnd\n",
        "a\n1\n-200\n3\n4\n",
        "a\r\r\n1\r\r\n\r\r\n3\r\r\n4\r\r\n",
        ",a\n0,1\n1,\n2,3\n3,4\n"
      })
  void aMissingValueKeepsItsStep(String text) {
    Converted result = Converted.of(folder, text, "--missing", "-200");

    assertThat(result.run().out().lines())
        .containsExactly(
            "{\"time\":0.0,\"values\":{\"a\":1.0}}",
            "{\"time\":1.0,\"values\":{\"a\":null}}",
            "{\"time\":2.0,\"values\":{\"a\":3.0}}",
            "{\"time\":3.0,\"values\":{\"a\":4.0}}");
    assertThat(result.remarks()).contains("Kept 1 row with no value as missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\n\n1\n\n3\n\n", "a\n1\n3\n\n\n", "a\n1\n\n# restart\n3\n"})
  void blankLinesThatOnlySpaceAFileAreNoValues(String text) {
    assertThat(Converted.of(folder, text).brief()).containsExactly("a=1.0", "a=3.0");
  }

  @Test
  void aBlankLineIsNoRowOfSeveralColumns() {
    assertThat(Converted.of(folder, "a,b\n1,2\n\n3,4\n").brief())
        .containsExactly("a=1.0 b=2.0", "a=3.0 b=4.0");
  }
}
