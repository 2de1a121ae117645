package dev.prone.forecast.explicit;

import dev.prone.dictionary.Dictionaries;
import dev.prone.dictionary.Dictionary;
import dev.prone.dictionary.Dictionary.Readout;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Ψ and Φ over a layout. Immutable. */
public final class Observables {
  private final Layout layout;
  private final StateIndex slots;
  private final List<Part> trialParts;
  private final List<Part> testParts;
  private final Dictionary trial;

  /** Null for the identity, which then costs nothing at any width. */
  private final @Nullable Dictionary test;

  private final boolean shared;
  private final boolean same;
  private final List<String> outputs;
  private final List<String> testNames;
  private final List<Readout> readouts;

  /** From parts with nothing left to sample; an empty {@code testParts} is the identity. */
  public Observables(Layout layout, List<Part> trialParts, List<Part> testParts) {
    this.layout = layout;
    this.slots = new StateIndex(layout);
    this.trialParts = trialParts;
    this.testParts = testParts;
    this.outputs = layout.outputs();
    this.trial = Dictionaries.of(trialParts, layout.variables());
    this.shared = areShared(layout, trialParts, testParts);
    if (shared) {
      this.test = trial;
    } else {
      boolean identity = testParts.stream().allMatch(Part.Identity.class::isInstance);
      this.test = identity ? null : Dictionaries.of(testParts, outputs);
    }
    this.testNames = test == null ? outputs : test.names();
    this.readouts = test == null ? List.of() : readouts(test, outputs.size());
    this.same = shared || (test == null && layout.stateIsReading() && isIdentity(trial, outputs));
  }

  private static boolean isIdentity(Dictionary dictionary, List<String> variables) {
    return dictionary.size() == variables.size()
        && IntStream.range(0, variables.size())
            .allMatch(i -> dictionary.readout(i).equals(Optional.of(new Readout(i, 1, 0))));
  }

  /** Whether Φ is Ψ itself, over the whole next state instead of the next outputs. */
  static boolean areShared(Layout layout, List<Part> trialParts, List<Part> testParts) {
    return layout.controls().isEmpty() && testParts.equals(trialParts);
  }

  /** One for each of the first variables, or none at all if any is lacking. */
  private static List<Readout> readouts(Dictionary dictionary, int variables) {
    List<Readout> found = new ArrayList<>();
    for (int variable = 0; variable < variables; variable++) {
      Optional<Readout> readout = dictionary.readout(variable);
      if (readout.isEmpty()) {
        return List.of();
      }
      found.add(readout.get());
    }
    return found;
  }

  public Layout layout() {
    return layout;
  }

  StateIndex slots() {
    return slots;
  }

  public List<Part> trialParts() {
    return trialParts;
  }

  public List<Part> testParts() {
    return testParts;
  }

  public List<String> trialNames() {
    return trial.names();
  }

  public List<String> testNames() {
    return testNames;
  }

  List<String> outputs() {
    return outputs;
  }

  boolean areShared() {
    return shared;
  }

  /** Whether Ψ and Φ are the same observables, so that K has eigenvalues. */
  boolean areSame() {
    return same;
  }

  /** Whether the outputs can be read back from Φ, so that a forecast can go on. */
  public boolean holdState() {
    return test == null || !readouts.isEmpty();
  }

  /** How to read each output from Φ; empty if Φ is the outputs themselves, or lacks one. */
  List<Readout> readouts() {
    return readouts;
  }

  public double[] psi(double[] state) {
    return trial.lift(state);
  }

  /** Φ at the newest row of some lags or of a state. */
  public double[] phi(double[] lags) {
    if (test == null) {
      return slots.outputs(lags);
    }
    return test.lift(shared ? lags : slots.outputs(lags));
  }
}
