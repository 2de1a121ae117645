package dev.prone.dictionary;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Makes dictionaries from their parts. */
public final class Dictionaries {
  private Dictionaries() {}

  /**
   * Joins the parts over the variables. An observable that two parts share appears once.
   *
   * @param variables not copied, so leave them unchanged
   * @throws BadInputException if a part does not fit the variables, or the whole is too large
   */
  public static Dictionary of(List<Part> parts, List<String> variables) {
    if (parts.isEmpty()) {
      throw new BadInputException("The dictionary has no parts; give one, such as the identity");
    }
    checkSize(parts, variables.size());
    List<Dictionary> made = new ArrayList<>();
    int gaussians = 0;
    for (Part part : parts.stream().distinct().toList()) {
      made.add(make(part, variables, gaussians));
      gaussians += part instanceof Part.Rbf rbf ? rbf.centres().length : 0;
    }
    return made.size() == 1 ? made.get(0) : new Joined(made);
  }

  /**
   * An upper bound on the size that {@link #of} would give, found without allocating it. A user's
   * class counts as one observable, since only an instance knows better.
   */
  @Internal
  public static double size(List<Part> parts, int variables) {
    return parts.stream().distinct().mapToDouble(part -> sizeOf(part, variables)).sum();
  }

  /** Refuses a user's class that is missing or unfit, without running any of its code. */
  @Internal
  public static void check(Part.Custom part) {
    UserDictionary.constructorOf(part.className());
  }

  private static double sizeOf(Part part, int variables) {
    if (part instanceof Part.Identity) {
      return variables;
    } else if (part instanceof Part.Polynomial polynomial) {
      return Exponents.count(variables, polynomial.degree(), polynomial.tensor());
    } else if (part instanceof Part.Legendre legendre) {
      return Exponents.count(variables, legendre.degree(), legendre.tensor());
    } else if (part instanceof Part.Fourier fourier) {
      return StrictMath.pow(2.0 * fourier.order() + 1, variables);
    } else if (part instanceof Part.Rbf rbf) {
      return rbf.centres().length;
    } else if (part instanceof Part.SampledRbf sampled) {
      return sampled.centres();
    } else if (part instanceof Part.Pod pod) {
      return pod.rank();
    } else if (part instanceof Part.Components components) {
      return components.vectors().length + components.inputs().size();
    }
    return part instanceof Part.Terms terms ? terms.terms().size() : 1;
  }

  /** The identity is left out: it takes no memory at any width. */
  private static void checkSize(List<Part> parts, int variables) {
    double size =
        size(parts.stream().filter(p -> !(p instanceof Part.Identity)).toList(), variables);
    if (size > Limits.TRIAL_OBSERVABLES) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "The dictionary would have %s observables over %,d variables, and the most is %,d."
                  + " Lower its degree, order or centres, leave out 'tensor', or give it fewer"
                  + " variables with 'channels' or 'delays'.",
              size < 1e15 ? String.format(Locale.ROOT, "%,.0f", size) : "more than 10^15",
              variables,
              Limits.TRIAL_OBSERVABLES));
    }
  }

  private static Dictionary make(Part part, List<String> variables, int gaussiansBefore) {
    if (part instanceof Part.Identity) {
      return new Coordinates(variables);
    } else if (part instanceof Part.Polynomial polynomial) {
      return new Monomials(polynomial, variables);
    } else if (part instanceof Part.Legendre legendre) {
      return new LegendreProducts(legendre, variables, forEach(legendre.domain(), variables));
    } else if (part instanceof Part.Fourier fourier) {
      return new Waves(fourier.order(), variables, forEach(fourier.domain(), variables));
    } else if (part instanceof Part.Rbf rbf) {
      return new Gaussians(rbf, variables.size(), gaussiansBefore);
    } else if (part instanceof Part.Terms terms) {
      return new Expressions(terms.terms(), variables);
    } else if (part instanceof Part.Custom custom) {
      return new UserDictionary(custom.className(), variables);
    } else if (part instanceof Part.Components components) {
      return new ComponentScores(components, variables);
    } else if (part instanceof Part.Pod) {
      throw new BadInputException(part + " has no components yet; give it to a Learner");
    }
    throw new BadInputException(
        part + " has no centres yet; give it to a Learner, or call its from(states) first");
  }

  private static List<Part.Interval> forEach(List<Part.Interval> domain, List<String> variables) {
    if (domain.size() == 1) {
      return Collections.nCopies(variables.size(), domain.get(0));
    }
    if (domain.size() != variables.size()) {
      throw new BadInputException(
          "domain has "
              + domain.size()
              + " intervals for the variables "
              + Names.some(variables)
              + "; give one interval for all, or one for each");
    }
    return domain;
  }
}
