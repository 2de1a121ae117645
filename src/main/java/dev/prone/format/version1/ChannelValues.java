package dev.prone.format.version1;

import dev.prone.forecast.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Values in the order in which they came. Those of an array have no names. */
record ChannelValues(List<String> names, List<Double> numbers) {
  ChannelValues() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  void add(String name, double value) {
    names.add(name);
    numbers.add(value);
  }

  /** Passes over text that is no number. */
  void addQuoted(String name, String text) {
    double value = Literals.number(text);
    if (!Double.isNaN(value)) {
      add(name, value);
    }
  }

  List<String> channels() {
    List<String> numbered = Snapshot.numbered(numbers.size());
    return names.isEmpty() || names.equals(numbered) ? numbered : List.copyOf(names);
  }

  double[] values() {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
