package dev.prone.forecast.panel;

import dev.prone.dictionary.Dictionaries;
import dev.prone.dictionary.Dictionary;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Settings;
import dev.prone.regression.Memory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The Ψ of a joint member: monomials of its variables. These are the controls at the step being
 * predicted, and then rows of outputs and controls, newest first.
 */
record JointShape(String name, int outputs, int controls, int delays, int degree, Memory memory) {
  /** The places of the members among those {@link #forReadings}. */
  static final int AFFINE = 0;

  static final int LINEAR = 1;
  static final int POLYNOMIAL = 2;

  private static final Memory SHORT = new Memory.HalfLife(500);
  private static final Memory MEDIUM = new Memory.HalfLife(2000);
  private static final Memory LONG = new Memory.HalfLife(4000);
  private static final int USUAL_DELAYS = 2;

  /** In a wider stream, delays would double the cost and triple the model's record. */
  private static final int MAX_DELAYED = 48;

  /** Shared by all streams; there are only a few dozen. */
  private static final Map<List<Integer>, Dictionary> MONOMIALS = new ConcurrentHashMap<>();

  /** The joint members for a group of the channels of a stream of readings. */
  static List<JointShape> forReadings(int outputs, int controls, int channels, Settings settings) {
    int width = outputs + controls;
    int delays = settings.delays().orElse(channels > MAX_DELAYED ? 0 : USUAL_DELAYS);
    List<JointShape> shapes = new ArrayList<>();
    shapes.add(new JointShape("joint affine", outputs, controls, 0, 1, SHORT));
    shapes.add(new JointShape("joint linear", outputs, controls, delays, 1, MEDIUM));
    if (width <= 4) {
      // One or two channels show their state only through their delays.
      int back = width <= 2 ? 6 / width - 1 : 0;
      int degree = width == 3 && controls == 0 ? 4 : 3;
      shapes.add(new JointShape("joint polynomial", outputs, controls, back, degree, LONG));
    }
    return shapes;
  }

  /** The same in a stream of pairs, which come in no order and so are not forgotten. */
  static List<JointShape> forPairs(int outputs, int controls) {
    int variables = outputs + 2 * controls;
    JointShape affine = new JointShape("joint affine", outputs, controls, 0, 1, Memory.FOREVER);
    int degree = variables <= 3 ? 5 : variables <= 6 ? 3 : 2;
    return variables > 11
        ? List.of(affine)
        : List.of(
            affine,
            new JointShape("joint polynomial", outputs, controls, 0, degree, Memory.FOREVER));
  }

  boolean forgets() {
    return !memory.equals(Memory.FOREVER);
  }

  int width() {
    return outputs + controls;
  }

  int variables() {
    return controls + (delays + 1) * width();
  }

  /** A member may use fewer delays, if linear, or else a lower degree: each choice is an order. */
  int orders() {
    return degree == 1 ? delays + 1 : degree;
  }

  /** How many leading observables an order uses, from order 0. */
  int size(int order) {
    return degree == 1
        ? 1 + controls + (order + 1) * width()
        : (int) Math.round(Dictionaries.size(parts(order + 1), variables()));
  }

  static List<Part> parts(int degree) {
    return List.of(new Part.Polynomial(degree, false));
  }

  static Dictionary monomials(int variables, int degree) {
    return MONOMIALS.computeIfAbsent(
        List.of(variables, degree),
        key ->
            Dictionaries.of(
                parts(degree), IntStream.range(0, variables).mapToObj(v -> "z" + v).toList()));
  }
}
