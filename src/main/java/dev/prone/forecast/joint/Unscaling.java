package dev.prone.forecast.joint;

import dev.prone.dictionary.Dictionary;
import dev.prone.forecast.history.Scale;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Expands the monomials of a joint member's scaled variables in those of the data's own. */
final class Unscaling {
  /** With a prime for each variable, a monomial's value tells which one it is. */
  private static final double[] PRIMES = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31};

  private final List<Scale> scales;
  private final int[] places;

  /** The value at the primes of each scaled monomial; empty for a linear member. */
  private final double[] codes;

  private final Map<Double, Integer> rows = new HashMap<>();

  /**
   * For a member of this degree.
   *
   * @param scales the scale that scales each of its variables
   * @param places the place of each among the model's variables
   */
  Unscaling(List<Scale> scales, int[] places, int degree) {
    this.scales = scales;
    this.places = places;
    if (degree == 1) {
      codes = new double[0];
      return;
    }
    Dictionary monomials = JointShape.monomials(places.length, degree);
    codes = monomials.lift(Arrays.stream(places).mapToDouble(place -> PRIMES[place]).toArray());
    double[] model = monomials.lift(Arrays.copyOf(PRIMES, places.length));
    for (int row = 0; row < model.length; row++) {
      rows.put(model[row], row);
    }
  }

  int variables() {
    return places.length;
  }

  /** The model's row for the same powers as one of the member's monomials. */
  int row(int monomial) {
    if (monomial <= places.length) {
      return monomial == 0 ? 0 : 1 + places[monomial - 1];
    }
    return rows.getOrDefault(codes[monomial], 0);
  }

  /** Adds a multiple of one of the member's monomials to a column of the model's K. */
  void add(int monomial, double coefficient, double[][] k, int column) {
    if (monomial == 0) {
      k[0][column] += coefficient;
    } else if (monomial > places.length) {
      expand(codes[monomial], 1, coefficient, k, column);
    } else if (coefficient != 0 && scales.get(monomial - 1).unit() > 0) {
      Scale scale = scales.get(monomial - 1);
      k[row(monomial)][column] += coefficient / scale.unit();
      k[0][column] -= coefficient / scale.unit() * scale.offset();
    }
  }

  /** Multiplies out (x − offset) / unit for each factor that is left. */
  private void expand(double left, double done, double coefficient, double[][] k, int column) {
    if (left == 1) {
      k[rows.getOrDefault(done, 0)][column] += coefficient;
      return;
    }
    int v = 0;
    while (left % PRIMES[places[v]] != 0) {
      v++;
    }
    double prime = PRIMES[places[v]];
    Scale scale = scales.get(v);
    if (scale.unit() > 0) {
      expand(left / prime, done * prime, coefficient / scale.unit(), k, column);
      expand(left / prime, done, -coefficient / scale.unit() * scale.offset(), k, column);
    }
  }
}
