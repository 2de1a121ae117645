package dev.prone.dictionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.support.BadInputException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
  private static final List<String> VARIABLES =
      List.of("x", "x[-1]", "温度", "flow rate[-2]", "pump.speed");

  private static double value(String term) {
    return Expression.compile(term, VARIABLES).at(new double[] {3, 5, 7, 11, 13});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2*x - 4/8           | 6.5
          10 - x - 2              | 5
          -x^2                    | -9
          2^x^2                   | 512
          2 ** -1                 | 0.5
          4^.5 + 1e-1 + 2.E1      | 22.1
          (1 + x)*(x − 1) × 2     | 16
          x[-1]*温度              | 35
          `flow rate[-2]`         | 11
          `flow rate`[-2] + `x`   | 14
          pump.speed % 5          | 3
          mod(-1, 24)             | 23
          sin(pi/2) + cos(π)*2    | -1
          log(e^x) + log2(8)      | 6
          max(x - 4, 0) + abs(-x) | 3
          hypot(x, 4)             | 5
          """)
  void evaluatesAsInMathematics(String term, double expected) {
    assertThat(value(term)).isCloseTo(expected, within(1e-13));
  }

  @Test
  void aVariableHidesAConstant() {
    assertThat(Expression.compile("2*e", List.of("e")).at(new double[] {4})).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          2x            | at character 2: an operator, such as *, must come before 'x'
          sin(x         | at its end: an operator or ')' is missing
          x + * 2       | at character 5: a number
          1 + pump.sped | at character 5: there is no variable 'pump.sped'; the nearest is pump.speed
          flow^2        | the nearest is `flow rate[-2]`
          sqr(x)        | no function 'sqr'; the nearest is sqrt
          max(x)        | max takes two arguments, not 1
          `x + 1        | between backticks
          1e999         | too large
          ""            | is missing
          """)
  void anErrorPointsAtItsPlace(String term, String message) {
    assertThatThrownBy(() -> value(term))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void depthIsLimitedButLengthIsNot() {
    assertThat(value("(".repeat(100) + "x" + ")".repeat(100))).isEqualTo(3);
    assertThat(value("x+".repeat(100_000) + "0")).isEqualTo(300_000);
    for (String nesting : List.of("(", "-", "x^", "sin(")) {
      assertThatThrownBy(() -> value(nesting.repeat(100_000) + "x"))
          .hasMessageContaining("nests more than 100")
          .message()
          .hasSizeLessThan(250);
    }
  }

  @Test
  void aMutatedTermIsEvaluatedOrRefusedClearly() {
    Random random = new Random(3);
    String alphabet = "x1e.+-*/^%(),`[] π\n\0😀";
    int evaluated = 0;
    for (int i = 0; i < 20_000; i++) {
      StringBuilder term =
          new StringBuilder("max(x[-1]^2, -1.5e3)*sin(pi*`flow rate`[-2]) / (温度 + 1)");
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(term.length());
        int letter = random.nextInt(alphabet.length());
        term.replace(
            at, at + random.nextInt(3), alphabet.substring(letter, letter + random.nextInt(2)));
      }
      try {
        double value = value(term.toString());
        assertThat(value("(" + term + ")")).isEqualTo(Double.valueOf(value));
        evaluated++;
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith("In the term");
      }
    }
    assertThat(evaluated).isBetween(1000, 19_000);
  }
}
