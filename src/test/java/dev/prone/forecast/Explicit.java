package dev.prone.forecast;

import dev.prone.dictionary.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** Settings and inputs that the tests of explicit dictionaries share. */
public final class Explicit {
  public static final List<String> X = List.of("x");
  public static final List<Part> IDENTITY = List.of(new Part.Identity());
  public static final Settings LINEAR = Settings.DEFAULTS.withTrial(IDENTITY).withHorizon(3);

  private Explicit() {}

  public static Settings polynomial(int degree) {
    return LINEAR.withTrial(List.of(new Part.Polynomial(degree, false)));
  }

  public static Settings terms(String... terms) {
    return LINEAR.withTrial(List.of(new Part.Terms(List.of(terms))));
  }

  public static Reading x(double value) {
    return new Reading(null, X, value);
  }

  public static Reading at(double time, double value) {
    return new Reading(new Time.Plain(time), X, value);
  }

  public static List<Reading> series(int rows, IntToDoubleFunction value) {
    List<Reading> readings = new ArrayList<>();
    for (int k = 0; k < rows; k++) {
      readings.add(x(value.applyAsDouble(k)));
    }
    return readings;
  }

  public static List<Reading> orbit(int rows, double start, DoubleUnaryOperator map) {
    List<Reading> readings = new ArrayList<>();
    for (double value = start; readings.size() < rows; value = map.applyAsDouble(value)) {
      readings.add(x(value));
    }
    return readings;
  }

  public static double logistic(double x) {
    return 3.9 * x * (1 - x);
  }

  /** A point that turns by {@code angle} and shrinks by {@code factor} at every step. */
  public static List<Reading> spiral(int rows, double step, double angle, double factor) {
    List<Reading> readings = new ArrayList<>();
    for (int k = 0; k < rows; k++) {
      double radius = StrictMath.pow(factor, k);
      readings.add(
          new Reading(
              new Time.Plain(k * step),
              List.of("x", "y"),
              radius * StrictMath.cos(angle * k),
              radius * StrictMath.sin(angle * k)));
    }
    return readings;
  }

  /** Returns the last forecast. */
  public static Forecast feed(Learner learner, List<? extends Snapshot> snapshots) {
    Forecast last = null;
    for (Snapshot snapshot : snapshots) {
      last = learner.accept(snapshot).forecast();
    }
    return last;
  }

  public static Model fit(Settings settings, List<? extends Snapshot> snapshots) {
    Learner learner = new Learner(settings);
    feed(learner, snapshots);
    return learner.model().orElseThrow();
  }

  /** The coefficient of a trial observable in the first equation. */
  public static double coefficient(Model model, String observable) {
    return model.k()[model.trialNames().indexOf(observable)][0];
  }
}
