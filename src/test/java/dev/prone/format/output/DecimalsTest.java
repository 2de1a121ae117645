package dev.prone.format.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DecimalsTest {
  @Test
  void aGuessAtTheDecimalsNeverChangesWhatIsWritten() {
    Random random = new Random(3);
    byte[] out = new byte[Decimals.ROOM];
    for (int i = 0; i < 200_000; i++) {
      long units = random.nextLong() >> (30 + random.nextInt(34));
      double value = Double.parseDouble(units + "e" + (2 - random.nextInt(12)));
      int end = Decimals.write(value, random.nextInt(14) - 3, out, 0);
      assertThat(new String(out, 0, end, UTF_8)).isEqualTo(NumberOutput.toString(value, true));
    }
  }
}
