package dev.prone.forecast.monitor;

import dev.prone.forecast.AlertRule;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.monitor.AnomalyDetector.Observation;
import dev.prone.forecast.shared.Prediction;
import java.util.ArrayList;
import java.util.List;

/** Runs all channels' detectors on each step, for its score and for the symptoms that it shows. */
final class Screening {
  /** For the first move of a constant, which has no limit to go by. */
  private static final double CERTAIN = 10;

  private WeekClock week = new WeekClock();
  private Peers peers = new Peers();
  private UnusualScore scores = new UnusualScore();
  private transient double logChannels;

  // Of the latest step.
  private transient double highest;
  private transient double unusual;

  void resize(int channels) {
    peers.resize(channels);
    logChannels = StrictMath.log(channels);
  }

  /**
   * Returns what is past a threshold.
   *
   * @param local the time, as in {@link WeekClock#moveTo}
   * @param errors by channel, of the forecast made at the reading before; NaN if unknown
   */
  List<Symptom> examine(
      Monitor.Step step,
      double local,
      Prediction now,
      double[] errors,
      List<ChannelMonitor> channels,
      List<AlertRule> rules,
      double threshold) {
    week.moveTo(local, step.seconds());
    highest = 0;
    double[] values = new double[errors.length];
    for (int c = 0; c < values.length; c++) {
      values[c] = watch(step, c, now.observed()[c], channels.get(c));
    }
    double[] byPeers = peers.estimate(values);
    double recentErrors = 0;
    List<Symptom> symptoms = new ArrayList<>(0);
    for (int c = 0; c < values.length; c++) {
      ChannelMonitor channel = channels.get(c);
      // With no dates, a break begins another trajectory, which may begin anywhere.
      if ((step.steps() > 0 || week.isDated())
          && !Double.isNaN(now.observed()[c])
          && !channel.stuck().isStuck(step.clock())) {
        Observation observation =
            new Observation(
                values[c], errors[c], byPeers[c], channel.stuck().isResting(), step.epochSeconds());
        examine(c, now.names(), channel, observation, rules.get(c), threshold, symptoms);
      }
      if (!Double.isNaN(errors[c])) {
        recentErrors = Math.max(recentErrors, channel.anomalies().recentErrors());
      }
      // A value that is held for a missing one would pass for a parting.
      boolean imputed = Double.isNaN(values[c]) && !Double.isNaN(byPeers[c]);
      values[c] = imputed ? byPeers[c] : channel.anomalies().plausibleValue();
    }
    peers.learn(values);
    unusual = scores.next(highest, recentErrors);
    return symptoms;
  }

  /** Returns the channel's watched value; NaN if it is stuck, and so says nothing of its peers. */
  private double watch(Monitor.Step step, int index, double observed, ChannelMonitor channel) {
    ChannelKind kind = step.kind(index);
    if (channel.watched().follow(kind)) {
      channel.anomalies().forgetValues();
      peers.restart(index);
    }
    // A meter or a switch that stands still is doing its job.
    boolean mayRest =
        step.held()
            || kind.type() == ChannelKind.Type.COUNTER
            || kind.type() == ChannelKind.Type.STATE;
    if (!Double.isNaN(observed)) {
      channel.stuck().add(step, channel.motion(), mayRest);
      highest = channel.stuck().isStuck(step.clock()) ? Math.max(highest, 1) : highest;
    }
    double value = channel.watched().next(observed, step.steps(), channel.motion());
    channel.anomalies().see(value);
    return channel.stuck().isStuck(step.clock()) ? Double.NaN : value;
  }

  private void examine(
      int index,
      List<String> names,
      ChannelMonitor channel,
      Observation now,
      AlertRule rule,
      double threshold,
      List<Symptom> symptoms) {
    Motion motion = channel.motion();
    if (motion.usual() == 0) {
      if (motion.awoke()
          && rule.admits(motion.change())
          && week.novelty() != WeekClock.Novelty.FIRST_WORKING_DAY) {
        highest = Math.max(highest, CERTAIN);
        symptoms.add(Symptoms.awake(names.get(index), motion));
      }
      return;
    }
    double ratio = channel.anomalies().add(now, motion, week, rule, logChannels);
    if (ratio >= threshold) {
      symptoms.add(
          Symptoms.of(names.get(index), channel, now, () -> peers.of(index, names), ratio));
    }
    highest = ratio > highest ? ratio : highest;
  }

  /** The score of the latest step. */
  double unusual() {
    return unusual;
  }

  /** Adds a jump to what is remembered of a channel's values. */
  void shift(int channel, double jump) {
    peers.shift(channel, jump);
  }
}
