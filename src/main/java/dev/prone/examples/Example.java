package dev.prone.examples;

import dev.prone.format.Configuration;
import dev.prone.support.BadInputException;
import dev.prone.support.Resources;
import dev.prone.support.Spelling;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The systems of the paper. Each makes its own data, and gives the same figures on every run. */
public enum Example {
  CUBIC_MAP,
  CAT_MAP,
  DOUBLE_GYRE,
  LORENZ,
  WAKE;

  public static Example named(String name) {
    List<String> labels = Arrays.stream(values()).map(Example::label).toList();
    int index = labels.indexOf(name.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (index < 0) {
      throw new BadInputException(
          String.format(
              "There is no example '%s'%s (Known: %s.)",
              name,
              Spelling.meant(name, labels).map("; did you mean '%s'?"::formatted).orElse("."),
              String.join(", ", labels)));
    }
    return values()[index];
  }

  /** As the command line names it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The YAML that it learns under. A replay gets the same text, and so the same models. */
  String configuration() {
    return Resources.text(Example.class, label() + ".yaml");
  }

  /** The wake goes on to study the simulated cylinder wake, if it is given a folder with that. */
  public Report run(@Nullable Path cylinder) {
    if (cylinder != null && this != WAKE) {
      throw new BadInputException(
          "The example " + label() + " makes its own data. Leave out --data, which is for wake.");
    }
    CylinderWake simulated = cylinder == null ? null : new CylinderWake(cylinder);
    Laboratory laboratory = new Laboratory(Configuration.parse(configuration()));
    switch (this) {
      case CUBIC_MAP -> CubicMap.study(laboratory);
      case CAT_MAP -> CatMap.study(laboratory);
      case DOUBLE_GYRE -> DoubleGyre.study(laboratory);
      case LORENZ -> Lorenz.study(laboratory);
      case WAKE -> Wake.study(laboratory);
    }
    if (simulated != null) {
      simulated.study(laboratory);
    }
    return new Report(this, laboratory);
  }
}
