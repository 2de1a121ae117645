package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.function.Consumer;

/** What a channel has done, on its own clock and in scaled units: all that its members may see. */
final class ChannelHistory {
  /** A replay reaches back so many steps at most. Only the finest level's values are targets. */
  private static final int REPLAYED = 4 * MultiscaleHistory.LENGTH;

  private final RecentValues recent;
  private final Seasons seasons;
  private final Resumption resumption;

  ChannelHistory() {
    this(new RecentValues(), new Seasons(), new Resumption());
  }

  private ChannelHistory(RecentValues recent, Seasons seasons, Resumption resumption) {
    this.recent = recent;
    this.seasons = seasons;
    this.resumption = resumption;
  }

  /** Goes on after this many steps without a value; negative if the past says nothing of it. */
  void resume(double value, long gap, Tick tick) {
    if (gap > 0) {
      seasons.skip(gap);
    } else if (gap < 0) {
      seasons.shift(value - recent.value(0));
    }
    recent.begin(value, gap);
    advance(value, tick);
  }

  /** Takes the next value, which is a target only if it was {@code observed}. */
  void add(double value, boolean observed, Tick tick) {
    recent.add(value, observed);
    advance(value, tick);
  }

  private void advance(double value, Tick tick) {
    seasons.add(value, tick);
    resumption.add(value, seasons);
  }

  /** Shows a late member the history as it was at each of the steps before the newest. */
  void replay(Consumer<ChannelHistory> member) {
    int steps = (int) Math.min(seasons.remembered() - 1, REPLAYED);
    ChannelHistory then =
        new ChannelHistory(new RecentValues(), seasons.blank(steps), new Resumption());
    for (int back = steps; back > 0; back--) {
      double value = seasons.past(back);
      Tick tick = seasons.tick().before(back);
      if (back == steps) {
        then.resume(value, 0, tick);
      } else {
        then.add(value, back < MultiscaleHistory.LENGTH - 1, tick);
      }
      member.accept(then);
    }
  }

  RecentValues recent() {
    return recent;
  }

  Seasons seasons() {
    return seasons;
  }

  Resumption resumption() {
    return resumption;
  }

  long bytes() {
    return 600 + seasons.bytes();
  }

  State save() {
    return new State()
        .put("recent", recent.save())
        .put("seasons", seasons.save())
        .put("resumption", resumption.save());
  }

  static ChannelHistory restore(State state) {
    return new ChannelHistory(
        RecentValues.restore(state.getChild("recent")),
        Seasons.restore(state.getChild("seasons")),
        Resumption.restore(state.getChild("resumption")));
  }
}
