package dev.prone.forecast.panel;

/**
 * What a channel has just been doing. Other members serve best in each, so each has weights. Saved
 * state refers to them by position: add new ones at the end.
 */
enum Regime {
  USUAL,
  /** It keeps repeating one value, as when stuck or switched off. */
  STILL,
  /** It lately took a step far larger than its others. */
  JOLTED,
  /** Coming values of the controls are known, which only the joint members can use. */
  PLANNED
}
