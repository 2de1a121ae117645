package dev.prone.format.state;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Joins the detectors of the step of format version 2 into one estimate, keeps the grid, and moves
 * all that follows a reading's placing into the engine. It comes after what reads those.
 */
final class TimeToVersion3 {
  private static final double NONE = Double.NaN;

  private TimeToVersion3() {}

  static void apply(State learner) {
    State timeline = learner.getChild("timeline");
    State resampler = learner.getChild("resampler");
    State stepper = learner.getChild("stepper");
    List.of("timeline", "resampler", "stepper").forEach(learner::remove);
    if (!learner.has("engine")) {
      return;
    }
    State engine = learner.getChild("engine");
    State names = engine.getChild("channels");
    double last = timeline.has("last") ? seconds(timeline.getChild("last")) : NONE;
    double[] newest = new double[engine.getString("kind").equals("READINGS") ? width(names) : 0];
    Arrays.fill(newest, last);
    long[] heard = new long[newest.length];
    Arrays.setAll(heard, c -> engine.getChild("forecaster").getLong("pairs"));
    State channels = engine.moveTo(new State(), "reported").put("heard", heard);
    channels.put("channels", names.rename("numbered", "names"));
    resampler
        .put("sampling", step(timeline.getChild("cadence"), resampler, last))
        .put("timed", timeline.has("last"))
        .put("newest", newest);
    if (resampler.has("grid")) {
      grid(resampler.getChild("grid"));
    }
    if (stepper.has("field") && stepper.getChild("field").has("message")) {
      State field = stepper.getChild("field");
      State open = field.moveTo(new State(), "sequence", "time", "channel", "message");
      field.put("open", open.put("kind", "SURPRISE"));
    }
    stepper.rename("settingsChanged", "soon");
    stepper
        .moveTo(engine, "clock", "between")
        .put("schedule", stepper.moveTo(new State(), "modelNumber", "pairsAtRefresh", "soon"))
        .put("verification", stepper)
        .put("resampler", resampler);
    State intake = learner.moveTo(new State(), "engine");
    learner.put(
        "intake", intake.put("channels", channels).put("timeline", timeline(timeline, last)));
  }

  static int width(State channels) {
    return channels.has("names")
        ? channels.getStrings("names").size()
        : channels.getInt("numbered");
  }

  private static double seconds(State time) {
    return time.has("plain")
        ? time.getDouble("plain")
        : (double) time.getLong("second") + (double) time.getLong("nano") * 1e-9;
  }

  /** The time that the stream covers was not kept, and so is reckoned from its step. */
  private static State timeline(State old, double last) {
    double step = old.getChild("cadence").getDouble("step");
    long count = old.getLong("placed");
    double start = last - (step > 0 ? step * (double) (count - 1) : 0);
    boolean exact =
        Arrays.stream(newestFirst(old.getChild("cadence")))
            .allMatch(each -> Math.abs(Math.IEEEremainder(each, step)) < 1e-6 * step);
    int name = old.has("trajectory") ? old.getString("trajectory").hashCode() : 0;
    int spread =
        (2 * name + (old.has("last") && old.getChild("last").has("second") ? 1 : 0)) * 0x9E3779B9;
    int hash = ((spread ^ (spread >>> 15)) * 0x85EBCA6B) >>> 8;
    State span = new State().put("trajectory", hash).put("from", start).put("to", last);
    if (old.has("last")) {
      old.put("known", new State().put("forgotten", last).putChildren("spans", List.of(span)));
    }
    double late = old.has("lastLate") ? seconds(old.getChild("lastLate")) : 0;
    int run = old.getInt("lateRun");
    // Version 2 followed any run of late readings, so one that had begun needs no more evidence.
    State evidence = new State().put("batch", "UNKNOWN").put("expires", 0).put("run", run);
    evidence.put("conflict", run > 0 ? 4 : 0).put("from", late).put("last", late);
    State older = new State().put("evidence", evidence).put("exactStep", step);
    older.put("exactSince", exact ? start : last);
    return old.put("older", older).put("count", count).put("start", start);
  }

  private static State step(State cadence, State resampler, double last) {
    double usual = cadence.getDouble("step");
    if (!resampler.has("finder")) {
      State intervals = intervals(newestFirst(cadence), cadence.getLong("count"), usual);
      return new State().put("intervals", intervals).put("step", usual).put("sinceLeader", 0.0);
    }
    State finder = resampler.getChild("finder");
    State leading = finder.getChild("leading");
    State bursts = finder.getChild("bursts");
    double[] recent = newestFirst(leading.getChild("sampling"));
    // Version 2 kept the intervals within bursts, and the time between bursts apart.
    boolean inBursts =
        bursts.getLong("steady") >= 3 && Integer.bitCount(bursts.getInt("repeated")) >= 3;
    double ofLeader =
        inBursts ? bursts.getDouble("period") : leading.getChild("sampling").getDouble("step");
    if (inBursts) {
      Arrays.fill(recent, ofLeader);
    }
    double grid = finder.getDouble("step");
    long[] crowded = new long[4];
    int signs = inBursts ? 4 : Math.min(4, Long.bitCount(leading.getLong("interleaved")));
    Arrays.fill(crowded, 0, signs, recent.length + 64L);
    State step = leading.moveTo(new State(), "presence", "leader", "value", "valueBefore", "notch");
    leading.moveTo(step, "othersSpoke", "waitedForChange", "spokeAnyway", "returned");
    return finder
        .moveTo(step, "disagreed")
        .put("intervals", intervals(recent, recent.length, ofLeader))
        .put("crowded", crowded)
        .put("grid", grid > 0)
        .put("step", grid > 0 ? grid : usual)
        .put("sinceLeader", last - leading.getDouble("time"));
  }

  private static State intervals(double[] recent, long count, double usual) {
    return new State()
        .put("recent", Arrays.copyOf(recent, 95))
        .put("size", recent.length)
        .put("count", count)
        .put("usual", usual);
  }

  private static double[] newestFirst(State sampling) {
    double[] ring = sampling.getDoubles("intervals");
    long count = sampling.getLong("count");
    double[] recent = new double[(int) Math.min(count, ring.length)];
    Arrays.setAll(recent, back -> ring[(int) ((count - 1 - back) % ring.length)]);
    return recent;
  }

  private static void grid(State grid) {
    State held = grid.getChild("held");
    double[] values = held.getDoubles("values");
    BitSet stale = BitSet.valueOf(held.getLongs("stale"));
    List<State> channels = new ArrayList<>();
    for (int c = 0; c < values.length; c++) {
      channels.add(
          new State()
              .put("value", values[c])
              .put("time", held.getDoubles("times")[c])
              .put("silence", held.getDoubles("silences")[c])
              .put("mean", held.getDoubles("means")[c])
              .put("count", (double) held.getLongs("counts")[c])
              .put("stale", stale.get(c) || Double.isNaN(values[c])));
    }
    held.moveTo(grid, "shortest").putChildren("channels", channels);
  }
}
