package dev.prone.recording.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.cli.Converted;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyFileTest {
  @TempDir Path folder;

  private static byte[] npy(int version, String type, boolean fortran, String shape, String hex) {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(type, fortran ? "True" : "False", shape);
    byte[] data = HexFormat.of().parseHex(hex);
    ByteBuffer file = ByteBuffer.allocate((version == 1 ? 10 : 12) + header.length() + data.length);
    file.order(ByteOrder.LITTLE_ENDIAN)
        .put("\u0093NUMPY".getBytes(ISO_8859_1))
        .putShort((short) version);
    file.putShort((short) header.length()).put(new byte[version == 1 ? 0 : 2]);
    return file.put(header.getBytes(ISO_8859_1)).put(data).array();
  }

  @ParameterizedTest
  @CsvSource({
    "1, <f8, 000000000000f8bf, -1.5",
    "2, >f8, bff8000000000000, -1.5",
    "3, <f4, 0000c0bf, -1.5",
    "1, <f2, 00be, -1.5",
    "1, <f2, 0100, 5.9604644775390625E-8",
    "1, <i8, feffffffffffffff, -2",
    "1, >i4, fffffffe, -2",
    "1, <i2, feff, -2",
    "1, |i1, fe, -2",
    "1, <u8, 0000000000000080, 9223372036854775808",
    "1, <u4, feffffff, 4294967294",
    "1, <u2, feff, 65534",
    "1, |u1, fe, 254",
    "1, |b1, 01, 1"
  })
  void readsEachTypeAndVersion(int version, String type, String hex, double value) {
    assertThat(Converted.of(folder, npy(version, type, false, "1,", hex)).brief())
        .containsExactly("x0=" + value);
  }

  @Test
  void bothOrdersFlattenEachRowAlike() {
    Converted rows =
        Converted.of(folder, npy(1, "|u1", false, "2, 2, 3", "000102030405060708090a0b"));
    Converted columns =
        Converted.of(folder, npy(1, "|u1", true, "2, 2, 3", "000603090107040a0208050b"));

    assertThat(rows.readings().get(1).values()).containsExactly(6, 7, 8, 9, 10, 11);
    assertThat(columns.brief()).isEqualTo(rows.brief());
  }

  @Test
  void theFlagsApplyToItsColumns() {
    byte[] file = npy(1, "|u1", false, "2, 4", "0001020301090504");

    assertThat(
            Converted.of(folder, file, "--time-column", "x0", "--ignore", "x2", "--missing", "9")
                .brief())
        .containsExactly("0.0 x1=1.0 x3=3.0", "1.0 x1=NaN x3=4.0");
  }

  @Test
  void aFileCutShortSaysSo() {
    Converted result = Converted.of(folder, npy(1, "|u1", false, "3, 2", "010203"));

    assertThat(result.brief()).containsExactly("x0=1.0 x1=2.0");
    assertThat(result.remarks()).contains("1 of its 3 rows");
  }

  @Test
  void refusesWhatIsNoArrayOfNumbersOrTooWide() {
    assertThat(Converted.of(folder, npy(1, "|O", false, "1,", "00")).refusal())
        .contains("astype(float)");
    assertThat(Converted.of(folder, npy(1, "<f8", false, "1, 99999, 99999", "")).refusal())
        .contains("first axis");
  }

  @Test
  void mutatedHeadersAreReadOrRefusedButNeverCrash() {
    Random random = new Random(4);
    for (int trial = 0; trial < 90; trial++) {
      byte[] file = npy(1 + trial % 3, "<i2", trial % 2 == 0, "2, 1, 2", "0100020003000400");
      file[6 + random.nextInt(file.length - 6)] =
          (byte) (random.nextBoolean() ? '0' + random.nextInt(10) : random.nextInt());
      assertThat(Converted.of(folder, file).run().status()).isIn(0, 2);
    }
  }
}
