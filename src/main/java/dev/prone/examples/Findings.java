package dev.prone.examples;

import java.util.List;
import java.util.stream.Stream;

/** What one example found. */
interface Findings {
  /** A few lines on what was done, and on how to read the figures. */
  String description();

  List<Figure> figures();

  /** Needs fonts, which a machine may lack. */
  List<Plot> plots();

  default Findings followedBy(Findings more) {
    Findings first = this;
    return new Findings() {
      @Override
      public String description() {
        return first.description() + "\n" + more.description();
      }

      @Override
      public List<Figure> figures() {
        return Stream.concat(first.figures().stream(), more.figures().stream()).toList();
      }

      @Override
      public List<Plot> plots() {
        return Stream.concat(first.plots().stream(), more.plots().stream()).toList();
      }
    };
  }
}
