package dev.prone.forecast.prior;

import dev.prone.regression.MatrixProduct;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * The prior's weights. Two layers turn the origin's inputs into a context, once for each forecast.
 * For each step ahead, three more turn the context and the step's own inputs into the {@link
 * Head}'s.
 *
 * <p>A layer is a matrix with a row for each input, and a last one for the bias.
 */
public record Network(
    float[][] origin, float[][] context, float[][] step, float[][] hidden, float[][] output) {
  public static final int ORIGIN_WIDTH = 96;
  public static final int WIDTH = 64;

  public static Network zeros() {
    return new Network(
        new float[Lifting.ORIGIN_INPUTS + 1][ORIGIN_WIDTH],
        new float[ORIGIN_WIDTH + 1][WIDTH],
        new float[Lifting.STEP_INPUTS + 1][WIDTH],
        new float[WIDTH + 1][WIDTH],
        new float[WIDTH + 1][Head.INPUTS]);
  }

  public List<float[][]> layers() {
    return List.of(origin, context, step, hidden, output);
  }

  /** From all the weights in a row, as {@link #toBytes} gives them. */
  public static Network of(byte[] bytes) {
    Network network = zeros();
    if (bytes.length != network.size() * Float.BYTES) {
      throw new IllegalStateException("The prior was trained for another dictionary or network");
    }
    FloatBuffer floats = ByteBuffer.wrap(bytes).asFloatBuffer();
    network.layers().stream().flatMap(Arrays::stream).forEach(floats::get);
    return network;
  }

  public byte[] toBytes() {
    ByteBuffer bytes = ByteBuffer.allocate(size() * Float.BYTES);
    FloatBuffer floats = bytes.asFloatBuffer();
    layers().stream().flatMap(Arrays::stream).forEach(floats::put);
    return bytes.array();
  }

  /** How many numbers it has. */
  public int size() {
    return layers().stream().mapToInt(layer -> layer.length * layer[0].length).sum();
  }

  /** Leaves the head's inputs in {@link Rows#first}. */
  void apply(Rows rows) {
    apply(origin, rows.originInputs, 1, true, rows.originHidden);
    apply(context, rows.originHidden, 1, false, rows.context);
    float[] bias = rows.context[0];
    for (int j = 0; j < WIDTH; j++) {
      bias[j] += step[Lifting.STEP_INPUTS][j];
    }
    MatrixProduct.FASTEST.multiply(rows.stepInputs, rows.count, step, bias, true, rows.first);
    apply(hidden, rows.first, rows.count, true, rows.second);
    apply(output, rows.second, rows.count, false, rows.first);
  }

  /** One layer, on so many rows of inputs. */
  public static void apply(
      float[][] layer, float[][] in, int rows, boolean rectify, float[][] out) {
    MatrixProduct.FASTEST.multiply(in, rows, layer, layer[layer.length - 1], rectify, out);
  }
}
