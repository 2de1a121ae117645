package dev.prone.streams;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a rig of its own. */
abstract class WithRig {
  static final String LINEAR =
      "defaults: {horizon: 2, delays: 2, trial: [{type: polynomial, degree: 1}]}";

  Rig rig;

  @BeforeEach
  void startRig(@TempDir Path folder) {
    rig = new Rig(folder);
  }

  @AfterEach
  void closeRig() {
    rig.close();
  }
}
