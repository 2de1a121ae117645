package dev.prone.forecast.screen;

import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.shared.Ablation;
import dev.prone.support.FadingMean;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each of a channel's values its {@link Verdict}, and keeps the channel's {@link Scale}.
 *
 * <p>Only a value far outside the range is in question, and what follows it decides. If the channel
 * lives on there, it has changed. If the channel comes back, the value was an outlier: the very
 * same one is an error code from then on, but a similar one shows that such values are the
 * channel's own.
 */
public final class Screen {
  /** In ranges beyond the range. A young range says little, and gets more by one over its age. */
  private static final double FAR = 3;

  private static final double YOUTH = 3000;

  /** In ranges: a value that is not even repeated, and a pair that is not learned. */
  private static final double ABSURD = 1e6;

  /**
   * In ranges: a value that never moves, further off than this, is an error code however it lasts.
   */
  private static final double PLAUSIBLE = 100;

  /** Outliers whose distances from the range are within this factor are similar. */
  private static final double SIMILAR = 3;

  /** A spell is a change once it has moved so often, or has lasted twice as long. */
  private static final int PATIENCE = 12;

  /** A channel that changes more often than this in so many steps is switching, not changing. */
  private static final double CONVERSIONS = 1.5;

  private static final double CONVERSIONS_KEPT = 1 - 1.0 / 10_000;

  /**
   * A whole number at or below this is a device's word for a missing value, if none was negative.
   */
  private static final double GREATEST_SENTINEL = -99;

  /**
   * A code is none once so many waits for it in a row were as long as the one before, to this
   * share.
   */
  private static final int BEATS = 2;

  private static final double EVENNESS = 0.01;

  /** A young channel that moves by this part of its range began with false values. */
  private static final double FALSE_START = 1e-3;

  private final Scale scale = new Scale();
  private long admitted;
  private double latest;
  private double usualStep;

  /** A fading count of the changes of unit or level. */
  private double conversions;

  /** Whether a false start is ruled out, by one restart or by a value inside the range. */
  private boolean started;

  // The value that is taken for an error code, where it last came, and how evenly it has come.
  private double errorCode = Double.NaN;
  private long codeAt;
  private long codeWait;
  private int codeBeats;

  private @Nullable Spell spell;

  /** The latest spell that came to an end. */
  private @Nullable Spell outliers;

  public Scale scale() {
    return scale;
  }

  /** How a stream's channel may come to lie far from its range. */
  public enum Role {
    FREE,
    /** Controls can take it anywhere, and its relation to them must keep its unit and level. */
    DRIVEN,
    /** The same, and someone has set it, so it is believed sooner. */
    CONTROL
  }

  /**
   * Judges the value that is about to enter the history.
   *
   * @param expected its forecast; NaN after a break of unknown length
   */
  public Verdict judge(double value, double expected, Role role, History history) {
    if (admitted == 0 || showsAFalseStart(value)) {
      return restart(value);
    }
    boolean code = value == errorCode && excess(value) > 0;
    if (!(code || isFar(value, expected)) || !Ablation.BAD_VALUES.isOn()) {
      endSpell();
      return admit(value, Verdict.USUAL);
    }
    if (spell == null && isOwn(value, code, history.count())) {
      if (outliers != null) {
        outliers.enter(scale, history);
      }
      outliers = null;
      return admit(value, Verdict.CHANGED);
    }
    if (code && spell != null && value != spell.last()) {
      return Verdict.BAD;
    }
    spell = spell == null ? new Spell() : spell;
    if (spell.length() < 2 * PATIENCE || value != spell.last()) {
      spell.add(value, expected, history.count());
    }
    return during(spell, code, role, history);
  }

  private Verdict during(Spell far, boolean code, Role role, History history) {
    double value = far.last();
    boolean lasts = far.length() >= 2 * PATIENCE;
    boolean suspect = far.moves() == 0 && role != Role.CONTROL && (code || isSentinel(value));
    if (suspect && (!lasts || (code && isSentinel(value)))) {
      return Verdict.BAD;
    }
    double patience = role == Role.CONTROL ? 1 : Math.min(PATIENCE, 1 + admitted / 4.0);
    if (far.moves() >= patience
        || (far.length() >= 2 * patience && isPlausible(value) && !isSentinel(value))) {
      return change(far, role, history);
    }
    boolean passedBefore = outliers != null && isOnOneSide(value, outliers.last());
    boolean likelyToPass = role == Role.FREE && (passedBefore || !isPlausible(value));
    return far.length() == 1 && (likelyToPass || isAbsurd(value)) ? Verdict.BAD : Verdict.UNDECIDED;
  }

  /** Judges a value that has no neighbour in time to bear it out, as those of pairs have none. */
  public Verdict judgeAlone(double value) {
    if (admitted == 0 || showsAFalseStart(value)) {
      return restart(value);
    }
    if (!isAbsurd(value)) {
      spell = null;
      return admit(value, Verdict.USUAL);
    }
    spell = spell == null ? new Spell() : spell;
    spell.add(value, Double.NaN, 0);
    return spell.length() < PATIENCE / 3 ? Verdict.BAD : restart(value);
  }

  /**
   * Whether a value that comes after later ones may enter the history.
   *
   * @param neighbour another value of about its time, which may bear it out; NaN if there is none
   */
  public boolean admitsOlder(double value, double neighbour) {
    boolean code = excess(value) > 0 && (value == errorCode || isSentinel(value));
    return !code && !isFar(value, neighbour) && !isAbsurd(value) && scale.reaches(value);
  }

  /** For a history whose steps have new indexes. */
  public void forgetIndexes() {
    spell = null;
    outliers = null;
  }

  private double width() {
    return scale.greatest() - scale.least();
  }

  private double excess(double value) {
    return Math.max(scale.least() - value, value - scale.greatest());
  }

  private boolean isAbsurd(double value) {
    return width() > 0 && excess(value) > ABSURD * width();
  }

  private boolean showsAFalseStart(double value) {
    double nearest = Math.min(Math.abs(value - scale.least()), Math.abs(value - scale.greatest()));
    return !started && admitted <= PATIENCE / 2.0 && nearest > 0 && nearest < FALSE_START * width();
  }

  private boolean isFar(double value, double expected) {
    double excess = excess(value);
    if (!(excess > 0 && width() > 0)) {
      return false;
    }
    double distance = Math.abs(value - expected) < excess ? Math.abs(value - expected) : excess;
    if (distance > (FAR + YOUTH / ((double) admitted * admitted)) * width()) {
      return true;
    }
    // Below a positive channel there is little room, so there distances are ratios too.
    double ratio = scale.least() / scale.greatest();
    boolean leapt = Math.abs(value - latest) > FAR * usualStep;
    return scale.least() >= 0
        && admitted > PATIENCE / 2.0
        && distance > usualStep
        && (leapt || isSentinel(value))
        && value < scale.least() * ratio * ratio * ratio / SIMILAR;
  }

  /** Such as -999 from a channel that has never been negative. */
  private boolean isSentinel(double value) {
    return value <= GREATEST_SENTINEL && value == (int) value && scale.least() >= 0;
  }

  private boolean isPlausible(double value) {
    return value == 0 || excess(value) < PLAUSIBLE * width();
  }

  /** Whether a value that would begin a spell shows that such spells are the channel's own. */
  private boolean isOwn(double value, boolean code, long index) {
    if (code) {
      long wait = index - codeAt;
      boolean even = Math.abs(wait - codeWait) <= EVENNESS * wait;
      codeBeats = even ? codeBeats + 1 : 0;
      codeWait = wait;
      codeAt = index;
      return codeBeats >= BEATS && !isSentinel(value) && !isAbsurd(value);
    }
    if (outliers == null || !isOnOneSide(value, outliers.last()) || isSentinel(value)) {
      return false;
    }
    double ratio = excess(value) / excess(outliers.last());
    return value == outliers.last()
        ? isPlausible(value)
        : ratio < SIMILAR && ratio > 1 / SIMILAR && !isAbsurd(value);
  }

  private boolean isOnOneSide(double value, double other) {
    return (value > scale.greatest()) == (other > scale.greatest());
  }

  private void endSpell() {
    if (spell != null) {
      double last = spell.last();
      // A zero is a machine that is switched off.
      boolean brief = spell.length() <= 2 && last != 0;
      if (spell.moves() == 0 && (brief || isSentinel(last)) && last != errorCode) {
        errorCode = last;
        codeAt = spell.start();
        codeWait = 0;
      }
      outliers = spell;
      spell = null;
    }
  }

  private Verdict change(Spell lasting, Role role, History history) {
    if (role == Role.FREE && conversions < CONVERSIONS && Ablation.LASTING_CHANGES.isOn()) {
      double factor = lasting.convert(scale, usualStep);
      if (!Double.isNaN(factor)) {
        conversions++;
        usualStep *= factor;
      }
    }
    lasting.enter(scale, history);
    outliers = null;
    spell = null;
    latest = lasting.last();
    return admit(lasting.last(), Verdict.CHANGED);
  }

  private Verdict admit(double value, Verdict verdict) {
    if (!scale.reaches(value)) {
      return restart(value);
    }
    scale.include(value);
    double step = Math.abs(value - latest);
    if (Math.min(step, width() - step) > FALSE_START * width()) {
      started = true;
    }
    usualStep += FadingMean.rate(200, (double) admitted++) * (step - usualStep);
    latest = value;
    conversions *= conversions > 0.01 ? CONVERSIONS_KEPT : 0;
    return verdict;
  }

  private Verdict restart(double value) {
    Verdict verdict = admitted == 0 ? Verdict.USUAL : Verdict.RESTARTED;
    started = admitted > 0;
    scale.restart(value);
    spell = null;
    admitted = 1;
    latest = value;
    return verdict;
  }

  /** Adds a jump to all earlier values, as when a counter is reset. */
  public void shift(double jump) {
    scale.convert(1, jump);
    latest += jump;
    Stream.of(spell, outliers).filter(Objects::nonNull).forEach(each -> each.shift(jump));
  }
}
