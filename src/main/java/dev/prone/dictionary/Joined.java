package dev.prone.dictionary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Several dictionaries, one after another, without the observables that came before by name. */
final class Joined implements Dictionary {
  /** One for each thread rather than each dictionary, since there may be a great many streams. */
  private static final ThreadLocal<double[]> SPARE = ThreadLocal.withInitial(() -> new double[0]);

  private static final double[] LENT = {};

  /** A dictionary whose kept observables stand from {@code start} on. */
  private record Section(Dictionary dictionary, int start, int[] kept) {}

  private final List<String> names;
  private final Section[] sections;

  Joined(List<Dictionary> dictionaries) {
    Set<String> seen = new LinkedHashSet<>();
    List<Section> all = new ArrayList<>();
    for (Dictionary dictionary : dictionaries) {
      int start = seen.size();
      List<String> own = dictionary.names();
      int[] kept = IntStream.range(0, own.size()).filter(i -> seen.add(own.get(i))).toArray();
      all.add(new Section(dictionary, start, kept));
    }
    names = List.copyOf(seen);
    sections = all.toArray(Section[]::new);
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void lift(double[] state, double[] out, int offset) {
    for (Section section : sections) {
      if (section.kept().length == section.dictionary().size()) {
        section.dictionary().lift(state, out, offset + section.start());
      } else {
        liftSome(section, state, out, offset + section.start());
      }
    }
  }

  private static void liftSome(Section section, double[] state, double[] out, int offset) {
    int size = section.dictionary().size();
    double[] spare = SPARE.get();
    double[] all = spare.length >= size ? spare : new double[size];
    // A user's dictionary may itself lift a joined one, which must not get the same array.
    SPARE.set(LENT);
    section.dictionary().lift(state, all, 0);
    SPARE.set(all);
    for (int i = 0; i < section.kept().length; i++) {
      out[offset + i] = all[section.kept()[i]];
    }
  }

  /** Of several observables that hold the variable, one that is the variable comes first. */
  @Override
  public Optional<Readout> readout(int variable) {
    return Arrays.stream(sections)
        .flatMap(section -> readouts(section, variable))
        .min(Comparator.comparing(readout -> readout.scale() != 1 || readout.offset() != 0));
  }

  private static Stream<Readout> readouts(Section section, int variable) {
    Readout own = section.dictionary().readout(variable).orElse(null);
    int place = own == null ? -1 : Arrays.binarySearch(section.kept(), own.observable());
    return own == null || place < 0
        ? Stream.empty()
        : Stream.of(new Readout(section.start() + place, own.scale(), own.offset()));
  }
}
