package dev.prone.examples;

import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Configuration;
import java.util.ArrayList;
import java.util.List;

/** Learns an example's streams as the service would, and notes each for a replay. */
final class Laboratory {
  /** Snapshots, and the file that they are written to: JSON Lines, or .npy for fields. */
  record Data(String file, List<? extends Snapshot> snapshots) {}

  /** One stream that was learned. */
  record Lesson(String stream, Data data, Model model) {}

  private final Configuration configuration;
  private final List<Lesson> lessons = new ArrayList<>();

  Laboratory(Configuration configuration) {
    this.configuration = configuration;
  }

  Model learn(String stream, Data data) {
    return learn(stream, data, learner(stream));
  }

  /** As {@link #learn(String, Data)}, with a new {@link #learner} that the caller goes on using. */
  Model learn(String stream, Data data, Learner learner) {
    data.snapshots().forEach(learner::accept);
    Model model = learner.model().orElseThrow();
    lessons.add(new Lesson(stream, data, model));
    return model;
  }

  /** It looks one step ahead: its forecasts are not used, and the horizon changes no model. */
  Learner learner(String stream) {
    return new Learner(configuration.settingsFor(stream).withHorizon(1));
  }

  List<Lesson> lessons() {
    return List.copyOf(lessons);
  }
}
