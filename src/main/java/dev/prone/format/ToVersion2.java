package dev.prone.format;

import dev.prone.support.State;

/** The migration from format version 1. */
final class ToVersion2 {
  private ToVersion2() {}

  static void apply(StoredState kind, State state) {
    if (kind == StoredState.ACTIVITY && !state.has("split")) {
      state.put("split", false);
    }
  }
}
