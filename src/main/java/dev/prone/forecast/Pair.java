package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.List;

/** One weighted row of the regression: {@code y} is the state one step after {@code x}. */
public record Pair(List<String> channels, double[] x, double[] y, double weight)
    implements Snapshot {

  /** A pair over the channels x0, x1, …. */
  @Internal
  public Pair(double[] x, double[] y, double weight) {
    this(Snapshot.numbered(x.length), x, y, weight);
  }
}
