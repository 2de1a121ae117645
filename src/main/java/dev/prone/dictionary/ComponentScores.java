package dev.prone.dictionary;

import dev.prone.support.BadInputException;
import dev.prone.support.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A state's coordinate along each principal component, and then the inputs as they are. */
final class ComponentScores implements Dictionary {
  private final Part.Components part;
  private final List<String> names;

  ComponentScores(Part.Components part, List<String> variables) {
    if (part.vectors()[0].length != variables.size()) {
      throw new BadInputException(
          "The components have "
              + part.vectors()[0].length
              + " values each; give one for each of the "
              + variables.size()
              + " variables");
    }
    this.part = part;
    this.names =
        Stream.concat(
                IntStream.rangeClosed(1, part.vectors().length).mapToObj(i -> "pod(" + i + ")"),
                part.inputs().stream().map(variables::get))
            .toList();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void lift(double[] state, double[] out, int offset) {
    int at = offset;
    for (int i = 0; i < part.vectors().length; i++) {
      out[at++] = Vectors.dot(part.vectors()[i], state) - part.offsets()[i];
    }
    for (int input : part.inputs()) {
      out[at++] = state[input];
    }
  }
}
