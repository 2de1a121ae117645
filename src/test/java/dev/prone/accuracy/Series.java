package dev.prone.accuracy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * A plain table of numbers, read without the product's help.
 *
 * @param times empty if the rows have no dates
 * @param rows NaN where a value is missing
 */
public record Series(List<String> channels, List<Instant> times, double[][] rows) {
  /** From a file whose first column holds dates in UTC, or else numbers the rows. */
  public static Series dated(Path file) {
    List<String[]> cells = cells(file);
    List<Instant> times =
        cells.get(0)[0].equals("row")
            ? List.of()
            : cells.stream().skip(1).map(row -> instant(row[0])).toList();
    return of(cells, 1, times);
  }

  public static Series undated(Path file) {
    return of(cells(file), 0, List.of());
  }

  private static Series of(List<String[]> cells, int firstColumn, List<Instant> times) {
    double[][] rows =
        cells.stream()
            .skip(1)
            .map(row -> Arrays.stream(row).skip(firstColumn).mapToDouble(Series::number).toArray())
            .toArray(double[][]::new);
    return new Series(Arrays.stream(cells.get(0)).skip(firstColumn).toList(), times, rows);
  }

  static List<String[]> cells(Path path) {
    try (InputStream file = Files.newInputStream(path);
        InputStream in = path.toString().endsWith(".gz") ? new GZIPInputStream(file) : file;
        BufferedReader text = new BufferedReader(new InputStreamReader(in, ISO_8859_1))) {
      return text.lines().map(line -> line.split(",", -1)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Instant instant(String cell) {
    String time = cell.length() == 10 ? cell + "T00:00:00" : cell.replace(' ', 'T');
    return Instant.parse(time.endsWith("Z") ? time : time + "Z");
  }

  private static double number(String cell) {
    return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
  }

  /** The first rows, dated as if they were evenly spaced. */
  public Series evenlySpaced(int count, Duration step) {
    List<Instant> even =
        IntStream.range(0, count).mapToObj(k -> times.get(0).plus(step.multipliedBy(k))).toList();
    return new Series(channels, even, Arrays.copyOf(rows, count));
  }

  public Series only(int channel) {
    double[][] column =
        Arrays.stream(rows).map(row -> new double[] {row[channel]}).toArray(double[][]::new);
    return new Series(List.of(channels.get(channel)), times, column);
  }

  /** Every nth channel. */
  public Series thinned(int every) {
    int[] kept = IntStream.range(0, channels.size()).filter(c -> c % every == 0).toArray();
    return new Series(
        IntStream.of(kept).mapToObj(channels::get).toList(),
        times,
        Arrays.stream(rows)
            .map(row -> IntStream.of(kept).mapToDouble(c -> row[c]).toArray())
            .toArray(double[][]::new));
  }

  public Series slice(int from, int to) {
    return new Series(
        channels,
        times.isEmpty() ? times : times.subList(from, to),
        Arrays.copyOfRange(rows, from, to));
  }

  public Reading reading(int row) {
    return new Reading(
        times.isEmpty() ? null : new Time.Dated(times.get(row)), channels, rows[row]);
  }
}
