package dev.prone.format;

import dev.prone.forecast.Model;

/** The model record: what {@code prone.models} carries and a model file holds. */
public final class ModelFormat {
  private ModelFormat() {}

  public static byte[] write(String stream, Model model) {
    throw new UnsupportedOperationException();
  }

  public static Model read(byte[] json) {
    throw new UnsupportedOperationException();
  }
}
