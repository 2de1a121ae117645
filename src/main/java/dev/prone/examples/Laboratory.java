package dev.prone.examples;

import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Configuration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Learns an example's streams as the service would, and gathers what the example finds. */
final class Laboratory {
  /** Snapshots, and the file that they are written to: JSON Lines, or .npy for fields. */
  record Data(String file, List<? extends Snapshot> snapshots) {}

  /** One stream that was learned. */
  record Lesson(String stream, Data data, Model model) {}

  /**
   * One measured number, or a few.
   *
   * @param key its name in JSON
   * @param paper what the paper says of it, if anything
   * @param digits how many are worth printing
   */
  record Figure(String key, String label, String paper, int digits, double[] values) {}

  final List<String> descriptions = new ArrayList<>();
  final List<Lesson> lessons = new ArrayList<>();
  final List<Figure> figures = new ArrayList<>();

  /** By name. They are drawn only on demand, since that needs fonts, which a machine may lack. */
  final Map<String, Supplier<Plot>> plots = new LinkedHashMap<>();

  private final Configuration configuration;

  Laboratory(Configuration configuration) {
    this.configuration = configuration;
  }

  Model learn(String stream, Data data) {
    teach(stream, data);
    return lessons.get(lessons.size() - 1).model();
  }

  /** Its learner looks one step ahead: no forecast is used, and the horizon changes no model. */
  Learner teach(String stream, Data data) {
    Learner learner = new Learner(configuration.settingsFor(stream).withHorizon(1));
    data.snapshots().forEach(learner::accept);
    lessons.add(new Lesson(stream, data, learner.model().orElseThrow()));
    return learner;
  }

  void figure(String key, String label, String paper, double... values) {
    figures.add(new Figure(key, label, paper, 3, values));
  }

  void preciseFigure(String key, String label, String paper, double... values) {
    figures.add(new Figure(key, label, paper, 8, values));
  }
}
