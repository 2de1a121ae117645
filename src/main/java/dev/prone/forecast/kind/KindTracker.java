package dev.prone.forecast.kind;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.time.Moment;
import dev.prone.support.State;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One channel's kind, as declared or as its values show. Evidence for every kind is always
 * gathered, so a guess lasts only as long as the values bear it out.
 */
public final class KindTracker {
  public static final long BYTES = 1000;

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

  private RestingLimit floor = new RestingLimit(0);
  private RestingLimit ceiling = new RestingLimit(-100);
  private final AngleEvidence[] angles =
      ANGLES.stream().map(AngleEvidence::new).toArray(AngleEvidence[]::new);
  private Counter counter = new Counter();
  private @Nullable ChannelKind declared;
  private ChannelKind kind = ChannelKind.PLAIN;
  private double latest = Double.NaN;
  private double others;
  private boolean switched;

  /** The latest value of an angle that lay outside 0 to 360 was negative. */
  private boolean signed;

  /** For a channel whose past is unknown, which may be rising only for now. */
  public static KindTracker inMidStream() {
    KindTracker tracker = new KindTracker();
    tracker.counter.evidence().beginInDebt();
    return tracker;
  }

  /** Null has the kind found. */
  public void declare(@Nullable ChannelKind given) {
    declared = given;
    kind = judge();
  }

  public ChannelKind kind() {
    return kind;
  }

  /** The latest value that was believed; NaN before the first. */
  public double latest() {
    return latest;
  }

  /** Whether a counter reads 0, and forecasts should go on from there until it is known why. */
  public boolean seemsReset() {
    return counter.seemsReset();
  }

  /** The first reset that a counter is expected to have after a time; infinity if none is. */
  public double resetAfter(double time, @Nullable ZoneId zone) {
    return counter.schedule().after(time, zone);
  }

  /** How long before each scheduled reset a counter's new count begins. */
  public double headStart() {
    return counter.schedule().headStart();
  }

  /** Takes a value that is not missing. */
  public Change add(double value, Moment now) {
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

  public State save() {
    return new State()
        .put("latest", latest)
        .put("others", others)
        .put("switched", switched)
        .put("signed", signed)
        .put("floor", floor.save())
        .put("ceiling", ceiling.save())
        .putChildren("angles", Arrays.stream(angles).map(AngleEvidence::save).toList())
        .put("counter", counter.save());
  }

  public static KindTracker restore(State state) {
    KindTracker restored = new KindTracker();
    restored.latest = state.getDouble("latest");
    restored.others = state.getDouble("others");
    restored.switched = state.getBoolean("switched");
    restored.signed = state.getBoolean("signed");
    restored.floor = RestingLimit.restore(0, state.getChild("floor"));
    restored.ceiling = RestingLimit.restore(-100, state.getChild("ceiling"));
    List<State> angles = state.getChildren("angles");
    Arrays.setAll(restored.angles, i -> AngleEvidence.restore(ANGLES.get(i), angles.get(i)));
    restored.counter = Counter.restore(state.getChild("counter"));
    return restored;
  }
}
