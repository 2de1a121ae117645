package dev.prone.examples;

import java.util.List;

/** What one example found. */
interface Findings {
  /** A few lines on what was done, and on how to read the figures. */
  String description();

  List<Figure> figures();

  /** Needs fonts, which a machine may lack. */
  List<Plot> plots();
}
