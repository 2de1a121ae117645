package dev.prone.streams.store;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.format.state.StoredState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A stream's dealings with the wall clock: when it last spoke, and what is yet to be published.
 * Times are in milliseconds.
 */
public final class StreamActivity {
  private static final long STATUS_EVERY = 1000;

  /** A stream that pauses this long gets a model of all that it sent. */
  private static final long PAUSE = 1000;

  /** A stream that never pauses gets a fresh model at least this often. */
  private static final long MODEL_EVERY = 5000;

  private static final long LEAST_SILENCE = 15_000;
  private static final int SILENT_GAPS = 5;
  private static final int LEAST_INPUTS_FOR_SILENCE = 5;
  private static final double GAP_DECAY = 0.98;

  private long lastSeen;
  private long lastSent;
  private long inputs;
  private long known;
  private long rejected;
  private double longestGap;
  private long longestGapEnd;
  private double step;
  private boolean silent;
  private boolean split;
  private boolean statusOwed;
  private long statusAt;
  private boolean modelOwed;
  private long modelAt;
  private long restUntil;
  private int modelParts;
  private long fieldAt;
  private transient long fieldRestUntil;
  private ReplayTallies replays = new ReplayTallies();

  /** A whole forecast that waits for its turn. It is not stored, as the next one replaces it. */
  private transient @Nullable Forecast field;

  /** Notes an accepted input, and returns whether the stored activity must now be rewritten. */
  public boolean noteInput(long sentAt, long now, List<Maintenance> windows) {
    // By the time of sending, since a backlog stretches one gap and squeezes the others.
    long sent = Math.min(sentAt, now);
    long gap = sent > lastSent && lastSent > 0 ? sent - lastSent : now - lastSeen;
    if (inputs++ > 0 && gap > 0 && !overlaps(windows, sent - gap, sent)) {
      longestGapEnd = gap > longestGap * GAP_DECAY ? sent : longestGapEnd;
      longestGap = Math.max((double) gap, longestGap * GAP_DECAY);
    }
    lastSent = Math.max(lastSent, sent);
    boolean changed = !statusOwed;
    lastSeen = now;
    silent = false;
    statusOwed = true;
    modelOwed = true;
    return changed;
  }

  private static boolean overlaps(List<Maintenance> windows, long from, long to) {
    return !windows.isEmpty()
        && windows.stream()
            .anyMatch(
                window ->
                    window.from().isBefore(Instant.ofEpochMilli(to))
                        && window.to().isAfter(Instant.ofEpochMilli(from)));
  }

  /** For new settings. A pause in a window is no habit, and no silence. */
  public void reconfigure(List<Maintenance> windows, long now) {
    longestGap =
        overlaps(windows, longestGapEnd - (long) longestGap, longestGapEnd) ? 0 : longestGap;
    silent &= !overlaps(windows, now, now);
    statusOwed = true;
  }

  /** Notes an input that the learner did not accept. The stored activity must be rewritten. */
  public void noteRejected(boolean asKnown) {
    known += asKnown ? 1 : 0;
    rejected += asKnown ? 0 : 1;
    statusOwed = true;
  }

  /** The inputs that the learner already had. */
  public long known() {
    return known;
  }

  /** Those that it rejected for any other reason. */
  public long rejected() {
    return rejected;
  }

  /**
   * The same for an input from a file, which says nothing of when a sender is due.
   *
   * @param newest whether the stream now ends with it, and so awaits nothing more
   */
  public void noteReplayed(boolean newest, long now) {
    if (newest) {
      inputs = 0;
      silent = false;
    }
    lastSeen = now;
    statusOwed = true;
    modelOwed = true;
  }

  public ReplayTallies replays() {
    return replays;
  }

  /** A sensor that is catching up arrives quickly now, but will slow to its own step. */
  public void expect(Forecast forecast) {
    boolean known = forecast.time() instanceof Time.Dated && forecast.step() > 0;
    step = known ? forecast.step() * 1000 : 0;
  }

  public long lastSeen() {
    return lastSeen;
  }

  public boolean silent() {
    return silent;
  }

  /** By a stretch of time in which any input would have been heard. */
  public boolean fellSilent(long since, long until) {
    double allowed = Math.max(LEAST_SILENCE, SILENT_GAPS * Math.max(longestGap, step));
    return !silent
        && inputs >= LEAST_INPUTS_FOR_SILENCE
        && until - Math.max(lastSeen, since) > allowed;
  }

  public void markSilent() {
    silent = true;
  }

  /** Whether an earlier release learned the stream on another partition too. */
  public boolean split() {
    return split;
  }

  public void endSplit() {
    split = false;
  }

  public boolean idleFor(Duration time, long now) {
    return Duration.ofMillis(now - lastSeen).compareTo(time) > 0;
  }

  public void oweStatus() {
    statusOwed = true;
  }

  boolean statusOwed() {
    return statusOwed;
  }

  /** Whether a status, a model or a whole forecast is due. */
  public boolean hasNews(long now) {
    return statusDue(now) || modelDue(now) || fieldDue(now).isPresent();
  }

  public boolean statusDue(long now) {
    return statusOwed && now - statusAt >= STATUS_EVERY;
  }

  public void statusPublished(long now) {
    statusOwed = false;
    statusAt = now;
  }

  public boolean modelDue(long now) {
    return modelOwed
        && now >= restUntil
        && (now - lastSeen >= PAUSE || now - modelAt >= MODEL_EVERY);
  }

  public void noModelOwed() {
    modelOwed = false;
  }

  public void modelPublished(long now, int parts) {
    modelOwed = false;
    modelAt = now;
    modelParts = parts;
  }

  /** Holds off the next unscheduled model, so that costly ones cannot take over. */
  public void restUntil(long time) {
    restUntil = time;
  }

  /** 0 if no model was published. */
  public long modelAt() {
    return modelAt;
  }

  public int modelParts() {
    return modelParts;
  }

  /** Holds a forecast that is too wide for one record; null lets go of an earlier one. */
  public void oweField(@Nullable Forecast whole) {
    field = whole;
  }

  public Optional<Forecast> fieldDue(long now) {
    return now >= fieldRestUntil ? Optional.ofNullable(field) : Optional.empty();
  }

  public void fieldPublished(long now, long restMillis) {
    field = null;
    fieldAt = now;
    fieldRestUntil = now + restMillis;
  }

  /** 0 if no whole forecast was published. */
  public long fieldAt() {
    return fieldAt;
  }

  /** An estimate of the heap that a waiting forecast and its bands hold. */
  long bytes() {
    return field == null ? 0 : 3L * field.values().length * (24 + 8L * field.values()[0].length);
  }

  byte[] write() {
    return StoredState.ACTIVITY.write(StateBinder.save(this));
  }

  public static StreamActivity read(byte[] sealed) {
    return StateBinder.restore(StreamActivity.class, StoredState.ACTIVITY.read(sealed));
  }
}
