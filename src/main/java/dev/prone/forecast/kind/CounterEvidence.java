package dev.prone.forecast.kind;

import java.util.Arrays;

/**
 * Tells whether it pays to forecast a channel as a counter, by a balance that is kept in rises.
 * Each rise earns one, and each fall that a counter's forecast does not foresee has a cost. A
 * channel becomes a counter once it could pay for its next fall, and stays one until it is in debt.
 */
final class CounterEvidence {
  /** A leap spoils a horizon of forecasts. An hourly temperature never rises for so long. */
  private static final double LEAP_COST = 24;

  private static final double STEP_BACK_COST = 8;
  private static final double STEP_BACK_SHARE = 2.0 / 3;

  /** A load that is switched off on time falls to zero too, but after a single rise. */
  private static final double SCHEDULED_COST = 3;

  /**
   * Falls that recur can be learned of a plain channel, and never of a counter. So the shortest of
   * the latest runs that ended in a fall costs twice what it earned. Random reboots cost little.
   */
  private static final double RECURRING_COST = 2;

  /** So many leaps in a row recur. Counters are reset now and then, but seldom fall part way. */
  private static final int RESETS = 4;

  private static final int OTHER_LEAPS = 2;

  /** The share of the balance that outlasts a leap, so that a channel may change its ways. */
  private static final double KEPT = 0.9;

  private static final double FIRST_DEBT = 200;
  private static final double MAX_DEBT = 2000;

  private double balance;

  /** Since the last leap. */
  private long rises;

  /** The rises before each of the latest unforeseen falls, the newest first. */
  private double[] runs = new double[RESETS];

  private double nextCost = LEAP_COST;
  private boolean pays;

  boolean pays() {
    return pays;
  }

  void rose() {
    rises++;
    pays |= ++balance >= nextCost;
  }

  /** It forfeits most of any credit, so that a level which has stopped rising is soon found out. */
  void steppedBack() {
    charge(STEP_BACK_COST + STEP_BACK_SHARE * Math.max(0, balance));
  }

  void wasResetOnSchedule() {
    rises = 0;
    charge(SCHEDULED_COST);
  }

  /** Takes an unforeseen fall to near zero. */
  void wasReset() {
    endRun(rises, RESETS);
  }

  /** Takes any other leap. */
  void leapt(boolean fell) {
    endRun(fell ? rises : 0, OTHER_LEAPS);
  }

  private void endRun(long run, int recurring) {
    System.arraycopy(runs, 0, runs, 1, runs.length - 1);
    runs[0] = (double) run;
    rises = 0;
    nextCost = LEAP_COST + RECURRING_COST * Arrays.stream(runs, 0, recurring).min().orElseThrow();
    charge(nextCost);
    balance *= KEPT;
  }

  /** For a channel that has been below zero, or whose past is unknown. */
  void beginInDebt() {
    charge(Math.max(0, balance + FIRST_DEBT));
  }

  private void charge(double cost) {
    balance = Math.max(-MAX_DEBT, balance - cost);
    pays &= balance >= 0;
  }
}
