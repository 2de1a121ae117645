package dev.prone.backtest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Sampling;
import dev.prone.format.config.Geometry;
import dev.prone.format.output.FieldPictures;
import dev.prone.format.output.FieldPictures.Picture;
import dev.prone.format.output.FieldPictures.Scale;
import dev.prone.support.Digits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a field's last forecast whose targets are all in the recording, to draw in the report. */
public final class FieldTrace {
  private final Geometry geometry;
  private final long rows;
  private @Nullable Forecast origin;
  private long originRow;

  /** The steps since the origin; -1 once readings no longer follow it step by step. */
  private int passed;

  private int ahead = 1;
  private double @Nullable [] truth;

  public FieldTrace(Geometry geometry, long rows) {
    this.geometry = geometry;
    this.rows = rows;
  }

  void add(long row, Outcome outcome, Forecast forecast) {
    int horizon = forecast.values()[0].length;
    // One that is not published may end after a step.
    if (origin == null
        || (row + horizon < rows && (horizon > 1 || origin.values()[0].length == 1))) {
      origin = forecast;
      originRow = row;
      passed = 0;
      return;
    }
    boolean follows = passed >= 0 && outcome.steps() > 0 && outcome.sampling() == Sampling.EVEN;
    passed = follows ? passed + outcome.steps() : -1;
    if (follows
        && passed <= origin.values()[0].length
        && forecast.observed().length == origin.observed().length) {
      ahead = passed;
      truth = forecast.observed();
    }
  }

  /** The pictures as one JSON object, with the modes of the model at the recording's end. */
  @Nullable JsonNode finish(Learner learner) {
    if (origin == null) {
      return null;
    }
    List<String> channels = origin.channels();
    double[] expected = Arrays.stream(origin.values()).mapToDouble(p -> p[ahead - 1]).toArray();
    List<Picture> pictures = new ArrayList<>();
    pictures.add(new Picture("Row " + originRow, Scale.READING, origin.observed()));
    pictures.add(
        new Picture(
            "Its forecast, " + Digits.counted(ahead, "step") + " ahead", Scale.READING, expected));
    if (truth != null) {
      pictures.add(new Picture("What happened", Scale.READING, truth));
      pictures.add(FieldPictures.difference("What happened, less the forecast", truth, expected));
    }
    learner
        .model()
        .filter(model -> model.testNames().equals(channels))
        .ifPresent(model -> pictures.addAll(FieldPictures.modes(model)));
    return FieldPictures.drawn(geometry, channels, pictures);
  }
}
