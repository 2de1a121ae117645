package dev.prone.examples;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.examples.Laboratory.Figure;
import dev.prone.examples.Laboratory.Lesson;
import dev.prone.format.output.Json;
import dev.prone.support.Digits;
import dev.prone.support.TextTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The outcome of one example: as a table, as JSON, and as files. */
public final class Report {
  private final Example example;
  private final Laboratory found;

  Report(Example example, Laboratory found) {
    this.example = example;
    this.found = found;
  }

  List<Lesson> lessons() {
    return found.lessons;
  }

  /** The description, then each figure beside the paper's. */
  public void print(PrintWriter out) {
    found.descriptions.forEach(out::println);
    TextTable table = new TextTable("", "Here", "Paper");
    for (Figure figure : found.figures) {
      Stream<String> values =
          Arrays.stream(figure.values()).mapToObj(value -> Digits.text(value, figure.digits()));
      table.add(figure.label(), values.collect(Collectors.joining(", ")), figure.paper());
    }
    table.print(out);
  }

  /** One object, whose {@code figures} and {@code paper} share their keys. */
  public byte[] json() {
    ObjectNode report = Json.object().put("example", example.label());
    report.put("description", String.join("", found.descriptions).strip().replace('\n', ' '));
    ObjectNode figures = report.putObject("figures");
    ObjectNode paper = report.putObject("paper");
    for (Figure figure : found.figures) {
      double[] values = figure.values();
      figures.putPOJO(figure.key(), values.length == 1 ? (Object) values[0] : values);
      paper.put(figure.key(), figure.paper().isEmpty() ? null : figure.paper());
    }
    return Json.write(report);
  }

  /** Writes the configuration and the data, and returns their paths. */
  public List<Path> writeData(Path folder) throws IOException {
    Path configuration = folder.resolve(example.label() + ".yaml");
    Set<Path> written = new LinkedHashSet<>(List.of(configuration));
    StringBuilder yaml = new StringBuilder(example.configuration());
    yaml.append("\n# To learn the same models through Kafka, in this folder:\n");
    yaml.append("#   prone serve --config %s\n".formatted(configuration.getFileName()));
    for (Lesson lesson : found.lessons) {
      String file = lesson.data().file();
      yaml.append("#   prone replay %s --stream %s\n".formatted(file, lesson.stream()));
      if (written.add(folder.resolve(file))) {
        DataFiles.write(lesson.data().snapshots(), folder.resolve(file));
      }
    }
    Files.writeString(configuration, yaml);
    return List.copyOf(written);
  }

  /** Writes the plots as PNG, and returns their paths. */
  public List<Path> writePlots(Path folder) throws IOException {
    List<Path> written = new ArrayList<>();
    for (Map.Entry<String, Supplier<Plot>> plot : found.plots.entrySet()) {
      Path file = folder.resolve(example.label() + "-" + plot.getKey() + ".png");
      plot.getValue().get().write(file);
      written.add(file);
    }
    return written;
  }
}
