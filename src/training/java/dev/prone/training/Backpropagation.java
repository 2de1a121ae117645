package dev.prone.training;

import dev.prone.forecast.prior.Head;
import dev.prone.forecast.prior.Lifting;
import dev.prone.forecast.prior.Network;
import dev.prone.regression.MatrixProduct;
import java.util.Arrays;
import java.util.List;

/** The gradient of the {@link Loss} on a batch of examples. Each thread has its own. */
final class Backpropagation {
  static final int EXAMPLES = 128;

  private static final int ROWS = EXAMPLES * Example.STEPS;
  private static final float[] ZEROS = new float[Network.ORIGIN_WIDTH];

  private final Network gradient = Network.zeros();
  private final Loss loss = new Loss();

  private final float[][] originInputs = new float[EXAMPLES][Lifting.ORIGIN_INPUTS];
  private final float[][] originHidden = new float[EXAMPLES][Network.ORIGIN_WIDTH];
  private final float[][] context = new float[EXAMPLES][Network.WIDTH];
  private final float[][] stepInputs = new float[ROWS][Lifting.STEP_INPUTS];
  private final float[][] first = new float[ROWS][Network.WIDTH];
  private final float[][] second = new float[ROWS][Network.WIDTH];
  private final float[][] head = new float[ROWS][Head.INPUTS];
  private final float[][] psi = new float[ROWS][Lifting.OBSERVABLES];
  private final float[] targets = new float[ROWS];

  // The gradient at each layer's results.
  private final float[][] atOriginHidden = new float[EXAMPLES][Network.ORIGIN_WIDTH];
  private final float[][] atContext = new float[EXAMPLES][Network.WIDTH];
  private final float[][] atFirst = new float[ROWS][Network.WIDTH];
  private final float[][] atSecond = new float[ROWS][Network.WIDTH];
  private final float[][] atHead = new float[ROWS][Head.INPUTS];

  private final float[][] byStepInput = new float[Network.WIDTH + 1][ROWS];
  private final float[][] byOriginInput = new float[Lifting.ORIGIN_INPUTS + 1][EXAMPLES];
  private final float[][] transposed = new float[Network.WIDTH][Network.ORIGIN_WIDTH];

  /** Of the latest batch, summed over its rows. */
  Network gradient() {
    return gradient;
  }

  /** Returns the mean pinball loss. */
  double run(Network network, List<Example> batch) {
    forward(network, batch);
    double total = 0;
    for (int row = 0; row < ROWS; row++) {
      total += loss.gradient(head[row], psi[row], targets[row], atHead[row]);
    }
    backward(network);
    return total / ROWS;
  }

  private void forward(Network network, List<Example> batch) {
    for (int row = 0; row < ROWS; row++) {
      Example example = batch.get(row / Example.STEPS);
      targets[row] = example.copyStep(row % Example.STEPS, stepInputs[row], psi[row]);
    }
    for (int e = 0; e < EXAMPLES; e++) {
      batch.get(e).copyOrigin(originInputs[e]);
    }
    Network.apply(network.origin(), originInputs, EXAMPLES, true, originHidden);
    Network.apply(network.context(), originHidden, EXAMPLES, false, context);
    Network.apply(network.step(), stepInputs, ROWS, false, first);
    for (int row = 0; row < ROWS; row++) {
      float[] sums = first[row];
      float[] shared = context[row / Example.STEPS];
      for (int j = 0; j < sums.length; j++) {
        sums[j] = Math.max(0, sums[j] + shared[j]);
      }
    }
    Network.apply(network.hidden(), first, ROWS, true, second);
    Network.apply(network.output(), second, ROWS, false, head);
  }

  private void backward(Network network) {
    ofWeights(second, atHead, byStepInput, gradient.output());
    throughLayer(network.output(), atHead, second, atSecond);
    ofWeights(first, atSecond, byStepInput, gradient.hidden());
    throughLayer(network.hidden(), atSecond, first, atFirst);
    ofWeights(stepInputs, atFirst, byStepInput, gradient.step());
    Arrays.stream(atContext).forEach(row -> Arrays.fill(row, 0));
    for (int row = 0; row < ROWS; row++) {
      float[] sums = atContext[row / Example.STEPS];
      float[] own = atFirst[row];
      for (int j = 0; j < sums.length; j++) {
        sums[j] += own[j];
      }
    }
    ofWeights(originHidden, atContext, byOriginInput, gradient.context());
    throughLayer(network.context(), atContext, originHidden, atOriginHidden);
    ofWeights(originInputs, atOriginHidden, byOriginInput, gradient.origin());
  }

  private static void ofWeights(float[][] in, float[][] atOut, float[][] byInput, float[][] into) {
    transpose(in, in.length, byInput);
    Arrays.fill(byInput[into.length - 1], 1);
    MatrixProduct.FASTEST.multiply(byInput, into.length, atOut, ZEROS, false, into);
  }

  /** To the layer's inputs, which were rectified. */
  private void throughLayer(float[][] layer, float[][] atOut, float[][] in, float[][] atIn) {
    transpose(layer, layer.length - 1, transposed);
    MatrixProduct.FASTEST.multiply(atOut, atOut.length, transposed, ZEROS, false, atIn);
    for (int row = 0; row < in.length; row++) {
      float[] slopes = atIn[row];
      float[] values = in[row];
      for (int j = 0; j < slopes.length; j++) {
        // 1 or 0, with no branch, which would be mispredicted half of the time.
        slopes[j] *= Math.min(1, values[j] * 1e30f);
      }
    }
  }

  private static void transpose(float[][] matrix, int rows, float[][] into) {
    for (int row = 0; row < rows; row += 4) {
      float[] a = matrix[row];
      float[] b = matrix[row + 1];
      float[] c = matrix[row + 2];
      float[] d = matrix[row + 3];
      for (int j = 0; j < a.length; j++) {
        float[] column = into[j];
        column[row] = a[j];
        column[row + 1] = b[j];
        column[row + 2] = c[j];
        column[row + 3] = d[j];
      }
    }
  }
}
