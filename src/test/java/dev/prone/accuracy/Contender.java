package dev.prone.accuracy;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import java.util.List;
import java.util.Map;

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
    return prone(Settings.DEFAULTS, channels, horizon, levels);
  }

  /** The same with no kinds of channel, for a protocol in which 359° is far from 1°. */
  static Contender pronePlain(List<String> channels, int horizon, List<Double> levels) {
    return prone(
        Settings.DEFAULTS.withKinds(Map.of("*", ChannelKind.PLAIN)), channels, horizon, levels);
  }

  private static Contender prone(
      Settings settings, List<String> channels, int horizon, List<Double> levels) {
    Settings wanted = settings.withChannels(channels).withHorizon(horizon).withQuantiles(levels);
    Settings unwanted = wanted.withQuantiles(List.of()).withForecastEvery(Integer.MAX_VALUE);
    Learner learner = new Learner(wanted);
    return new Contender() {
      private Forecast latest;

      /**
       * Learned only once it is known whether a forecast is wanted from it: long ones take time.
       */
      private Reading waiting;

      @Override
      public void accept(Reading reading) {
        learn(unwanted);
        waiting = reading;
      }

      private void learn(Settings now) {
        if (waiting != null) {
          learner.reconfigure(now);
          latest = learner.accept(waiting).forecast();
          waiting = null;
        }
      }

      @Override
      public double[][] values() {
        learn(wanted);
        return latest.values();
      }

      @Override
      public double[][] quantile(double level) {
        learn(wanted);
        // Some of the fleets' series begin inside a window, or too few readings before it.
        if (latest == null) {
          return new double[channels.size()][horizon];
        }
        double[][] quantile = latest.quantiles()[latest.levels().indexOf(level)];
        return Double.isNaN(quantile[0][0]) ? latest.values() : quantile;
      }
    };
  }

  /** With each channel as a stream of its own, which begins at its first value. */
  static Entry eachAlone(Entry entry) {
    return (channels, horizon, levels) -> {
      List<Contender> streams =
          channels.stream().map(name -> entry.start(List.of(name), horizon, levels)).toList();
      return new Contender() {
        @Override
        public void accept(Reading reading) {
          for (int c = 0; c < streams.size(); c++) {
            if (!Double.isNaN(reading.values()[c])) {
              streams
                  .get(c)
                  .accept(
                      new Reading(reading.time(), List.of(channels.get(c)), reading.values()[c]));
            }
          }
        }

        @Override
        public double[][] values() {
          return streams.stream().map(stream -> stream.values()[0]).toArray(double[][]::new);
        }

        @Override
        public double[][] quantile(double level) {
          return streams.stream().map(stream -> stream.quantile(level)[0]).toArray(double[][]::new);
        }
      };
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
