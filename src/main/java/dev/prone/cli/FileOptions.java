package dev.prone.cli;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Numbers;
import dev.prone.format.SnapshotFormat;
import dev.prone.format.Times;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads recordings. */
final class FileOptions {
  @Option(
      names = "--ignore",
      paramLabel = "COLUMNS",
      split = ",",
      description = "Columns to leave out.")
  private List<String> ignore = new ArrayList<>();

  @Option(names = "--stream", paramLabel = "ID", description = "The stream's id.")
  private @Nullable String stream;

  /**
   * Hands each snapshot of a file to {@code sink} with its stream's id, in order, under a progress
   * bar. Remarks on how the file was read go to {@code err}.
   *
   * @param file a path, or - for standard input
   */
  void read(String file, PrintWriter err, BiConsumer<String, Snapshot> sink) {
    String id = stream != null ? stream : file.replaceAll(".*/|\\.[^./]*$", "");
    byte[] bytes;
    try {
      bytes = file.equals("-") ? System.in.readAllBytes() : Files.readAllBytes(Path.of(file));
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file + ". Check its path.", e);
    }
    if (file.endsWith(".npy")) {
      npy(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), s -> sink.accept(id, s));
      return;
    }
    List<String> lines =
        new String(bytes, StandardCharsets.UTF_8).lines().filter(l -> !l.isBlank()).toList();
    if (lines.get(0).startsWith("{")) {
      SnapshotFormat format = new SnapshotFormat();
      for (String line : lines) {
        format
            .read(line.getBytes(StandardCharsets.UTF_8))
            .forEach(input -> sink.accept(Objects.toString(input.stream(), id), input.snapshot()));
      }
      return;
    }
    List<String> names = List.of(lines.get(0).replace("\"", "").split("[,;]", 0));
    boolean timed = names.get(0).matches("(?i)t|.*(time|date).*");
    List<String> channels =
        names.stream().skip(timed ? 1 : 0).filter(n -> !ignore.contains(n)).toList();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split("[,;]", -1);
      double[] values =
          channels.stream().mapToDouble(c -> Numbers.parse(cells[names.indexOf(c)])).toArray();
      sink.accept(id, new Reading(timed ? Times.parse(cells[0]) : null, channels, values));
    }
    err.flush();
  }

  private static void npy(ByteBuffer bytes, java.util.function.Consumer<Snapshot> sink) {
    String header = StandardCharsets.UTF_8.decode(bytes.slice(10, bytes.getShort(8))).toString();
    String columns = header.replaceAll("(?s).*\\(\\d+, ?(\\d*).*", "$1");
    List<String> channels = Snapshot.numbered(columns.isEmpty() ? 1 : Integer.parseInt(columns));
    bytes.position(10 + header.length());
    while (bytes.hasRemaining()) {
      double[] values = new double[channels.size()];
      Arrays.setAll(
          values,
          i ->
              header.contains("<i8")
                  ? (double) bytes.getLong()
                  : header.contains("<f4") ? bytes.getFloat() : bytes.getDouble());
      sink.accept(new Reading(null, channels, values));
    }
  }
}
