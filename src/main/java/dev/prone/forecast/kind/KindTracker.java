package dev.prone.forecast.kind;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.time.Moment;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One channel's kind, as declared or as its values show. Evidence for every kind is always
 * gathered, so a guess lasts only as long as the values bear it out.
 */
final class KindTracker {

  private static final ChannelKind SIGNED_ANGLE = ChannelKind.angle(-180, 180);

  /** The ranges in which an angle is looked for. Their evidence is saved in this order. */
  private static final List<ChannelKind> ANGLES =
      List.of(
          ChannelKind.ANGLE,
          SIGNED_ANGLE,
          ChannelKind.angle(0, 2 * Math.PI),
          ChannelKind.angle(-Math.PI, Math.PI));

  /** Each switch between 0 and 1 leaves this share of the memory of other values. */
  private static final double OTHERS_FADE = 0.9;

  private final RestingLimit floor = new RestingLimit(0);
  private final RestingLimit ceiling = new RestingLimit(-100);
  private final AngleEvidence[] angles =
      ANGLES.stream().map(AngleEvidence::new).toArray(AngleEvidence[]::new);
  private Counter counter = new Counter();
  private transient @Nullable ChannelKind declared;
  private transient ChannelKind kind = ChannelKind.PLAIN;

  /** The latest value that was believed. */
  private double latest = Double.NaN;

  private double others;
  private boolean switched;

  /** The latest value of an angle that lay outside 0 to 360 was negative. */
  private boolean signed;

  /** Its place among the stream's channels, and among those that are forecast. */
  int channel;

  transient int output;

  /** Added to the readings, it gives an explicit regression a series with no resets or wraps. */
  double offset;

  /**
   * With {@code midStream}, for a channel whose past is unknown, and may be rising only for now.
   */
  static KindTracker of(int channel, boolean midStream) {
    KindTracker tracker = new KindTracker();
    tracker.channel = channel;
    if (midStream) {
      tracker.counter.evidence().beginInDebt();
    }
    return tracker;
  }

  /** Null has the kind found. */
  void declare(@Nullable ChannelKind given) {
    declared = given;
    kind = judge();
  }

  ChannelKind kind() {
    return kind;
  }

  /** Takes a value that is not missing. */
  Change add(double value, Moment now) {
    floor.add(value);
    ceiling.add(-value);
    for (AngleEvidence angle : angles) {
      angle.add(value);
    }
    if (value != 0 && value != 1) {
      others = Math.min(others + 1, 100);
    } else if (value == 1 - latest) {
      others = others < 1e-3 ? 0 : OTHERS_FADE * others;
      switched = true;
    }
    // A lone -1 is an error code.
    if (Math.abs(value) <= SIGNED_ANGLE.turn() && (value < -1 || value > SIGNED_ANGLE.max())) {
      signed = value < 0;
    }
    Change counted =
        counter.add(value, now, declared != null && declared.type() == ChannelKind.Type.COUNTER);
    kind = judge();
    Change change =
        switch (kind.type()) {
          case COUNTER -> counted;
          case ANGLE -> turned(value);
          default -> Change.ORDINARY;
        };
    latest = change.believed() ? value : latest;
    return change;
  }

  private Change turned(double value) {
    if (declared == null && AngleEvidence.isOutside(kind, value)) {
      return Change.FALSE_READING;
    }
    return Double.isNaN(latest)
        ? Change.ORDINARY
        : Change.of(kind.turn() * Math.rint((value - latest) / kind.turn()));
  }

  private ChannelKind judge() {
    if (declared != null) {
      return signed && declared.equals(ChannelKind.ANGLE) ? SIGNED_ANGLE : declared;
    }
    if (switched && others < 0.5) {
      return ChannelKind.STATE;
    }
    for (AngleEvidence angle : angles) {
      if (angle.holds()) {
        return angle.kind();
      }
    }
    if (counter.evidence().pays()) {
      return ChannelKind.COUNTER;
    }
    double min = floor.limit();
    double max = 0 - ceiling.limit();
    if (!(min < max) || (Double.isInfinite(min) && Double.isInfinite(max))) {
      return ChannelKind.PLAIN;
    }
    return min == kind.min() && max == kind.max() && kind.type() == ChannelKind.Type.BOUNDED
        ? kind
        : ChannelKind.bounded(min, max);
  }

  /**
   * Turns a continuous path and its bands into readings, in place.
   *
   * @param now null for a pair
   * @param times of each step ahead
   */
  void finish(
      double[] path,
      double[] levels,
      double[][] bands,
      @Nullable Moment now,
      IntToDoubleFunction times) {
    KindPaths.finish(kind, latest, path, levels, bands);
    if (kind.type() != ChannelKind.Type.COUNTER || now == null) {
      return;
    }
    double origin = latest;
    if (counter.seemsReset()) {
      // The path has counted on through the zeros, and that is lost with the total.
      double reached = path.length > 1 ? Math.max(origin, 2 * path[0] - path[1]) : origin;
      KindPaths.reset(reached, path, bands, 0, 0);
      origin = 0;
    }
    ResetSchedule schedule = counter.schedule();
    double from = now.time();
    double reset = schedule.after(from, now.zone());
    for (int h = 0; h < path.length && reset < Double.POSITIVE_INFINITY; h++) {
      double to = times.applyAsDouble(h);
      if (reset <= to) {
        double passed = Math.max(-1, (reset - schedule.headStart() - from) / (to - from));
        KindPaths.reset(origin, path, bands, h, passed);
        reset = schedule.after(to, now.zone());
      }
      from = to;
    }
  }
}
