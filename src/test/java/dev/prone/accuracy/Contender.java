package dev.prone.accuracy;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import java.util.List;
import java.util.Map;
import org.hipparchus.special.Erf;

/** A forecaster under test. It is given one reading at a time, and so cannot see its future. */
public interface Contender {
  /** Learns the next reading. */
  void accept(Reading reading);

  /** The latest forecast, by channel and step. */
  double[][] values();

  /** One of its quantiles, by channel and step. */
  default double[][] quantile(double level) {
    return values();
  }

  /** Starts a contender on a stream. */
  interface Entry {
    /** It will be asked only for quantiles of these levels. */
    Contender start(List<String> channels, int horizon, List<Double> levels);
  }

  /** The automatic forecaster with its defaults. */
  static Contender prone(List<String> channels, int horizon, List<Double> levels) {
    return prone(Settings.DEFAULTS, channels, horizon);
  }

  /** The same with no kinds of channel, for a protocol in which 359° is far from 1°. */
  static Contender pronePlain(List<String> channels, int horizon, List<Double> levels) {
    return prone(Settings.DEFAULTS.withKinds(Map.of("*", ChannelKind.PLAIN)), channels, horizon);
  }

  private static Contender prone(Settings settings, List<String> channels, int horizon) {
    Learner learner = new Learner(settings.withChannels(channels).withHorizon(horizon));
    return new Contender() {
      private Forecast latest;

      @Override
      public void accept(Reading reading) {
        latest = learner.accept(reading).forecast();
      }

      @Override
      public double[][] values() {
        return latest.values();
      }

      /** Of the normal distribution that has the forecast's interval. */
      @Override
      public double[][] quantile(double level) {
        double share = Erf.erfInv(2 * level - 1) / Erf.erfInv(0.9) / 2;
        double[][] quantile = new double[channels.size()][horizon];
        for (int c = 0; c < quantile.length; c++) {
          for (int h = 0; h < horizon; h++) {
            double width = latest.lower() == null ? 0 : latest.upper()[c][h] - latest.lower()[c][h];
            quantile[c][h] = latest.values()[c][h] + (Double.isFinite(width) ? share * width : 0);
          }
        }
        return quantile;
      }
    };
  }

  /** Repeats the last cycle of this many rows; with 1, the last value. */
  static Entry seasonalNaive(int season) {
    return (channels, horizon, levels) ->
        new Contender() {
          private final double[][] cycle = new double[season][channels.size()];
          private int seen;

          @Override
          public void accept(Reading reading) {
            for (int c = 0; c < channels.size(); c++) {
              double value = reading.values()[c];
              cycle[seen % season][c] =
                  Double.isNaN(value) ? cycle[(seen + season - 1) % season][c] : value;
            }
            seen++;
          }

          @Override
          public double[][] values() {
            double[][] values = new double[channels.size()][horizon];
            for (int c = 0; c < values.length; c++) {
              for (int h = 0; h < horizon; h++) {
                values[c][h] = cycle[(seen + h) % season][c];
              }
            }
            return values;
          }
        };
  }
}
