package dev.prone.examples;

import java.awt.Font;
import java.awt.font.FontRenderContext;

/** Slim containers and headless Java runtimes often come without fonts. */
final class Fonts {
  private Fonts() {}

  static Font sans(int style, int size) {
    return new Font(Font.SANS_SERIF, style, size);
  }

  /** Which of these a Java runtime throws depends on whether fonts or their library are missing. */
  static boolean areInstalled() {
    try {
      FontRenderContext context = new FontRenderContext(null, true, true);
      return sans(Font.PLAIN, 12).getStringBounds("x", context).getWidth() > 0;
    } catch (LinkageError | InternalError | RuntimeException e) {
      return false;
    }
  }
}
