package dev.prone.recording;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.Needs;
import dev.prone.cli.Converted;
import dev.prone.forecast.Reading;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealFilesTest {
  private static final String BUOY = "ndbc/46097h201908qc.txt";

  private static Converted convert(String name, String... flags) {
    return Converted.file(Needs.recording(name), flags);
  }

  private static long count(List<Reading> readings, String channel, double value) {
    int index = readings.get(0).channels().indexOf(channel);
    return readings.stream().filter(r -> Double.compare(r.values()[index], value) == 0).count();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ett/ETTh2.csv                              |  17420 |  7 | 2018-06-26T19:00:00Z | 38.86800003051758 | 45.98649978637695
          skab/anomaly-free.csv                      |   9405 |  8 | 2020-02-08T16:16:47Z | 0.219436    | 125.648
          skab/valve1/13.csv                         |   1140 | 10 | 2020-03-09T14:54:40Z | 0.0268643   | 0
          nab/machine_temperature_system_failure.csv |  22695 |  1 | 2014-02-19T15:25:00Z | 96.90386085 | 96.90386085
          toa5/campbell_scientific_tao5.dat          |   1272 | 21 | 2018-04-26T00:00:00Z | 13.17       | 7999
          silverbox/SNLS80mV.csv                     | 131072 |  2 | null                 | 0.0096732   | -0.0072247
          """)
  void readsToTheLastRow(String name, int rows, int width, String time, double first, double last) {
    List<Reading> readings = convert(name).readings();
    Reading end = readings.get(readings.size() - 1);

    assertThat(readings).hasSize(rows);
    assertThat(String.valueOf(end.time())).isEqualTo(time);
    assertThat(end.values()).hasSize(width).startsWith(first).endsWith(last);
  }

  @Test
  void airQualityHasDecimalCommasAndACodeForMissing() {
    String name = "airquality/AirQualityUCI.csv";
    Converted plain = convert(name);
    List<Reading> readings = convert(name, "--missing", "-200").readings();

    assertThat(plain.readings()).hasSize(9357);
    assertThat(plain.remarks()).contains("--missing -200", "114 rows with no reading");
    assertThat(readings.get(0).time()).hasToString("2004-03-10T18:00:00Z");
    assertThat(readings.get(0).values()).hasSize(13).startsWith(2.6, 1360).endsWith(0.7578);
    assertThat(count(readings, "T", -200)).isZero();
  }

  @Test
  void theHoboExportIsInItsOwnZoneAndLosesItsEvents() {
    Converted hobo = convert("hobo/little_drisko_hobo.csv", "--ignore", "Intensity");

    assertThat(hobo.brief())
        .hasSize(9165)
        .startsWith("2021-05-14T11:19:32Z Temp, °C (LGR S/N: 20889887, SEN S/N: 20889887)=20.138");
    assertThat(hobo.remarks()).contains("counter: '#'", "4 rows with no reading");
  }

  @Test
  void theBuoyKeepsItsWindFrom99DegreesWhenNinetyNinePointZeroIsMissing() {
    Converted buoy = convert(BUOY, "--missing", "99.0,999");

    assertThat(buoy.brief().get(1))
        .isEqualTo(
            "2019-08-01T00:10:00Z WDIR=222.0 WSPD=1.7 WVHT=1.07 DPD=8.3 MWD=295.0 PRES=1017.2 ATMP=15.8 WTMP=13.4");
    assertThat(count(buoy.readings(), "WDIR", 99)).isEqualTo(6);
    assertThat(count(buoy.readings(), "WVHT", Double.NaN)).isEqualTo(3720);
    assertThat(buoy.remarks()).contains("spares 'WDIR'", "'WVHT' (3720)");
  }

  @Test
  void theFlagThatIsSuggestedForTheBuoyDoesTheSame() {
    String suggested = convert(BUOY).remarks().replaceAll("(?s).*--missing (\\S+).*", "$1");

    assertThat(convert(BUOY, "--missing", suggested).brief())
        .isEqualTo(convert(BUOY, "--missing", "99.0,999").brief());
  }

  @Test
  void theCampbellLoggersOverRangeIsPointedOut() {
    assertThat(convert("toa5/campbell_scientific_tao5.dat").remarks())
        .contains("--missing -7999,7999", "counter: 'RECORD'");
  }

  @Test
  void theLaserIsOneChannel() {
    assertThat(convert("laser/santafe_laser.npy").brief())
        .hasSize(10_093)
        .startsWith("x0=86.0", "x0=141.0");
  }
}
