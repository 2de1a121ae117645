package dev.prone.forecast.explicit;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.regression.Regularisation;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a stream's settings call for principal components.
 *
 * @param rank the most components
 * @param chosen whether the data decide how many of those are used
 * @param centred whether the trial dictionary has the constant too
 * @param regularisation what is left to do once the components are taken, which is no truncation
 */
record PodPlan(int rank, boolean chosen, boolean centred, Regularisation regularisation) {
  static final Part CONSTANT = new Part.Polynomial(0, false);

  /** The most components where the data choose. */
  static final int USUAL_RANK = 24;

  /** DMD of a given rank takes components of a state with more variables than this. */
  private static final int WIDE = 1000;

  private static final List<Part> IDENTITY = List.of(new Part.Identity());

  /** Whether a stream that begins under these settings is learned through components. */
  static boolean applies(Layout layout, Settings settings) {
    int rank = settings.regularisation().rank();
    return Stream.concat(settings.trial().stream(), settings.test().stream())
            .anyMatch(Part.Pod.class::isInstance)
        || (isDmd(settings)
            && layout.width() > WIDE
            && rank != Regularisation.NUMERICAL_RANK
            && rank <= Part.Pod.MAX_RANK);
  }

  static boolean isDmd(Settings settings) {
    return settings.trial().equals(IDENTITY) && settings.test().equals(IDENTITY);
  }

  /**
   * The plan of a stream to which components apply.
   *
   * @param before the rank so far, for DMD whose rank has since been taken away
   */
  static PodPlan of(Settings settings, int before) {
    if (settings.debias() || settings.derivative()) {
      throw new RejectedException(
          Reason.SETTINGS,
          "This stream is learned through principal components, which take neither 'debias' nor"
              + " 'derivative'. Remove it: a component already averages the noise of its values.");
    }
    Regularisation asked = settings.regularisation();
    boolean chosen = asked.rank() == Regularisation.AUTO_RANK;
    Regularisation untruncated =
        new Regularisation(Regularisation.NUMERICAL_RANK, asked.ridge(), asked.sparse());
    if (isDmd(settings)) {
      int rank = asked.rank() > 0 ? Math.min(asked.rank(), Part.Pod.MAX_RANK) : before;
      return new PodPlan(rank, chosen, false, untruncated);
    }
    int rank = pod(settings).rank();
    return new PodPlan(
        asked.rank() > 0 ? Math.min(asked.rank(), rank) : rank,
        chosen,
        settings.trial().contains(CONSTANT),
        untruncated);
  }

  private static Part.Pod pod(Settings settings) {
    List<Part> others = settings.trial().stream().filter(part -> !part.equals(CONSTANT)).toList();
    List<Part> test = settings.test();
    if (!(test.isEmpty() || test.equals(IDENTITY) || test.equals(settings.trial()))) {
      throw new RejectedException(
          Reason.SETTINGS,
          "Principal components forecast the whole state. Put 'pod' in 'trial', and leave out"
              + " 'test'.");
    }
    if (others.size() == 1 && others.get(0) instanceof Part.Pod pod) {
      return pod;
    }
    throw new RejectedException(
        Reason.SETTINGS,
        "Principal components change as the stream goes on, so only the constant can stand beside"
            + " them. Keep one 'pod' in 'trial', and at most {type: polynomial, degree: 0}.");
  }
}
