package dev.prone.benchmark;

import com.amazon.randomcutforest.config.TransformMethod;
import com.amazon.randomcutforest.parkservices.RCFCaster;
import dev.prone.accuracy.Contender;
import dev.prone.forecast.Reading;
import java.util.List;

/** Random Cut Forest's forecaster, with a forest for each channel. */
final class RcfContender implements Contender {
  private static final int SHINGLE = 8;

  private final List<RCFCaster> forests;
  private final double[][] values;
  private long rows;

  RcfContender(List<String> channels, int horizon) {
    forests = channels.stream().map(channel -> forest(horizon)).toList();
    values = new double[channels.size()][horizon];
  }

  private static RCFCaster forest(int horizon) {
    RCFCaster.Builder builder = RCFCaster.builder().forecastHorizon(horizon);
    builder
        .dimensions(SHINGLE)
        .shingleSize(SHINGLE)
        .internalShinglingEnabled(true)
        .transformMethod(TransformMethod.NORMALIZE)
        .randomSeed(1);
    return builder.build();
  }

  @Override
  public void accept(Reading reading) {
    rows++;
    for (int c = 0; c < values.length; c++) {
      double[] point = {reading.values()[c]};
      float[] path = forests.get(c).process(point, rows).getTimedForecast().rangeVector.values;
      for (int h = 0; h < values[c].length; h++) {
        values[c][h] = path[h];
      }
    }
  }

  @Override
  public double[][] values() {
    return values;
  }
}
