package dev.prone.forecast.screen;

/** What the {@link Screen} makes of a value. */
public enum Verdict {
  USUAL,
  /** It counts as missing. */
  BAD,
  /** It is bad or it begins a change. Forecasts repeat it, and nothing learns it yet. */
  UNDECIDED,
  /** It bears out values that were held back, and those are now in the history. */
  CHANGED,
  /** The scale is new, and nothing that was measured in the old one still counts. */
  RESTARTED
}
