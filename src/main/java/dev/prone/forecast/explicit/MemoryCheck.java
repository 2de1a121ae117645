package dev.prone.forecast.explicit;

import dev.prone.dictionary.Dictionaries;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.regression.Memory;
import dev.prone.regression.Moments;
import dev.prone.regression.PodMoments;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import java.util.List;
import java.util.Locale;

/** Refuses what cannot fit in memory, before any of it is allocated. */
public final class MemoryCheck {
  /** R, its copies for a solve, and the SVD's workspace. */
  private static final int SQUARE_MATRICES = 6;

  private MemoryCheck() {}

  static void requireRoomForComponents(Layout layout, int rank, Memory memory) {
    requireWidth(layout);
    long inputs = layout.controls().size() * (layout.delays() + 2L);
    if (inputs > Limits.TRIAL_OBSERVABLES) {
      throw tooLarge(
          "The controls would give %,d observables, and the most is %,d. Lower 'delays'.",
          inputs, Limits.TRIAL_OBSERVABLES);
    }
    // Beside the moments: the components of two models, K, and the right modes.
    double bytes =
        PodMoments.bytes(layout.width(), (int) inputs, rank, memory)
            + 4.0 * Double.BYTES * rank * layout.width();
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw tooLarge(
          "Learning %,d components of %,d variables needs about %s of memory, and the heap has %s."
              + " Give 'pod' a lower rank, or raise the heap with -Xmx.",
          rank, layout.width(), size(bytes), size((double) Runtime.getRuntime().maxMemory()));
    }
  }

  private static void requireWidth(Layout layout) {
    if (layout.width() > Limits.CHANNELS) {
      throw tooLarge(
          "With %,d delays the state would have %,d variables, and the most is %,d."
              + " Lower 'delays', or choose fewer 'channels'.",
          layout.delays(), layout.width(), Limits.CHANNELS);
    }
  }

  static void requireRoom(Layout layout, Settings settings) {
    requireWidth(layout);
    int variables = (int) layout.width();
    int outputs = layout.channels().size() - layout.controls().size();
    double trial = Dictionaries.size(settings.trial(), variables);
    boolean shared = Observables.areShared(layout, settings.trial(), settings.test());
    double test = settings.test().isEmpty() ? outputs : Dictionaries.size(settings.test(), outputs);
    if (trial > Limits.TRIAL_OBSERVABLES && PodPlan.isDmd(settings)) {
      throw tooLarge(
          "DMD of full rank would have %,d observables, and the most is %,d. Give it a 'rank' of"
              + " up to %d, or 'rank: auto', and it learns that many principal components.",
          variables, Limits.TRIAL_OBSERVABLES, Part.Pod.MAX_RANK);
    }
    if (trial > Limits.TRIAL_OBSERVABLES) {
      throw tooLarge(
          "The trial dictionary would have %s observables over %,d variables, and the most is %,d."
              + " Lower its degree, order or 'delays', choose fewer 'channels', or use radial"
              + " basis functions.",
          count(trial), variables, Limits.TRIAL_OBSERVABLES);
    }
    if (!shared && test > Limits.TRIAL_OBSERVABLES && settings.whiten()) {
      throw tooLarge(
          "Whitening needs the Gram matrix of %s test observables, and the most is %,d."
              + " Leave out 'whiten', or give a smaller 'test'.",
          count(test), Limits.TRIAL_OBSERVABLES);
    }
    requireHeap(settings, variables, (int) trial, shared ? trial : test);
  }

  private static void requireHeap(Settings settings, int variables, int trial, double test) {
    int columns = (int) Math.min(test, Integer.MAX_VALUE);
    double moments = (double) Moments.bytes(trial, columns, Regression.memory(settings), false);
    double warmUp = (double) Double.BYTES * WarmUp.length(settings) * variables;
    double solving =
        Double.BYTES
            * (centres(settings.trial()) * variables
                + (trial + Math.min(trial, test)) * test
                + SQUARE_MATRICES * (double) trial * trial
                + (settings.whiten() ? SQUARE_MATRICES * test * test : 0));
    double bytes = moments + Math.max(warmUp, solving);
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw tooLarge(
          "Learning %,d trial by %s test observables%s needs about %s of memory, and the heap has"
              + " %s. Use a smaller dictionary%s, or raise the heap with -Xmx.",
          trial,
          count(test),
          warmUp > solving ? " after a warm-up of " + WarmUp.length(settings) : "",
          size(bytes),
          size((double) Runtime.getRuntime().maxMemory()),
          warmUp > solving ? " or a shorter 'warm-up'" : "");
    }
  }

  public static void requireRoomForPath(Layout layout, int steps) {
    double bytes = (double) Double.BYTES * layout.channels().size() * steps;
    if (bytes > Runtime.getRuntime().maxMemory() / 2.0) {
      throw new BadInputException(
          "A forecast of " + steps + " steps would take " + size(bytes) + ". Lower the horizon.");
    }
  }

  /** How many centres the parts hold, or will. */
  static double centres(List<Part> parts) {
    return Dictionaries.size(
        parts.stream().filter(p -> p instanceof Part.Rbf || p instanceof Part.SampledRbf).toList(),
        1);
  }

  private static String count(double count) {
    return count < 1e15 ? String.format(Locale.ROOT, "%,.0f", count) : "more than 10^15";
  }

  private static String size(double bytes) {
    return String.format(Locale.ROOT, "%,.0f MB", bytes / (1 << 20));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static RejectedException tooLarge(String message, Object... values) {
    return new RejectedException(Reason.SETTINGS, String.format(Locale.ROOT, message, values));
  }
}
