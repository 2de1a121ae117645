package dev.prone.forecast.panel;

/** What a channel has just been doing. Other members serve best in each, so each has weights. */
enum Regime {
  USUAL(0),
  /** It keeps repeating one value, as when stuck or switched off. */
  STILL(1),
  /** It lately took a step far larger than its others. */
  JOLTED(2),
  /** Coming values of the controls are known, which only the joint members can use. */
  PLANNED(3),
  /** Its latest stretch all but repeats an earlier one, in a way that its seasons do not. */
  FAMILIAR(4);

  private final byte code;

  Regime(int code) {
    this.code = (byte) code;
  }

  /** Counts from 0 with no hole. It is stored, so it never changes. */
  byte code() {
    return code;
  }
}
