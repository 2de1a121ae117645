package dev.prone.support;

/** The sizes past which input is refused. Each is set well above what users bring. */
@Internal
public final class Limits {
  public static final int RECORD_BYTES = 16 << 20;
  public static final int JSON_DEPTH = 32;
  public static final int CHANNELS = 4_000_000;

  /** Of a stream, a channel or a trajectory, in characters. */
  public static final int NAME_LENGTH = 1024;

  public static final int TRIAL_OBSERVABLES = 10_000;
  public static final int HORIZON = 10_000;
  public static final int QUANTILES = 99;
  public static final int DELAYS = 10_000;
  public static final int EXPRESSION_DEPTH = 100;

  /** Of one line of a text file, in characters. */
  public static final int LINE_LENGTH = 16 << 20;

  /** The largest magnitude that is learned from: sums of its square must stay finite. */
  public static final double MAGNITUDE = 1e140;

  private Limits() {}
}
